"""One cohort's part in each of the fund's yearly figures."""

from dataclasses import dataclass, replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.old_age import split_on_divorce
from kpension.fund.people.counting import Counting
from kpension.law.national.credits import paid_by_state
from kpension.law.national.refund import refund
from kpension.panel.details import MemberType, in_detail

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

    old_age = flows.old_age_won()
    figures = _won(flows, old_age, own, spouses)
    if wanted.people:
        figures |= _members(course, own) | _pensioners(flows, old_age, own, spouses, factors)
        figures |= _basic_pension(course, own)
    return Totals(course.cohort.birth_year, course.ages, figures, _refunds_per_rate(flows, factors))


def _won(flows: WholeFlows, old_age: Floats, own: Counting, spouses: Counting) -> Figures:
    """A pension that is split on divorce costs the same, so the split does not appear.

    What an assumed spouse gives up was never counted, so it comes off their survivor pension.
    """
    course = flows.course
    forgone = spouses.of_living(flows.survivors.forgone_won)
    is_assumed = course.spouses.are_assumed
    index_while_drawn = course.drawing * course.index * (1 - flows.disability.chance)
    subsidy = paid_by_state(
        course.basis.law,
        course.years,
        child_cost=own.of_living(course.pensions.child_credit_size[:, None] * index_while_drawn),
        military_cost=own.of_living(
            course.pensions.military_credit_size[:, None] * index_while_drawn
        ),
    )
    refunds = own.of_all(flows.contributions.expected_refunds)
    return {
        "contributions_krw": own.of_living(flows.contributions.paid),
        "contribution_base_krw": own.of_living(flows.contributions.base),
        "old_age_krw": own.of_living(old_age) - forgone * (not is_assumed),
        "disability_krw": own.of_living(flows.disability_won()),
        "survivor_krw": spouses.of_living(flows.survivors.won) - forgone * is_assumed,
        "refunds_krw": refunds + own.of_living(flows.disability.lump_sums),
        "state_subsidy_krw": subsidy,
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


def _pensioners(
    flows: WholeFlows, old_age: Floats, own: Counting, spouses: Counting, factors: Floats
) -> Figures:
    """An assumed spouse who gives up their own pension was never counted as drawing it."""
    course, survivors = flows.course, flows.survivors
    drawing = course.drawing * (1 - flows.disability.chance)
    is_early = course.people.claimed_early[:, None]
    spouse_is_early = course.spouses.people.claimed_early[:, None]
    is_counted = not course.spouses.are_assumed
    giving_up = spouses.of_living(survivors.instead_chance) * is_counted
    early_giving_up = spouses.of_living(survivors.instead_chance * spouse_is_early)
    early_forgone = spouses.of_living(survivors.forgone_won * spouse_is_early)
    return {
        "old_age_pensioners": own.of_living(drawing) - giving_up + _split_alone(course, factors),
        "disability_pensioners": own.of_living(flows.disability.chance),
        "survivor_pensioners": spouses.of_living(survivors.chance),
        "with_two_pensions": spouses.of_living(survivors.beside_chance) * is_counted,
        "early_pensioners": own.of_living(drawing * is_early) - early_giving_up * is_counted,
        "early_krw": own.of_living(old_age * is_early) - early_forgone * is_counted,
    }


def _split_alone(course: Course, factors: Floats) -> Floats:
    """Former spouses whose only old-age pension is their share of the member's, by age."""
    basis, people, spouse = course.basis, course.people, course.spouses.people
    chance, _ = split_on_divorce(course)
    standing_for = np.minimum(
        people.weight[:, None] * basis.rows_of(factors, people.curve, course.years),
        spouse.weight[:, None] * basis.rows_of(factors, spouse.curve, course.years),
    )
    couples = standing_for * course.alive * course.spouse_alive
    by_age = np.einsum("pa,pa->a", couples, chance * (1 - course.spouse_drawing))
    return np.array([by_age, np.zeros(len(by_age))])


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
