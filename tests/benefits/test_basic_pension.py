"""A future Basic Pension follows prices, for one member as for a cohort."""

import pytest

import kpension as kp
from tests.support.made_up import steady_career
from tests.support.members import A, steps

# From 2026 to 2040, by the rates of 2026 to 2030 and then of 2031 to 2039.
PRICES = 1.022**5 * 1.02**9
WAGES = 1.041**5 * 1.039**9
STANDARD = 349_700 * PRICES / WAGES


def test_the_whole_amount_at_todays_a_value():
    member = steps("1975-03", years=8)
    assert member["basic_pension"] == pytest.approx(STANDARD, abs=10)


def test_this_years_amount_is_the_notice():
    assert steps("1961-03", years=8, first_month="2010-01")["basic_pension"] == 349_700


def test_the_offset_is_against_the_pension_of_the_same_month():
    # Claimed at 60 in 2035, and indexed by 2% for five years while wages grow by 3.9%.
    flat = kp.load_scenario("law2026").reform("x", target_replacement={1988: 0.4})
    member = steps(
        "1975-03", flat, monthly_income=6e6, years=20, first_month="2015-01", claim_age=60
    )
    a_based_part = 0.4 * 20 / 40 * A / 2 * (1.02 / 1.039) ** 5
    assert member["basic_pension"] == pytest.approx(1.5 * STANDARD - 2 / 3 * a_based_part, abs=10)


def test_a_cohort_gets_the_same_share_of_the_standard_amount():
    scenario = kp.load_scenario("law2026").reform("x", basic_pension=[1] * 5)
    careers = kp.read_careers(steady_career(1, 1975, 1.0, ages=range(45, 60)))
    [share] = kp.simulate(careers, scenario).members["basic_pension_share"]
    member = steps("1975-03", monthly_income=A, years=15, first_month="2020-01")
    assert 0.5 < share < 1
    assert member["basic_pension"] / STANDARD == pytest.approx(share, rel=1e-4)
