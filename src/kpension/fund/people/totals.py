"""One cohort's part in each of the fund's yearly figures."""

from dataclasses import dataclass, replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.old_age import split_on_divorce
from kpension.benefits.whole.pensions import Pensioners
from kpension.fund.people.counting import Counting
from kpension.law.national.credits import paid_by_state
from kpension.law.national.refund import refund
from kpension.panel.details import MemberType, in_detail
from kpension.scenario.keys import LATEST_YEAR

# Each is sex by age. What a spouse draws stands under the member's age, and the spouse's sex.
Figures = dict[str, Floats]


@dataclass(frozen=True)
class Totals:
    """In nominal won a year, and in people."""

    birth_year: int
    ages: Integers
    figures: Figures
    # Age of the refund by age of the payment: how much a rate that is higher by 1 adds to refunds.
    refunds_per_rate: Floats


@dataclass(frozen=True)
class Wanted:
    """What a sum needs to work out. Won are always summed."""

    people: bool = True
    # People are counted in full up to this year.
    people_until: int = LATEST_YEAR
    # Whether a spouse stands for as many as the member, in place of their own weight.
    as_members: bool = False


def totals_of(course: Course, factors: Floats, wanted: Wanted) -> Totals:
    """`factors` multiply the weights, and are shaped like `Basis.alive`."""
    flows = WholeFlows.of(course)
    spouse = course.spouses.people
    if wanted.as_members:
        spouse = replace(spouse, weight=course.people.weight)
    own = Counting.of(course.people, course.basis, factors, course.years)
    spouses = Counting.of(spouse, course.basis, factors, course.years)

    figures = _won(flows, own, spouses)
    if account := account_of(course, flows.contributions):
        figures["account_contributions_krw"] = own.of_living(account.paid)
        figures["account_pensions_krw"] = own.of_living(account.pension)
    if wanted.people and course.years[0] <= wanted.people_until:
        figures |= _members(course, own) | _pensioners(flows, own, spouses, factors)
        figures |= _basic_pension(course, own)
    return Totals(course.cohort.birth_year, course.ages, figures, _refunds_per_rate(flows, factors))


def _won(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """A pension that is split on divorce costs the same, so the split does not appear.

    What an assumed spouse gives up was never counted, so it comes off their survivor pension.
    """
    course = flows.course
    forgone = spouses.of_living(flows.survivors.forgone_won)
    is_assumed = course.spouses.are_assumed
    pensions, drawing = course.pensions, flows.drawing_chance
    subsidy = paid_by_state(
        course.basis.law,
        course.years,
        child_cost=own.times(pensions.child_credit_size).of_living(drawing) * course.index,
        military_cost=own.times(pensions.military_credit_size).of_living(drawing) * course.index,
    )
    refunds = own.of_all(flows.contributions.expected_refunds)
    return {
        "contributions_krw": own.of_living(flows.contributions.paid),
        "contribution_base_krw": own.of_living(flows.contributions.base),
        "old_age_krw": own.of_living(flows.old_age_won) - forgone * (not is_assumed),
        "disability_krw": own.of_living(flows.disability_won()),
        "survivor_krw": spouses.of_living(flows.survivors.won) - forgone * is_assumed,
        "refunds_krw": refunds + own.of_living(flows.disability.lump_sums),
        # Only the credits' part, until `with_state_subsidy` adds the others.
        "state_subsidy_krw": subsidy,
        "contribution_subsidy_krw": own.of_living(flows.contributions.subsidy),
    }


def _members(course: Course, own: Counting) -> Figures:
    """The exempt are regional members, as the pension service counts them."""
    member_type = in_detail(course.cohort.careers).member_type[:, : len(course.ages)]
    is_regional = (member_type == MemberType.REGIONAL) | (member_type == MemberType.EXEMPT)
    return {
        "insured_workplace": own.of_living(member_type == MemberType.WORKPLACE),
        "insured_regional": own.of_living(is_regional),
        "insured_voluntary": own.of_living(member_type == MemberType.VOLUNTARY),
    }


def _pensioners(flows: WholeFlows, own: Counting, spouses: Counting, factors: Floats) -> Figures:
    """An assumed spouse who gives up their own pension was never counted as drawing it."""
    course, survivors = flows.course, flows.survivors
    counted = spouses.times(np.array(not course.spouses.are_assumed))
    early = own.times(course.people.claimed_early)
    counted_early = counted.times(course.spouses.people.claimed_early)

    def drawing(members: Counting, their_spouses: Counting) -> Floats:
        giving_up = their_spouses.of_living(survivors.instead_chance)
        return members.of_living(flows.drawing_chance) - giving_up

    early_forgone = counted_early.of_living(survivors.forgone_won)
    return {
        "old_age_pensioners": drawing(own, counted) + _split_alone(course, factors),
        "disability_pensioners": own.of_living(flows.disability.chance),
        "survivor_pensioners": spouses.of_living(survivors.chance),
        "with_two_pensions": counted.of_living(survivors.beside_chance),
        "early_pensioners": drawing(early, counted_early),
        "early_krw": early.of_living(flows.old_age_won) - early_forgone,
    }


def _split_alone(course: Course, factors: Floats) -> Floats:
    """Former spouses whose only old-age pension is their share of the member's, by age."""
    spouse, years = course.spouses.people, course.years
    split = split_on_divorce(course)
    waits_for_own = (spouse.pension_chance == 0) | (spouse.first_payment_year > split.first_year)
    rows = np.flatnonzero((split.chance > 0) & (split.first_year <= years[-1]) & waits_for_own)

    def standing_for(people: Pensioners) -> Floats:
        return people.weight[rows, None] * course.basis.rows_of(factors, people.curve[rows], years)

    couples = np.minimum(standing_for(course.people), standing_for(spouse))
    both_alive = course.alive[rows] * course.spouse_alive[rows]
    chance = split.chance[rows, None] * (years >= split.first_year[rows, None])
    by_age = (couples * both_alive * chance * (1 - course.spouse_drawing[rows])).sum(axis=0)
    return np.array([by_age, np.zeros(len(years))])


def _basic_pension(course: Course, own: Counting) -> Figures:
    basic = basic_pension_of(course)
    return {
        "basic_pension_krw": own.of_living(basic.won(), basic.when_old.start),
        "basic_pensioners": own.of_living(basic.chance(), basic.when_old.start),
    }


def _refunds_per_rate(flows: WholeFlows, factors: Floats) -> Floats:
    course, contributions = flows.course, flows.contributions
    years = course.years[course.as_member]
    weight = course.people.weight[:, None] * course.basis.rows_of(
        factors, course.people.curve, years
    )
    refunded_base = np.tril((weight * contributions.refund_chance).T @ contributions.base, -1)
    accrued = course.basis.yearly(readings.accrued_interest, years)
    return refund(refunded_base, accrued_when_paid=accrued, accrued_when_refunded=accrued[:, None])
