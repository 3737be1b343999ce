"""Expected values are by hand, or from the tables of KDI (2016)."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.law.civil.act import STATUTE
from kpension.law.civil.allowance import retirement_allowance
from kpension.law.civil.claim import pension_age
from kpension.law.civil.lump_sums import commutation, lump_sum
from kpension.law.civil.pay import capped_pay
from kpension.law.civil.pension import PensionablePay, retirement_pension
from kpension.law.civil.service import counted_service
from kpension.law.civil.survivor import promised_to_survivor, survivor_pension
from kpension.law.schedule import Schedule
from kpension.report.manifest import write_manifest
from kpension.scenario.civil.settings import AMENDMENTS

BASE, BEFORE = (kp.load_scenario(name) for name in ("kdi2016", "kdi2016_pre_reform"))
NEW, OLD = BASE.civil_service.law, BEFORE.civil_service.law
# The two scales that go by service and by pay, and those that go by the year hired.
NOT_BY_YEAR = ("allowance_rate", "redistribution_ratio", "service_cap", "survivor_rate")


def pension(law, hired, served, final=1, career=1, relative=1, kept_share=1):
    service = counted_service(law, hired + served, hired=hired)
    pay = PensionablePay(final=final, career=career, relative=relative)
    return retirement_pension(law, hired + served, service=service, pay=pay, kept_share=kept_share)


def in_months_of_pay(rule, law, hired, served):
    service = counted_service(law, hired + served, hired=hired)
    return rule(law, hired + served, service=service, last_pay=1)


def test_the_rules_by_year(shared):
    rows = pd.read_csv(shared / "kdi2016/rules_by_year.csv").set_index("year")
    for name, law in {"2009": OLD, "2015": NEW}.items():
        for rule in ("contribution", "accrual"):
            ours = 100 * law.at(f"civil_{rule}_rate", rows.index)
            np.testing.assert_allclose(ours, rows[f"{rule}_{name}_law_pct"])
    for year, (early, later) in rows.filter(like="pension_age").iterrows():
        assert pension_age(NEW, year, hired=1995) == early
        assert pension_age(NEW, year, hired=1996) == (60 if np.isnan(later) else later)
    assert pension_age(OLD, 2040, hired=np.array([2009, 2010])).tolist() == [60, 65]
    assert pension_age(NEW, [2015, 2016, 2033], hired=2010).tolist() == [65, 60, 65]


def test_the_redistribution_ratios(shared):
    rows = pd.read_csv(shared / "kdi2016/redistribution_ratios.csv")
    for low, ratio in zip(rows["relative_income_from"], rows["ratio_pct"], strict=True):
        share = min(0.007 + 0.01 * ratio / 100, 0.019) * 30
        assert pension(NEW, 2040, 30, relative=low) == pytest.approx(share, rel=1e-4)
    assert pension(NEW, 2040, 36, relative=1.6) == pytest.approx(30 * 0.015125 + 6 * 0.017)
    assert pension(OLD, 2040, 30, relative=1.6) == pytest.approx(30 * 0.019)


def test_the_service_cap_goes_by_service_before_2016():
    served = np.array([21, 20, 17, 16, 15, 14, 0, -10])
    assert NEW.at("service_cap", 2016 - served).tolist() == [33, 34, 34, 35, 35, 36, 36, 36]
    assert OLD.at("service_cap", 2030) == 33


def test_a_pension_of_three_periods():
    # Hired in 1987 with 35 years: 23 to 2009, 6 to 2015, and 4 more up to the cap of 33.
    old, middle = 5e6 * 0.617 * (20 * 0.025 + 3 * 0.02), 4e6 * 6 * 0.019
    latest = 4e6 * (0.01878 + 0.01856 + 0.01834 + 0.01812)
    assert pension(NEW, 1987, 35, final=5e6, career=4e6) == pytest.approx(old + middle + latest)
    assert pension(OLD, 1987, 35, final=5e6, career=4e6) == pytest.approx(old + 4e6 * 10 * 0.019)


def test_lump_sums_and_the_allowance():
    assert in_months_of_pay(lump_sum, NEW, 2014, 4) == pytest.approx(2 * 0.78 + 2 * 0.975)
    assert in_months_of_pay(lump_sum, OLD, 2008, 4) == pytest.approx(2 * 1.2 * 0.617 + 2 * 0.78)
    base = 0.4 * 0.617 + 0.6 * 0.65
    assert in_months_of_pay(lump_sum, NEW, 2000, 25) == pytest.approx(base * 25 * 1.7)
    commuted = in_months_of_pay(commutation, NEW, 2000, 25)
    assert (commuted.lump_sum, commuted.kept_share) == pytest.approx((base * 5 * 1.55, 0.8))
    assert retirement_allowance(NEW, 2025, hired=2000, last_pay=1) == pytest.approx(base * 25 * 0.6)
    assert retirement_allowance(NEW, 2056, hired=2020, last_pay=1) == pytest.approx(0.65 * 33 * 0.6)


def test_pay_had_no_cap_before_2010():
    assert capped_pay(NEW, [2009, 2010, 2016], pay=2, members_mean=1).tolist() == [2, 1.8, 1.6]


def test_commuting_takes_years_and_not_a_share_of_the_pension():
    first, second = 30 * 20 / 33, 3 * 20 / 33
    expected = 0.617 * 0.025 * first + 0.019 * second
    assert pension(NEW, 1980, 33, kept_share=20 / 33) == pytest.approx(expected)


def test_the_survivors_rate_goes_by_the_year_hired_until_2016():
    promised = promised_to_survivor(NEW, [2009, 2010], pension=100)
    for law, death_year, rates in ((NEW, 2015, [70, 60]), (NEW, 2016, 60), (OLD, 2040, [70, 60])):
        won = survivor_pension(law, death_year, pension=100, promised=promised)
        assert won == pytest.approx(rates)


def test_each_switch_is_a_file_of_amendments_and_the_code_reads_every_rule():
    [folder] = STATUTE.folders
    assert sorted(path.stem for path in folder.glob("amendments/*")) == sorted(AMENDMENTS)
    code = "".join(path.read_text("utf-8") for path in folder.glob("*.py"))
    assert not [name for name in STATUTE.rules if f'"{name}"' not in code]


def test_an_amendment_dated_2040_moves_nothing_paid_earlier():
    doubled = {
        name: Schedule.of({2040: 2 * schedule.at(2040)})
        for name, schedule in NEW.schedules.items()
        if name not in NOT_BY_YEAR
    }
    amended = replace(BASE, name="x", scheme=replace(BASE.scheme, rule_changes=doubled))
    ours, usual = (
        kp.project_fund(scenario, until=2040).yearly.set_index("year").filter(like="_krw")
        for scenario in (amended, BASE)
    )
    pd.testing.assert_frame_equal(ours.loc[:2039], usual.loc[:2039], rtol=1e-12)
    assert ours["lump_sums_krw"][2040] > 1.5 * usual["lump_sums_krw"][2040]

    for exit_age in (31, 43, 60):
        rows = kp.civil_service_lifetime(amended, BASE, hire_years=2000, exit_age=exit_age)
        first_awards = rows.set_index("scenario")[
            ["monthly_pension_krw", "pv_contributions_krw", "retirement_allowance_krw"]
        ]
        np.testing.assert_allclose(first_awards.loc["x"], first_awards.loc["kdi2016"], rtol=1e-12)


@pytest.mark.parametrize(
    ("key", "switch", "in_2020"),
    [
        ("civil_contribution_rate", "reform_contributions", {False: 0.07, True: 0.09}),
        ("civil_accrual_rate", "reform_accrual", {False: 0.019, True: 0.0179}),
    ],
)
@pytest.mark.parametrize("is_on", [False, True])
def test_a_new_rate_survives_a_switch_in_either_order(key, switch, in_2020, is_on):
    base = BEFORE if is_on else BASE
    rate, switched = {key: {2030: 0.015}}, {switch: is_on}
    for scenario in (
        base.reform("a", **rate).reform("b", **switched),
        base.reform("a", **switched).reform("b", **rate),
        base.reform("a", **rate, **switched),
    ):
        values = scenario.civil_service.law.at(key, [2020, 2030, 2050])
        assert values.tolist() == [in_2020[is_on], 0.015, 0.015]


def test_the_manifest_has_the_settings_and_the_whole_law(tmp_path):
    scenario = BASE.reform("x", reform_freeze=False, civil_accrual_rate={2030: 0.015})
    write_manifest(tmp_path, "fund", None, [scenario], {})
    [recorded] = json.loads((tmp_path / "manifest.json").read_text("utf-8"))["scenarios"]
    settings, law = recorded["civil_service"], recorded["law"]
    assert settings.keys() >= vars(replace(scenario.scheme)).keys() - {"rule_changes"}
    assert settings["reform_freeze"] is False and settings["civil_accrual_rate"] == {"2030": 0.015}
    assert law.keys() == STATUTE.rules.keys()
    assert (law["civil_accrual_rate"]["2020"], law["indexed"]) == (0.0179, {"1988": 1})


def test_a_shift_starts_from_the_law_of_each_year_and_not_from_a_later_reform():
    later = kp.load_scenario("kdi2016").reform("x", civil_contribution_rate={2030: 0.1})
    law = later.reform("y", civil_contribution_rate={"shift": 0.01}).civil_service.law
    # The member's rate is 7% to 2015, and 9% from 2020.
    assert law.at("civil_contribution_rate", [2014, 2015, 2020, 2030]) == pytest.approx(
        [0.07, 0.08, 0.1, 0.11]
    )
