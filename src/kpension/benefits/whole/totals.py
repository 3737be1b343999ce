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
    own = Counting.of_members(course, factors)
    spouses = Counting.of_spouses(course, factors, spouse_weight)

    people = {}
    if basic:
        people = _members(course, own) | _pensioners(flows, own, spouses)
        people["old_age_pensioners"] += _split_alone(course, factors, spouse_weight)
        people["basic_pension_krw"] = own.total(basic.won)
        people["basic_pensioners"] = own.total(basic.chance())
    return Totals(
        birth_years=course.batch.birth_years,
        years=course.years,
        by_group=_paid_and_drawn(flows, own, spouses),
        other_won=_other_won(flows, own),
        people=people,
        refunds_per_rate=_refunds_per_rate(flows, factors),
    )


def _paid_and_drawn(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """A pension that is split on divorce costs the same, so the split does not appear.

    What an assumed spouse gives up was never counted, so it comes off their survivor pension.
    """
    is_assumed = flows.course.spouses.are_assumed
    forgone = spouses.by_group(flows.survivors.forgone_won)
    survivors = spouses.by_group(flows.survivors.won)
    refunds = own.expected_by_group(flows.contributions.expected_refunds)
    return {
        "contributions_krw": own.by_group(flows.contributions.paid),
        "old_age_krw": own.by_group(flows.old_age_won) - forgone * (not is_assumed),
        "disability_krw": own.by_group(flows.disability_won),
        "survivor_krw": survivors - forgone * is_assumed,
        "refunds_krw": refunds + own.by_group(flows.disability.lump_sums),
    }


def _other_won(flows: WholeFlows, own: Counting) -> Figures:
    course = flows.course
    drawn = flows.drawing_chance * course.index
    base = Flow.of(flows.history.earnings) * course.yearly(readings.a_value) * 12
    figures = {
        "contribution_base_krw": own.total(base),
        # Only the credits' part, until `with_state_subsidy` adds the others.
        "state_subsidy_krw": paid_by_state(
            course.basis.law,
            course.years,
            child_cost=own.total(drawn * course.pensions.child_credit_size),
            military_cost=own.total(drawn * course.pensions.military_credit_size),
        ),
    }
    if flows.contributions.subsidy is not None:
        figures["contribution_subsidy_krw"] = own.total(flows.contributions.subsidy)
    if account := account_of(course, flows.history):
        figures["account_contributions_krw"] = own.total(account.paid)
        figures["account_pensions_krw"] = own.total(account.pension)
    return figures


def _members(course: Course, own: Counting) -> Figures:
    """The exempt are regional members, as the pension service counts them."""
    batch = course.batch
    member_type = batch.by_period(in_detail(batch.careers).member_type).T[course.as_member]
    is_regional = member_type == MemberType.REGIONAL.value
    is_exempt = member_type == MemberType.EXEMPT.value
    return {
        "insured_workplace": own.total(Flow.of(member_type == MemberType.WORKPLACE.value)),
        "insured_regional": own.total(Flow.of(is_regional | is_exempt)),
        "insured_voluntary": own.total(Flow.of(member_type == MemberType.VOLUNTARY.value)),
    }


def _pensioners(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """An assumed spouse who gives up their own pension was never counted as drawing it."""
    course, survivors = flows.course, flows.survivors
    is_counted = not course.spouses.are_assumed
    giving_up = is_counted * spouses.total(survivors.instead_chance)

    is_early = course.people.claimed_early
    spouse_is_early = is_counted & course.spouses.people.claimed_early
    early_giving_up = spouses.total(survivors.instead_chance * spouse_is_early)
    early_forgone = spouses.total(survivors.forgone_won * spouse_is_early)
    return {
        "old_age_pensioners": own.total(flows.drawing_chance) - giving_up,
        "disability_pensioners": own.total(flows.disability.chance),
        "survivor_pensioners": spouses.total(survivors.chance),
        "with_two_pensions": is_counted * spouses.total(survivors.beside_chance),
        "early_pensioners": own.total(flows.drawing_chance * is_early) - early_giving_up,
        "early_krw": own.total(flows.old_age_won * is_early) - early_forgone,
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
