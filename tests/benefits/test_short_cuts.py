"""What makes whole lives quick must not change them."""

import weakref
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.benefits.whole import batching, kept_totals, recent, totals
from kpension.fund.people import model
from kpension.fund.people.seen import seen_in
from tests.support.made_up import steady_career

REFORM = kp.load_scenario("current").reform(
    "mixed",
    target_replacement={2030: 0.5},
    survivor_share_kept={2040: 0.5},
    contribution_phase_in={1900: 0.01, 1990: 0.0025},
    pension_age={1980: 66, 1983: 68},
    funded_share={2050: 0.2},
)


def forget():
    kept_totals._KEPT.clear()
    recent._KEPT.clear()


def test_cohorts_give_the_same_together_as_one_at_a_time(few_koreans, monkeypatch):
    def results():
        forget()
        return kp.simulate(few_koreans, REFORM).members, kp.project_fund(REFORM).yearly

    together = results()
    monkeypatch.setattr(batching, "_SPANS", (1,))
    for alone, in_batches in zip(results(), together, strict=True):
        pd.testing.assert_frame_equal(alone, in_batches, rtol=1e-9, atol=1e-6)
    forget()


def test_a_fund_has_the_same_digits_whatever_came_before_it(few_koreans, monkeypatch):
    forget()
    afresh = kp.project_fund(REFORM, until=2060)
    forget()
    kp.project_fund(REFORM, until=2040)
    kp.simulate(few_koreans, REFORM, members=False)
    monkeypatch.setattr(model, "totals_of", lambda *_: pytest.fail("it was summed again"))
    after_lifetimes = kp.project_fund(REFORM, until=2060)
    pd.testing.assert_frame_equal(after_lifetimes.yearly, afresh.yearly, check_exact=True)
    assert (after_lifetimes.flows.refunds_per_rate == afresh.flows.refunds_per_rate).all()


def test_a_sweep_of_the_fund_takes_up_what_a_sweep_of_lifetimes_left(few_koreans, monkeypatch):
    grid = {"contribution_rate": [0.12, 0.14, 0.19], "target_replacement": [0.4, 0.5]}
    forget()
    afresh = kp.sweep_fund("current", grid, until=2060)
    forget()
    kp.project_fund("current", until=2060)
    kp.sweep(few_koreans, "current", grid)
    last_born = []

    def totals_of(flows, *others):
        last_born.append(flows.course.batch.birth_year[-1])
        return totals.totals_of(flows, *others)

    monkeypatch.setattr(model, "totals_of", totals_of)
    after_lifetimes = kp.sweep_fund("current", grid, until=2060)
    pd.testing.assert_frame_equal(after_lifetimes, afresh, check_exact=True)
    # Only those who were too old to pay are not among the members valued.
    assert max(last_born) < 1940


def test_a_long_list_of_reforms_leaves_no_totals(few_koreans):
    forget()
    grid = {"target_replacement": np.linspace(0.4, 0.5, 5)}
    kp.sweep(few_koreans, "current", grid, birth_years=2000)
    assert not kept_totals._KEPT


def test_kept_totals_do_not_hold_their_people_in_memory(small_korea):
    people = replace(small_korea)
    kept_totals.kept_totals(people, REFORM)
    held = weakref.ref(people)
    del people
    assert held() is None


def test_cover_is_not_taken_from_a_law_that_differs(few_koreans):
    stricter = REFORM.reform("stricter", cover_long_record={2030: 240})
    before = kp.project_fund(REFORM).yearly["disability_krw"]
    after = kp.project_fund(stricter).yearly["disability_krw"]
    forget()
    batching._kept_batches.cache_clear()
    assert after.equals(kp.project_fund(stricter).yearly["disability_krw"])
    assert after.iloc[-1] < before.iloc[-1]


@pytest.mark.parametrize(
    "change",
    [{"contribution_rate": 0.2}, {"fund_return": 0.02}, {"child_credit_state_share": 1.0}],
    ids=str,
)
def test_totals_are_not_taken_from_a_scenario_that_differs(few_koreans, change):
    other = REFORM.reform("other", **change)
    forget()
    afresh = kp.project_fund(other).yearly
    forget()
    kp.project_fund(REFORM)
    pd.testing.assert_frame_equal(kp.project_fund(other).yearly, afresh, check_exact=True)


def test_a_year_of_refunds_is_the_same_whether_or_not_later_years_are_followed(few_koreans):
    """A spell that is refunded in the last year must be off the record in that year."""
    year = np.array([1995])
    left = []
    for years in (year, np.array([1995, 2030])):
        draws = seen_in(few_koreans, REFORM, years, year).draws
        left.append(draws.left_alone_chance[draws.birth_year < 1970])
    assert left[0].any()
    assert (left[0] == left[1]).all()


@pytest.mark.parametrize("own_children", [False, True])
def test_a_users_cohorts_give_the_same_together_as_alone(few_koreans, monkeypatch, own_children):
    """There are as many people as children, so that mixing up those axes would raise no error."""
    rows = pd.concat(steady_career(born, born, 0.8) for born in (1992, 1994, 1997))
    careers = kp.read_careers(rows.assign(children=3) if own_children else rows)
    scenario = REFORM.reform("families", children=3, military_months=18, claim_offset={1995: -2})
    together = kp.project_fund(scenario, careers=careers).yearly
    monkeypatch.setattr(batching, "_SPANS", (1,))
    alone = kp.project_fund(scenario, careers=careers).yearly
    assert together["state_subsidy_krw"].any()
    pd.testing.assert_frame_equal(alone, together, rtol=1e-9)
    forget()
