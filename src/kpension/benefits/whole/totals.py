"""One batch's part in each of the fund's yearly figures."""

from dataclasses import dataclass, replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import BasicPension
from kpension.benefits.whole.basis import in_years
from kpension.benefits.whole.by_year import filled_up, has_reached, products_of_years
from kpension.benefits.whole.counting import Counting
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.headcounts import standing_for
from kpension.benefits.whole.old_age import split_on_divorce
from kpension.law.national.credits import paid_by_state
from kpension.law.national.refund import refund
from kpension.panel.details import MemberType, in_detail

# By the names of the fund's columns. What a spouse draws stands under the member's cohort.
Figures = dict[str, Floats]
_OF_SOME_SCENARIOS = (
    "contribution_subsidy_krw",
    "account_contributions_krw",
    "account_pensions_krw",
)


@dataclass(frozen=True)
class Totals:
    """In nominal won a year, and in people."""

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
    of_members = _members_won(flows) | (_members_counted(flows, basic) if basic else {})
    of_spouses = _spouses_won(flows) | (_spouses_counted(flows) if basic else {})
    refunds = {"refunds": flows.contributions.expected_refunds}
    own = Counting.of_members(course, factors).by_group(of_members, expected=refunds)
    spouses = Counting.of_spouses(course, factors, spouse_weight).by_group(of_spouses)

    people = {}
    if basic:
        people = _people(_by_year(own), _by_year(spouses), course.spouses.are_assumed)
        people["old_age_pensioners"] += _split_alone(course, factors, spouse_weight)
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


def _members_counted(flows: WholeFlows, basic: BasicPension) -> dict[str, Flow]:
    """The exempt are regional members, as the pension service counts them."""
    course = flows.course
    batch, is_early = course.batch, course.people.claimed_early
    member_type = batch.by_period(in_detail(batch.careers).member_type).T[course.as_member]
    is_regional = member_type == MemberType.REGIONAL.value
    is_exempt = member_type == MemberType.EXEMPT.value
    return {
        "workplace": Flow.of(member_type == MemberType.WORKPLACE.value),
        "regional": Flow.of(is_regional | is_exempt),
        "voluntary": Flow.of(member_type == MemberType.VOLUNTARY.value),
        "drawing": flows.drawing_chance,
        "disabled": flows.disability.chance,
        "drawing_early": flows.drawing_chance * is_early,
        "early": flows.old_age_won * is_early,
        "basic": basic.won,
        "drawing_basic": basic.chance(),
    }


def _spouses_counted(flows: WholeFlows) -> dict[str, Flow]:
    survivors, is_early = flows.survivors, flows.course.spouses.people.claimed_early
    return {
        "drawing": survivors.chance,
        "drawing_both": survivors.beside_chance,
        "giving_up": survivors.instead_chance,
        "giving_up_early": survivors.instead_chance * is_early,
        "forgone_early": survivors.forgone_won * is_early,
    }


def _people(own: Figures, spouses: Figures, are_assumed: bool) -> Figures:
    """An assumed spouse who gives up their own pension was never counted as drawing it."""
    is_counted = not are_assumed
    return {
        "insured_workplace": own["workplace"],
        "insured_regional": own["regional"],
        "insured_voluntary": own["voluntary"],
        "old_age_pensioners": own["drawing"] - is_counted * spouses["giving_up"],
        "disability_pensioners": own["disabled"],
        "survivor_pensioners": spouses["drawing"],
        "with_two_pensions": is_counted * spouses["drawing_both"],
        "early_pensioners": own["drawing_early"] - is_counted * spouses["giving_up_early"],
        "early_krw": own["early"] - is_counted * spouses["forgone_early"],
        "basic_pension_krw": own["basic"],
        "basic_pensioners": own["drawing_basic"],
    }


def _split_alone(course: Course, factors: Floats, spouse_weight: Floats) -> Floats:
    """Former spouses whose only old-age pension is their share of the member's."""
    split = split_on_divorce(course)
    spouse = replace(course.spouses.people, weight=spouse_weight)
    waits_for_own = (spouse.pension_chance == 0) | (spouse.first_payment_year > split.first_year)
    people = np.flatnonzero((split.chance > 0) & waits_for_own)
    member, spouse = course.people.take(people), spouse.take(people)
    years = course.years[course.as_pensioner]

    couples = np.minimum(standing_for(member, factors, years), standing_for(spouse, factors, years))
    couples *= in_years(course.basis.alive, member.curve, years)
    couples *= in_years(course.basis.alive, spouse.curve, years)
    has_own = has_reached(years, spouse.first_payment_year) * spouse.pension_chance
    chance = has_reached(years, split.first_year[people]) * split.chance[people] * (1 - has_own)
    by_year = np.zeros(len(course.years))
    by_year[course.as_pensioner] = np.vecdot(couples, chance)
    return by_year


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
