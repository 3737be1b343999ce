"""One batch's part in each of the fund's yearly figures."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import BasicPension
from kpension.benefits.whole.by_year import filled_up, products_of_years
from kpension.benefits.whole.counted import (
    members_counted,
    people_from,
    split_alone,
    spouses_counted,
)
from kpension.benefits.whole.counting import Counting, Figures
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.headcounts import standing_for
from kpension.law.national.credits import paid_by_state
from kpension.law.national.refund import refund

_OF_SOME_SCENARIOS = (
    "contribution_subsidy_krw",
    "account_contributions_krw",
    "account_pensions_krw",
)


@dataclass(frozen=True)
class Totals:
    """In nominal won a year and in people, by the names of the fund's columns.

    What a spouse draws stands under the member's cohort.
    """

    birth_years: Integers
    years: Integers
    # Cohort by sex by year: contributions, and each kind of benefit by the sex of who draws it.
    by_group: Figures
    # By year: the other sums that the ledger needs.
    other_won: Figures
    # By year: members, pensioners and the Basic Pension. It is empty unless they were counted.
    people: Figures
    # Year of the refund by year of the payment: what a rate that is higher by 1 adds to refunds.
    refunds_per_rate: Floats


def totals_of(
    flows: WholeFlows, basic: BasicPension | None, factors: Floats, as_members: bool = False
) -> Totals:
    """People are counted only with the `basic` pension. `factors` multiply the weights.

    `as_members` has a spouse stand for as many as the member, in place of their own weight.
    """
    course = flows.course
    spouse_weight = (course.people if as_members else course.spouses.people).weight
    of_members = _members_won(flows) | (members_counted(flows, basic) if basic else {})
    of_spouses = _spouses_won(flows) | (spouses_counted(flows) if basic else {})
    refunds = {"refunds": flows.contributions.expected_refunds}
    own = Counting.of_members(course, factors).by_group(of_members, expected=refunds)
    spouses = Counting.of_spouses(course, factors, spouse_weight).by_group(of_spouses)

    people = {}
    if basic:
        people = people_from(_by_year(own), _by_year(spouses), course.spouses.are_assumed)
        people["old_age_pensioners"] += split_alone(course, factors, spouse_weight)
    return Totals(
        birth_years=course.batch.birth_years,
        years=course.years,
        by_group=_paid_and_drawn(own, spouses, course.spouses.are_assumed),
        other_won=_other_won(course, _by_year(own)),
        people=people,
        refunds_per_rate=_refunds_per_rate(flows, factors),
    )


def _by_year(by_group: Figures) -> Figures:
    return {name: sums.sum(axis=(0, 1)) for name, sums in by_group.items()}


def _members_won(flows: WholeFlows) -> dict[str, Flow]:
    course = flows.course
    drawn = flows.drawing_chance * course.index
    won = {
        "contributions": flows.contributions.paid,
        "base": Flow.of(flows.history.earnings) * (12 * course.yearly(readings.a_value)),
        "old_age": flows.old_age_won,
        "disability": flows.disability_won,
        "lump_sums": flows.disability.lump_sums,
        "child_credits": drawn * course.pensions.child_credit_size,
        "military_credits": drawn * course.pensions.military_credit_size,
    }
    if flows.contributions.subsidy is not None:
        won["contribution_subsidy_krw"] = flows.contributions.subsidy
    if account := account_of(course, flows.history):
        won |= {"account_contributions_krw": account.paid, "account_pensions_krw": account.pension}
    return won


def _spouses_won(flows: WholeFlows) -> dict[str, Flow]:
    return {"survivor": flows.survivors.won, "forgone": flows.survivors.forgone_won}


def _paid_and_drawn(own: Figures, spouses: Figures, are_assumed: bool) -> Figures:
    """A pension that is split on divorce costs the same, so the split does not appear.

    What an assumed spouse gives up was never counted, so it comes off their survivor pension.
    """
    return {
        "contributions_krw": own["contributions"],
        "old_age_krw": own["old_age"] - spouses["forgone"] * (not are_assumed),
        "disability_krw": own["disability"],
        "survivor_krw": spouses["survivor"] - spouses["forgone"] * are_assumed,
        "refunds_krw": own["refunds"] + own["lump_sums"],
    }


def _other_won(course: Course, own: Figures) -> Figures:
    for_credits = paid_by_state(
        course.basis.law,
        course.years,
        child_cost=own["child_credits"],
        military_cost=own["military_credits"],
    )
    return {
        "contribution_base_krw": own["base"],
        # Only the credits' part, until `with_state_subsidy` adds the others.
        "state_subsidy_krw": for_credits,
        **{name: own[name] for name in _OF_SOME_SCENARIOS if name in own},
    }


def _refunds_per_rate(flows: WholeFlows, factors: Floats) -> Floats:
    course, member = flows.course, flows.course.as_member
    refunded = standing_for(course.people, factors, course.years[member])
    refunded *= flows.refund_chance
    refunded_earnings = products_of_years(
        filled_up(refunded, course.member_years),
        filled_up(flows.history.earnings, course.member_years),
    )
    yearly_a_value = 12 * course.yearly(readings.a_value, member).T
    refunded_base = np.tril(refunded_earnings[member, member], -1) * yearly_a_value
    accrued = course.yearly(readings.accrued_interest, member)
    return refund(refunded_base, accrued_when_paid=accrued.T, accrued_when_refunded=accrued)
