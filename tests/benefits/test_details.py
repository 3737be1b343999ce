"""The engine on detailed careers, worked by hand from the Act.

A year paid earns c (1 + w B) / 240 of the A value a month: c = 2.4 and w = 0.75 to 1998, then w = 1
with c = 1.8 to 2007, 1.5 less 0.015 a year to 2025, and 1.29 after. Values are discounted by the A
value, so a year paid on one A value at the rate r is worth 12 r A values of 2026.
"""

import pandas as pd
import pytest

import kpension as kp
from tests.support import one_person
from tests.support.made_up import detailed_career
from tests.support.one_person import ACTUAL_A

# The A value of 2025, grown by the fifth valuation's 4.1%.
A_2026 = 3_193_511 * 1.041


def valued(rows, scenario="law2026"):
    return kp.simulate(kp.read_careers(rows), scenario, min_years=0).members.iloc[0]


def assert_worth(member, *, years, pension, rates):
    """`pension` is in A values a month, and `rates` is the sum of rate times income."""
    assert member["contribution_years"] == pytest.approx(years)
    assert member["monthly_pension_krw"] == pytest.approx(pension * A_2026, rel=1e-9)
    assert member["pv_contributions_krw"] == pytest.approx(12 * rates * A_2026, rel=1e-9)


def two_spells(**events):
    """Born in 1965: on twice the A value in 1996-97, and on the A value in 2000-09."""
    paid = [31, 32, *range(35, 45)]
    return detailed_career(1, 1965, paid=paid, relative_income={31: 2, 32: 2}, **events)


# The sum of c over 2000-09.
LATER_SPELL = 8 * 1.8 + 1.5 + 1.485


def test_a_refunded_spell_earns_nothing_and_costs_nothing():
    member = valued(two_spells(refunded={33: 1}))
    assert_worth(member, years=10, pension=LATER_SPELL * 2 / 240, rates=10 * 0.09)


def test_a_repayment_restores_the_spell_and_is_charged_with_simple_interest():
    member = valued(two_spells(refunded={33: 1}, repaid={36: 1}))
    b_value = (2 * 2 + 10) / 12
    pension = (2 * 2.4 * (1 + 0.75 * b_value) + LATER_SPELL * (1 + b_value)) / 240
    # The deposit rates of 1997 to 2001, the year of the repayment.
    deposit_rates = [0.10805, 0.13287, 0.07948, 0.07938, 0.05793]
    of_1996 = 0.06 * 2 * ACTUAL_A[1996] * (1 + sum(deposit_rates))
    of_1997 = 0.06 * 2 * ACTUAL_A[1997] * (1 + sum(deposit_rates[1:]))
    repaid = (of_1996 + of_1997) / ACTUAL_A[2001]
    assert_worth(member, years=12, pension=pension, rates=10 * 0.09 + repaid)


def test_a_buy_back_takes_the_accrual_rate_and_income_of_its_year():
    # Eight years in 2000-07. In 2027, when no member, three more on half the A value at 10%.
    rows = detailed_career(
        1, 1975, paid=range(25, 33), bought_years={52: 3}, relative_income={52: 0.5}
    )
    b_value = (8 + 3 * 0.5) / 11
    pension = (8 * 1.8 + 3 * 1.29) * (1 + b_value) / 240
    assert_worth(valued(rows), years=11, pension=pension, rates=8 * 0.09 + 3 * 0.5 * 0.10)


def test_a_regional_member_paid_the_lower_rates_until_2005():
    # 3% until June 2000, and then a point more each July.
    rates = 4 * 0.03 + 0.035 + 0.045 + 0.055 + 0.065 + 0.075 + 0.085 + 0.09
    ages = range(31, 42)
    rows = detailed_career(1, 1965, paid=ages, member_type=dict.fromkeys(ages, "regional"))
    pension = (3 * 2.4 * 1.75 + 8 * 1.8 * 2) / 240
    assert_worth(valued(rows), years=11, pension=pension, rates=rates)


@pytest.mark.parametrize("details", [{}, {"refunded": 0}])
def test_years_paid_from_60_count_and_delay_the_award(details):
    # Born in 1950, with a pension age of 60, he pays in 2003-12 and is awarded in 2013.
    rows = detailed_career(1, 1950, paid=range(53, 63), **details)
    member, alive = valued(rows, "choi2021"), one_person.survival("male", 1)
    accrued = (5 * 1.8 + 1.5 + 1.485 + 1.47 + 1.455 + 1.44) * 2 / 240
    drawn = {
        age: 12 * accrued * ACTUAL_A[2012] * 1.02 ** (age - 63) * alive[age - 60]
        for age in range(63, 100)
    }
    rate = one_person.Rules().contribution_rate
    paid = {
        age: 12 * rate(1950 + age) * ACTUAL_A[1950 + age] * alive[max(age - 60, 0)]
        for age in range(53, 63)
    }
    net_transfer = one_person.at_60(drawn, 0.04) - one_person.at_60(paid, 0.04)
    assert (member["contribution_years"], member["quintile"]) == (10, 1)
    assert member["net_transfer_nominal_krw"] == pytest.approx(net_transfer, rel=1e-9)


@pytest.mark.parametrize(
    ("details", "factor"),
    [
        ({"refunded": 0}, 1 - 5 * 0.06),  # at 56
        ({"bought_years": {57: 1e-12}}, 1 - 3 * 0.06),  # at 58, after the last payment
        ({}, 1 - 0.06),  # plain careers wait until 60
    ],
)
def test_only_detailed_careers_claim_before_60(details, factor):
    # Born in 1955, with a pension age of 61, he pays in 1988-97 and would claim five years early.
    rows = detailed_career(1, 1955, paid=range(33, 43), claim_offset=-5, **details)
    pension = factor * 10 * 2.4 * 1.75 / 240
    assert_worth(valued(rows), years=10, pension=pension, rates=5 * 0.03 + 5 * 0.06)


@pytest.mark.parametrize(
    ("births", "months"),
    [
        ({20: 1, 22: 1}, 0),  # 2005 and 2007
        ({22: 1, 23: 1, 30: 1}, 0 + 12 + 18),  # 2007, 2008 and 2015
        ({40: 1, 41: 1}, 0 + 12),  # 2025 and 2026
        ({41: 1, 42: 2}, 12 + 15 + 18),  # 2026, and twins in 2027
    ],
)
def test_each_child_earns_the_credit_of_its_birth_year(births, months):
    # Parents share the months, which count at the A value and earn the c of the award.
    rows = detailed_career(1, 1985, paid=range(41, 51), sex="female", births=births)
    pension = (10 + months / 2 / 12) * 1.29 * 2 / 240
    assert valued(rows)["monthly_pension_krw"] == pytest.approx(pension * A_2026, rel=1e-9)


def test_people_do_not_affect_each_other():
    lives = [
        two_spells(refunded={33: 1}, repaid={36: 1}, claim_offset=-5),
        two_spells(refunded={33: 1}, claim_offset=3).assign(person_id=2),
        detailed_career(3, 1965, paid=range(55, 65), claim_offset=0),
    ]
    lives = [life.assign(quintile=3) for life in lives]
    together = kp.simulate(kp.read_careers(pd.concat(lives)), "law2026").members
    for measure in ("net_transfer_krw", "irr"):
        alone = [valued(life)[measure] for life in lives]
        assert together.sort_values("person_id")[measure].tolist() == pytest.approx(alone, rel=1e-9)
