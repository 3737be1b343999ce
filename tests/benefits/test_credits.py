"""Credits for military service (Act art. 18, and art. 19 of the addenda of 2007)."""

import pytest

import kpension as kp
from tests.support.made_up import steady_career
from tests.support.members import steps


@pytest.mark.parametrize(
    ("year_ended", "served", "credited"),
    [(2008, 24, 0), (2009, 24, 0), (2009, 19, 0), (2009, 18, 6), (2010, 24, 6)],
)
def test_a_service_that_began_before_2008_earns_nothing(year_ended, served, credited):
    # Eighteen months that end with June 2009 began in January 2008.
    member = steps(military_months=served, military_end=year_ended)
    assert member["military_months"] == credited


@pytest.mark.parametrize(("born", "credited_years"), [(1986, 0), (1987, 0), (1988, 0.5)])
def test_the_same_for_a_cohort_whose_service_ends_at_22(born, credited_years):
    career = steady_career(1, born, 0.5, ages=range(40, 60))
    with_service, without = (
        kp.simulate(kp.read_careers(career.assign(military_months=months)), "law2026").members
        for months in (21, 0)
    )
    rise = with_service["monthly_pension_krw"] / without["monthly_pension_krw"]
    # The credit enters B at half the A value, which is this member's own income.
    assert rise.item() == pytest.approx(1 + credited_years / 20)


def test_a_reform_can_backdate_either_credit():
    backdated = kp.load_scenario("law2026").reform(
        "x", most_military_credit={1990: 24}, first_child_credit={1990: 12}
    )
    member = steps("1975-03", backdated, years=10, military_months=24, children=[2003])
    assert member[["military_months", "child_months"]].tolist() == [24, 12]
