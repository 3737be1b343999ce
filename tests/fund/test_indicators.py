"""Present values, the rate gap, the accrued liability, and a reform's yearly cost."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.fund.accrued import accrued_liability
from kpension.fund.indicators import balance_of
from kpension.fund.ledger import Flows
from kpension.law.schedule import Schedule
from tests.support.made_up import detailed_career

CURRENT = kp.load_scenario("current").reform("steady", fund_return=0.05)


def liability(*careers, scenario=CURRENT):
    """A couple too young to have paid joins them, so that no families are assumed."""
    couple = [detailed_career(98 + n, 2010, paid=[30], partner_id=99 - n) for n in (0, 1)]
    people = kp.read_careers(pd.concat([*careers, *couple]))
    return accrued_liability(scenario, people), people


def test_a_tiny_ledger_by_hand():
    """At 25%, a won of the two years is worth 0.8 and 0.64."""
    won = {"benefits": [50, 200], "admin": [5, 0], "contributions": [30, 25]}
    won |= {"state_subsidy": [0, 50], "contribution_base": [250, 500]}
    flows = Flows(
        np.array([2026, 2027]),
        {f"{name}_krw": np.array(amounts, float) for name, amounts in won.items()},
        opening_fund=44.0,
        refunds_per_rate=np.array([[0.0, 0.0], [375.0, 0.0]]),
    )
    figures = balance_of(flows, replace(CURRENT.economy, fund_return=Schedule.of({2026: 0.25})))
    assert figures["pv_benefits_krw"] == pytest.approx(40 + 128)
    assert figures["pv_contributions_krw"] == pytest.approx(24 + 16)
    assert figures["unfunded_krw"] == pytest.approx(168 + 4 - 40 - 32 - 44)
    assert figures["rate_gap"] == pytest.approx(56 / (200 + 320 - 240))
    assert figures["mean_discount_rate"] == pytest.approx(0.25)


@pytest.mark.parametrize("name", ["current", "law2026"])
def test_the_rate_gap_leaves_the_fund_at_zero_after_70_years(few_koreans, name):
    scenario = kp.load_scenario(name)
    [row] = kp.project_fund(scenario, until=2030).indicators.itertuples()
    assert (row.first_year, row.last_year, row.discounting) == (2026, 2095, "the fund's return")
    assert 0 < row.accrued_liability_krw < row.pv_benefits_krw
    raised = scenario.reform("raised", contribution_rate={"shift": row.rate_gap})
    last = kp.project_fund(raised, until=2095).yearly.iloc[-1]
    assert abs(last["fund_krw"]) < 1e-6 * last["benefits_krw"]


def test_only_the_national_pension_has_indicators():
    with pytest.raises(kp.InputError, match="only the National Pension"):
        _ = kp.project_fund("kihasa2001").indicators


def test_a_short_record_has_earned_the_refund_of_its_earlier_years(few_koreans):
    """He pays in 2025 and 2026, and is refunded in 2027, or in 2026 if he dies."""
    accrued, people = liability(detailed_career(1, 1967, paid=[58, 59]))
    alive = [kp.snapshot(people, CURRENT, year).query("person_id == 1") for year in (2025, 2026)]
    in_2025, in_2026 = (rows["weight"].sum() for rows in alive)
    paid = 0.09 * 12 * CURRENT.economy.a_value(2025)
    first, second = CURRENT.economy.deposit_rate.at([2026, 2027])
    on_death = (in_2025 - in_2026) * (1 + first) / 1.05
    at_60 = in_2026 * (1 + first + second) / 1.05**2
    assert accrued == pytest.approx(paid * (on_death + at_60))


def test_pensioners_have_earned_all_that_they_will_draw(few_koreans):
    husband = detailed_career(1, 1955, paid=range(35, 60), partner_id=2)
    wife = detailed_career(2, 1958, paid=[45], partner_id=1).assign(sex="female")
    people = kp.read_careers(pd.concat([husband, wife]))
    yearly = kp.project_fund(CURRENT, careers=people, until=2075).yearly
    drawn = yearly["benefits_krw"] @ 1.05 ** (2025.0 - yearly["year"])
    assert accrued_liability(CURRENT, people) == pytest.approx(drawn)


def test_later_service_earns_nothing_not_even_an_allowance(few_koreans):
    member = detailed_career(1, 1996, paid=range(30, 60), partner_id=2)
    spouse = detailed_career(2, 1996, paid=[40], partner_id=1)
    generous = CURRENT.reform("generous", minimum_pension=0.5)
    assert liability(member, spouse, scenario=generous)[0] == pytest.approx(0, abs=1e-6)


def test_later_years_count_towards_ten(few_koreans):
    """With the same rates of accrual, six earlier years earn twice what three do."""
    steady = CURRENT.reform("at 40%", target_replacement={2000: 0.4})
    of_six, _ = liability(detailed_career(1, 1980, paid=range(40, 60)), scenario=steady)
    of_three, _ = liability(detailed_career(1, 1980, paid=range(43, 60)), scenario=steady)
    only_refunded, _ = liability(detailed_career(1, 1980, paid=range(40, 46)), scenario=steady)
    # Disability benefits, which are a hundredth of the whole, are not in proportion.
    assert of_six == pytest.approx(2 * of_three, rel=0.01)
    assert of_six > 1.3 * only_refunded


def test_the_cohort_models_liability_ignores_later_accrual_and_rates():
    law = kp.load_scenario("law2026")
    reform = law.reform("more", target_replacement=0.6, contribution_rate=0.2)
    assert accrued_liability(reform, None) == pytest.approx(accrued_liability(law, None))


def test_a_subsidy_moves_cost_from_the_fund_to_the_budget():
    reform = kp.load_scenario("law2026").reform("subsidy", state_subsidy={2028: 0.01})
    costs = kp.project_fund(reform, until=2029).against("law2026")
    assert costs["budget_cost_share_of_gdp"].tolist() == pytest.approx([0, 0, 0.01, 0.01])
    assert costs["fund_cost_share_of_gdp"].tolist() == pytest.approx([0, 0, -0.01, -0.01])
    assert costs["basic_pension_change_krw"].isna().all()
    with pytest.raises(kp.InputError, match="another model"):
        kp.project_fund(reform, until=2029).against("kihasa2001")


def test_the_basic_pension_costs_only_the_budget(few_koreans):
    baseline = kp.project_fund(CURRENT, until=2028)
    reform = kp.project_fund(CURRENT.reform("more", basic_pension_amount={2027: 5e5}), until=2030)
    costs = reform.against(baseline)
    more = reform.yearly["basic_pension_krw"][:3] - baseline.yearly["basic_pension_krw"]
    assert costs["budget_cost_krw"].tolist() == pytest.approx(more.tolist())
    assert (costs["budget_cost_krw"] > 0).tolist() == [False, True, True]
    assert not costs["fund_cost_krw"].any()
