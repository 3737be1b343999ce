"""Surveys, which lack unpaid years, change their weights and decorate their labels."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import kpension as kp
from tests.support.layouts import KOREAN, assert_reads_as
from tests.support.made_up import register_rows

CASES = Path(__file__).parents[2] / "cases"
ALWAYS_PAID, WAGES_ONLY = (
    CASES / f"survey-{name}/wages.csv" for name in ("always-paid", "wages-only")
)
WAVE_WEIGHTS = CASES / "survey-wave-weights/panel.csv"
ROWS = register_rows(people=20)


def survey(source, **mapping):
    return kp.read_register(source, missing_years="unknown", mapping=mapping)


def said(register):
    return " ".join(register.provenance.notices)


def test_a_survey_without_an_unpaid_year_says_so():
    assert "No unpaid year was seen" in said(survey(ALWAYS_PAID))
    assert "No unpaid year" not in said(survey(ROWS))


def test_someone_who_never_paid_is_not_fitted_and_so_shows_no_unpaid_year():
    rows = pd.read_csv(ALWAYS_PAID)
    rows.loc[rows["pid"] == 1, "paid"] = 0
    assert "No unpaid year was seen" in said(survey(rows))


@pytest.mark.parametrize("path", [ALWAYS_PAID, WAGES_ONLY])
def test_the_refusal_of_a_survey_names_its_flag(path):
    with pytest.raises(kp.InputError, match=r"missing column months_paid.*--missing-years unknown"):
        kp.read_register(path)


def test_wages_alone_give_the_income_fit():
    wages, flagged = (kp.fit_careers(survey(path)) for path in (WAGES_ONLY, ALWAYS_PAID))
    income = wages.coefficients["equation"] == "income"
    pd.testing.assert_frame_equal(wages.coefficients[income], flagged.coefficients[income])
    assert "a year with an income has 12 paid months" in " ".join(wages.notices)
    assert "No unpaid year was seen" in " ".join(wages.notices)


def test_a_wage_of_zero_is_unpaid_and_a_blank_is_unknown():
    rows = {"id": 1, "yob": 1970, "sex": 1, "year": [2010, 2011, 2012], "income": [2e6, None, 0]}
    years = survey(pd.DataFrame(rows)).to_frame()
    assert years[["year", "months_paid"]].values.tolist() == [[2010, 12], [2012, 0]]


def test_the_refusal_of_wave_weights_names_the_choice():
    with pytest.raises(
        kp.InputError, match=r'two weights.*person_weight = "first", "last" or'
    ) as e:
        survey(WAVE_WEIGHTS)
    assert str(e.value).count("person_weight") == 1


@pytest.mark.parametrize("rule", ["first", "last", "mean"])
def test_one_weight_is_chosen_for_each_person(rule):
    rows = pd.read_csv(WAVE_WEIGHTS).sample(frac=1, random_state=0)
    rows.loc[rows.index[:30], "weight"] = np.nan
    expected = rows.sort_values("year").groupby("pid")["weight"].agg(rule)
    weights = survey(rows, person_weight=rule).to_frame().groupby("person_id")["weight"].first()
    np.testing.assert_allclose(weights, expected)


def test_someone_without_any_weight_is_counted_as_set_aside():
    rows = pd.read_csv(WAVE_WEIGHTS)
    rows.loc[rows["pid"] == 1, "weight"] = np.nan
    register = survey(rows, person_weight="mean")
    assert register.provenance.set_aside == (("people", "no weight in any row", 1),)


def test_an_unknown_rule_for_weights_is_refused():
    with pytest.raises(kp.InputError, match=r"person_weight: 'median' is not one of first, last"):
        survey(WAVE_WEIGHTS, person_weight="median")


def test_a_negative_code_is_pointed_to_blank():
    with pytest.raises(kp.InputError, match=r"is negative.*blank = \[-1\]"):
        survey(ROWS.assign(monthly_income=-1))


@pytest.mark.parametrize("name", ["name-after", "section-before", "twin"])
def test_decorated_labels(name):
    fit = kp.fit_careers(kp.read_register(CASES / f"labels-decorated/{name}.sav"))
    assert fit.statistics["observations"][0] == 240
    assert fit.coefficients["estimate"][0] == pytest.approx(0.0689075, abs=5e-8)


@pytest.mark.parametrize("kind", ["dta", "csv"])
@pytest.mark.parametrize(
    "form",
    [
        "[개인] {label}",
        "문{n}-1. {label}",
        "Q{n}) {label}",
        "p010{n} {label}",
        "(공통)(3차) {label} [a{n}]",
    ],
)
def test_other_decorations(form, kind, tmp_path):
    labels = [form.format(label=KOREAN[name], n=n) for n, name in enumerate(ROWS)]
    if kind == "csv":
        ROWS.to_csv(tmp_path / "panel", header=labels, index=False)
    else:
        pyreadstat.write_dta(
            ROWS.set_axis(list("abcdef"), axis=1), tmp_path / "panel", column_labels=labels
        )
    register = kp.read_register(tmp_path / "panel")
    assert_reads_as(register, ROWS)
    assert "read without their sections" in said(register)


@pytest.mark.parametrize(
    "labels", [["(배우자) 성별"], ["(1부) 성별", "(2부) 성별"], ["성별(1=여)"]]
)
def test_a_label_that_could_mean_something_else_is_not_taken(labels):
    rows = ROWS.drop(columns="sex").assign(**dict.fromkeys(labels, 1))
    with pytest.raises(kp.InputError, match="missing column sex"):
        kp.read_register(rows)


def test_a_decorated_label_keeps_its_unit():
    rows = ROWS.assign(monthly_income=ROWS["monthly_income"] / 10_000)
    assert_reads_as(
        kp.read_register(rows.rename(columns={"monthly_income": "(일) 월소득(만원)"})), ROWS
    )


def test_a_table_that_has_its_columns_takes_no_decorated_one():
    register = kp.read_register(ROWS.assign(**{"(기타) 가중치": 5}))
    assert set(register.to_frame()["weight"]) == {1}


def test_a_survey_of_one_sex_needs_no_column_for_it():
    women = ROWS.assign(sex="female")
    with pytest.raises(kp.InputError, match=r'missing column sex.*sex = "female" or "male"'):
        survey(women.drop(columns="sex"))
    assert_reads_as(survey(women.drop(columns="sex"), sex="female"), women)
    with pytest.raises(kp.InputError, match="has its own column for sex"):
        survey(women, sex="male")


@pytest.mark.parametrize("read", [kp.read_register, kp.read_careers])
def test_arguments_that_pass_for_something_else(read):
    with pytest.raises(kp.InputError, match="drop_invalid: expected"):
        read(ROWS, drop_invalid="no")
    with pytest.raises(kp.InputError, match="source: expected"):
        read([1, 2])
    with pytest.raises(kp.InputError, match="mapping: expected"):
        read(ROWS, mapping=3)
