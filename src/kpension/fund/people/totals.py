"""One cohort's part in each of the fund's yearly figures."""

from dataclasses import dataclass, replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.ages import has_reached
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.old_age import split_on_divorce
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
    """`factors` multiply the weights, as `headcount_factors` gives them."""
    flows = WholeFlows.of(course)
    spouse = course.spouses.people
    if wanted.as_members:
        spouse = replace(spouse, weight=course.people.weight)
    own = Counting.of(course.people, course.alive, factors, course.years)
    spouses = Counting.of(spouse, course.spouse_alive, factors, course.years)

    figures = _won(flows, own, spouses)
    if account := account_of(course, flows.history):
        figures["account_contributions_krw"] = own.of_living(account.paid, course.as_member)
        figures["account_pensions_krw"] = own.of_living(account.pension, course.as_pensioner)
    if wanted.people and course.years[0] <= wanted.people_until:
        figures |= _members(course, own) | _pensioners(flows, own, spouses)
        figures |= _basic_pension(course, own)
    return Totals(course.cohort.birth_year, course.ages, figures, _refunds_per_rate(flows, own))


def _won(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """A pension that is split on divorce costs the same, so the split does not appear.

    What an assumed spouse gives up was never counted, so it comes off their survivor pension.
    """
    course, contributions = flows.course, flows.contributions
    member, pensioner = course.as_member, course.as_pensioner
    forgone = spouses.of_living(flows.survivors.forgone_won)
    is_assumed = course.spouses.are_assumed

    def cost_of(size: Floats) -> Floats:
        return own.of_living(flows.drawing_chance * size, pensioner) * course.index.T

    subsidy = paid_by_state(
        course.basis.law,
        course.years,
        child_cost=cost_of(course.pensions.child_credit_size),
        military_cost=cost_of(course.pensions.military_credit_size),
    )
    yearly_a_value = 12 * course.yearly(readings.a_value).T
    refunds = own.of_all(contributions.expected_refunds, member)
    figures = {
        "contributions_krw": own.of_living(contributions.paid, member),
        "contribution_base_krw": own.of_living(flows.history.earnings, member) * yearly_a_value,
        "old_age_krw": own.of_living(flows.old_age_won, pensioner) - forgone * (not is_assumed),
        "disability_krw": own.of_living(flows.disability_won()),
        "survivor_krw": spouses.of_living(flows.survivors.won) - forgone * is_assumed,
        "refunds_krw": refunds + own.of_living(flows.disability.lump_sums, member),
        # Only the credits' part, until `with_state_subsidy` adds the others.
        "state_subsidy_krw": subsidy,
    }
    if contributions.subsidy is not None:
        figures["contribution_subsidy_krw"] = own.of_living(contributions.subsidy, member)
    return figures


def _members(course: Course, own: Counting) -> Figures:
    """The exempt are regional members, as the pension service counts them."""
    member_type = in_detail(course.cohort.careers).member_type[:, : len(course.ages)].T.copy()
    rows = slice(len(member_type))
    is_regional = (member_type == MemberType.REGIONAL) | (member_type == MemberType.EXEMPT)
    return {
        "insured_workplace": own.of_living(member_type == MemberType.WORKPLACE, rows),
        "insured_regional": own.of_living(is_regional, rows),
        "insured_voluntary": own.of_living(member_type == MemberType.VOLUNTARY, rows),
    }


def _pensioners(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """An assumed spouse who gives up their own pension was never counted as drawing it."""
    course, survivors = flows.course, flows.survivors
    pensioner = course.as_pensioner
    is_counted = not course.spouses.are_assumed
    giving_up = is_counted * spouses.of_living(survivors.instead_chance)

    is_early = course.people.claimed_early.astype(float)
    spouse_is_early = is_counted * course.spouses.people.claimed_early.astype(float)
    early = own.of_living(flows.drawing_chance * is_early, pensioner)
    early_won = own.of_living(flows.old_age_won * is_early, pensioner)
    drawing = own.of_living(flows.drawing_chance, pensioner)
    return {
        "old_age_pensioners": drawing - giving_up + _split_alone(course, own, spouses),
        "disability_pensioners": own.of_living(flows.disability.chance),
        "survivor_pensioners": spouses.of_living(survivors.chance),
        "with_two_pensions": is_counted * spouses.of_living(survivors.beside_chance),
        "early_pensioners": early - spouses.of_living(survivors.instead_chance * spouse_is_early),
        "early_krw": early_won - spouses.of_living(survivors.forgone_won * spouse_is_early),
    }


def _split_alone(course: Course, own: Counting, spouses: Counting) -> Floats:
    """Former spouses whose only old-age pension is their share of the member's."""
    spouse, years = course.spouses.people, course.years
    split = split_on_divorce(course)
    waits_for_own = (spouse.pension_chance == 0) | (spouse.first_payment_year > split.first_year)
    people = np.flatnonzero((split.chance > 0) & waits_for_own)

    def theirs(by_age: Floats) -> Floats:
        return by_age[course.as_pensioner].take(people, axis=1)

    couples = np.minimum(theirs(own.everyone), theirs(spouses.everyone))
    both_alive = theirs(course.alive) * theirs(course.spouse_alive)
    is_due = has_reached(years[course.as_pensioner], split.first_year[people])
    chance = is_due * split.chance[people]
    without_their_own = 1 - theirs(course.spouse_drawing)
    by_sex = np.zeros((2, len(years)))
    by_sex[0, course.as_pensioner] = np.vecdot(couples * both_alive, chance * without_their_own)
    return by_sex


def _basic_pension(course: Course, own: Counting) -> Figures:
    basic = basic_pension_of(course)
    return {
        "basic_pension_krw": own.of_living(basic.won(), basic.when_old),
        "basic_pensioners": own.of_living(basic.chance(), basic.when_old),
    }


def _refunds_per_rate(flows: WholeFlows, own: Counting) -> Floats:
    course, member = flows.course, flows.course.as_member
    refunded_earnings = (own.everyone[member] * flows.refund_chance) @ flows.history.earnings.T
    yearly_a_value = 12 * course.yearly(readings.a_value, member).T
    refunded_base = np.tril(refunded_earnings, -1) * yearly_a_value
    accrued = course.yearly(readings.accrued_interest, member)
    return refund(refunded_base, accrued_when_paid=accrued.T, accrued_when_refunded=accrued)
