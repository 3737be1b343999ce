"""The main job on a real panel: Stata's nlswork, of young women in the United States.

It tests the product and says nothing about Korea. The panel is moved 30 years on, into the years of
the scheme, and its hourly wages become won a month.
"""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.law.national.a_value import ACTUAL_A_VALUES

MAPPING = 'sex = "female"\n\n[columns]\nperson_id = "idcode"\n'
OPTIONS = ("--mapping", "mapping.toml", "--missing-years", "unknown")


@pytest.fixture
def panel(shared, command):
    rows = pd.read_stata(shared / "panels/nlswork.dta", convert_categoricals=False).astype(float)
    rows[["year", "birth_yr"]] += 1930
    rows["months_paid"] = (rows["wks_work"] * 12 / 52).round().clip(upper=12)
    rows["income"] = np.exp(rows["ln_wage"]) * rows["hours"] * 52 / 12 * 2000
    rows.to_stata("panel.dta", write_index=False)
    Path("mapping.toml").write_text(MAPPING, "utf-8")
    return rows


def paid_years(panel):
    age = panel["year"] - panel["birth_yr"]
    return panel.assign(age=age)[(panel["months_paid"] > 0) & (panel["income"] > 0) & (age >= 18)]


def test_the_panel_as_it_comes_is_refused_with_what_it_lacks(shared):
    path = shared / "panels/nlswork.dta"
    with pytest.raises(kp.InputError, match=r'missing column person_id, sex.*sex = "female"'):
        kp.read_register(path, missing_years="unknown")
    mapping = {"sex": "female", "columns": {"person_id": "idcode", "monthly_income": "ln_wage"}}
    with pytest.raises(kp.InputError, match="birth_yr '51' is not a whole number from 1900"):
        kp.read_register(path, missing_years="unknown", mapping=mapping)


def test_the_income_fit_is_plain_least_squares_within_people(panel, command):
    status, _, error = command("fit", "panel.dta", *OPTIONS)
    assert (status != 0, "income is empty" in error, "--drop-invalid" in error) == (True,) * 3
    assert command("fit", "panel.dta", *OPTIONS, "--drop-invalid", "--out", "fit")[0] == 0

    paid = paid_years(panel)
    terms = pd.DataFrame({power: paid["age"] ** power for power in (1, 2, 3)})
    terms["income"] = np.log(paid["income"] / ACTUAL_A_VALUES.at(paid["year"].astype(int)))
    within = terms - terms.groupby(paid["idcode"]).transform("mean")
    slopes = np.linalg.lstsq(within[[1, 2, 3]], within["income"])[0]
    np.testing.assert_allclose(pd.read_csv("fit/coefficients.csv")["estimate"][:3], slopes, 1e-6)
    statistics = pd.read_csv("fit/fit_statistics.csv").iloc[0]
    assert (statistics["observations"], statistics["people"]) == (
        len(paid),
        paid["idcode"].nunique(),
    )


def test_a_run_accounts_for_everyone_and_states_its_limits(panel, command):
    arguments = ("run", "choi2021", "--register", "panel.dta", *OPTIONS, "--drop-invalid")
    assert command(*arguments, "--min-years", 0.001, "--out", "run")[0] == 0
    members = pd.read_parquet("run/members.parquet")
    assert set(members["person_id"]) == set(paid_years(panel)["idcode"])
    manifest = json.dumps(json.loads(Path("run/manifest.json").read_text("utf-8")))
    report = Path("run/report.html").read_text("utf-8")
    for limit in ("years seen are unpaid", "ages 18 to 47 only", "omitted age_sex"):
        assert limit in manifest and limit in report


def test_the_dynamic_model_keeps_the_panels_years_and_says_what_it_borrows(panel):
    reading = {"mapping": "mapping.toml", "missing_years": "unknown", "drop_invalid": True}
    fit = kp.fit_careers(kp.read_register("panel.dta", **reading), model="dynamic")
    paid = paid_years(panel).rename(columns={"idcode": "person_id"})
    careers = fit.careers.to_frame()
    kept = paid.merge(careers, on=["person_id", "age"])
    assert len(kept) == len(paid)
    np.testing.assert_array_equal(kept["density"], kept["months_paid"] / 12)
    a_values = ACTUAL_A_VALUES.at(kept["year"].astype(int))
    np.testing.assert_allclose(kept["relative_income"], kept["income"] / a_values, 1e-12)
    for borrowed in ("no women at ages 47 to 59", "starts in 1998", "with the gaps drawn"):
        assert any(borrowed in notice for notice in fit.notices)
