"""One batch's part in each of the fund's yearly figures."""

from dataclasses import dataclass, replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.account import account_of
from kpension.benefits.whole.basic_pension import BasicPension
from kpension.benefits.whole.by_year import filled_up, has_reached
from kpension.benefits.whole.counting import Counting
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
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
    # Nobody draws for an absent spouse. With the other sex, those of one sex stand together.
    female = np.where(
        course.spouses.chance > 0, course.spouses.people.female, ~course.people.female
    )
    spouse = replace(course.spouses.people, female=female)
    if as_members:
        spouse = replace(spouse, weight=course.people.weight)
    own = Counting.of(course, course.people, course.alive, factors)
    spouses = Counting.of(course, spouse, course.spouse_alive, factors)

    people = {}
    if basic:
        people = _members(course, own) | _pensioners(flows, own, spouses)
        people["basic_pension_krw"] = own.total(basic.won, basic.when_old)
        people["basic_pensioners"] = own.total(basic.chance(), basic.when_old)
    return Totals(
        birth_years=course.batch.birth_years,
        years=course.years,
        by_group=_paid_and_drawn(flows, own, spouses),
        other_won=_other_won(flows, own),
        people=people,
        refunds_per_rate=_refunds_per_rate(flows, own),
    )


def _paid_and_drawn(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """A pension that is split on divorce costs the same, so the split does not appear.

    What an assumed spouse gives up was never counted, so it comes off their survivor pension.
    """
    course, member = flows.course, flows.course.as_member
    is_assumed = course.spouses.are_assumed
    forgone = spouses.by_group(flows.survivors.forgone_won)
    old_age = own.by_group(flows.old_age_won, course.as_pensioner)
    refunds = own.expected_by_group(flows.contributions.expected_refunds, member)
    return {
        "contributions_krw": own.by_group(flows.contributions.paid, member),
        "old_age_krw": old_age - forgone * (not is_assumed),
        "disability_krw": own.by_group(flows.disability_won),
        "survivor_krw": spouses.by_group(flows.survivors.won) - forgone * is_assumed,
        "refunds_krw": refunds + own.by_group(flows.disability.lump_sums, member),
    }


def _other_won(flows: WholeFlows, own: Counting) -> Figures:
    course = flows.course
    member, pensioner = course.as_member, course.as_pensioner

    def cost_of(size: Floats) -> Floats:
        return own.total(flows.drawing_chance * size, pensioner) * course.index.ravel()

    yearly_a_value = 12 * course.yearly(readings.a_value).ravel()
    figures = {
        "contribution_base_krw": own.total(flows.history.earnings, member) * yearly_a_value,
        # Only the credits' part, until `with_state_subsidy` adds the others.
        "state_subsidy_krw": paid_by_state(
            course.basis.law,
            course.years,
            child_cost=cost_of(course.pensions.child_credit_size),
            military_cost=cost_of(course.pensions.military_credit_size),
        ),
    }
    if flows.contributions.subsidy is not None:
        figures["contribution_subsidy_krw"] = own.total(flows.contributions.subsidy, member)
    if account := account_of(course, flows.history):
        figures["account_contributions_krw"] = own.total(account.paid, member)
        figures["account_pensions_krw"] = own.total(account.pension, pensioner)
    return figures


def _members(course: Course, own: Counting) -> Figures:
    """The exempt are regional members, as the pension service counts them."""
    batch = course.batch
    member_type = batch.by_period(in_detail(batch.careers).member_type).T[course.as_member]
    rows = slice(len(member_type))

    def counted(kind: MemberType) -> Floats:
        return own.total(member_type == kind.value, rows)

    return {
        "insured_workplace": counted(MemberType.WORKPLACE),
        "insured_regional": counted(MemberType.REGIONAL) + counted(MemberType.EXEMPT),
        "insured_voluntary": counted(MemberType.VOLUNTARY),
    }


def _pensioners(flows: WholeFlows, own: Counting, spouses: Counting) -> Figures:
    """An assumed spouse who gives up their own pension was never counted as drawing it."""
    course, survivors = flows.course, flows.survivors
    pensioner, spouse = course.as_pensioner, course.spouses.people
    is_counted = not course.spouses.are_assumed
    drawing = own.total(flows.drawing_chance, pensioner)
    giving_up = is_counted * spouses.total(survivors.instead_chance)

    early = replace(own, living=own.living * course.people.claimed_early.astype(float))
    is_early = (is_counted & spouse.claimed_early).astype(float)
    early_spouses = replace(spouses, living=spouses.living * is_early)
    early_drawing = early.total(flows.drawing_chance, pensioner)
    early_won = early.total(flows.old_age_won, pensioner)
    return {
        "old_age_pensioners": drawing - giving_up + _split_alone(course, own, spouses),
        "disability_pensioners": own.total(flows.disability.chance),
        "survivor_pensioners": spouses.total(survivors.chance),
        "with_two_pensions": is_counted * spouses.total(survivors.beside_chance),
        "early_pensioners": early_drawing - early_spouses.total(survivors.instead_chance),
        "early_krw": early_won - early_spouses.total(survivors.forgone_won),
    }


def _split_alone(course: Course, own: Counting, spouses: Counting) -> Floats:
    """Former spouses whose only old-age pension is their share of the member's."""
    spouse, pensioner = course.spouses.people, course.as_pensioner
    split = split_on_divorce(course)
    waits_for_own = (spouse.pension_chance == 0) | (spouse.first_payment_year > split.first_year)
    people = np.flatnonzero((split.chance > 0) & waits_for_own)

    def theirs(by_year: Floats) -> Floats:
        return by_year[pensioner].take(people, axis=1)

    couples = np.minimum(theirs(own.everyone), theirs(spouses.everyone))
    both_alive = theirs(course.alive) * theirs(course.spouse_alive)
    is_due = has_reached(course.years[pensioner], split.first_year[people])
    chance = is_due * split.chance[people] * (1 - theirs(course.spouse_drawing))
    by_year = np.zeros(len(course.years))
    by_year[pensioner] = np.vecdot(couples * both_alive, chance)
    return by_year


def _refunds_per_rate(flows: WholeFlows, own: Counting) -> Floats:
    course, member = flows.course, flows.course.as_member
    refunded = filled_up(own.everyone[member] * flows.refund_chance, course.member_years)
    earnings = filled_up(flows.history.earnings, course.member_years)
    refunded_earnings = (refunded @ earnings.T)[member, member]
    yearly_a_value = 12 * course.yearly(readings.a_value, member).T
    refunded_base = np.tril(refunded_earnings, -1) * yearly_a_value
    accrued = course.yearly(readings.accrued_interest, member)
    return refund(refunded_base, accrued_when_paid=accrued.T, accrued_when_refunded=accrued)
