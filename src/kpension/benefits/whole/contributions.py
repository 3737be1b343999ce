"""What members pay, and the refunds that give it back. Amounts are won a year."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.contributions import price_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.records import History, Records
from kpension.law.national.contributions import subsidised_share
from kpension.law.national.refund import refund
from kpension.panel.details import NEVER, DetailedCareers


@dataclass(frozen=True)
class Contributions:
    """Person by age, over the ages `as_member`."""

    # If they are alive. It includes buy-backs and repayments.
    paid: Floats
    # What the state pays for them on top of that.
    subsidy: Floats
    # The income on which a rate of 1 would be charged, if they are alive.
    base: Floats
    # The chance that all on the record is refunded, and the won to expect from any refund.
    refund_chance: Floats
    expected_refunds: Floats


def contributions_of(course: Course, history: History, records: Records) -> Contributions:
    """Contributions come back with interest in three cases (Act arts. 77 and 80).

    They are: on leaving before 1999; on closing a record that is too short for a pension; and on a
    member's death that leaves no survivor pension. A repayment undoes the first (art. 78).
    What the state paid for a member comes back to the member too.
    """
    member = course.as_member
    ages = history.ages
    earnings = history.years_paid * history.income
    [prices] = price_of(course.basis.alone, course.cohort, earnings[None]).expected()
    paid = _at_ages(prices, len(ages))
    subsidy = _subsidy(course, history, paid)
    base = _at_ages(earnings, len(ages)) * (12 * course.yearly(readings.a_value)[member])

    alive = course.alive[:, member]
    leaves_survivor = (
        records.is_covered * course.widowing[:, member] * course.spouse_alive[:, member]
    )
    is_closed = (
        ages
        == np.where(course.pensions.has_pension, NEVER, course.pensions.last_member_age)[:, None]
    )
    refund_chance = (
        course.dying[:, member] * (records.is_member - leaves_survivor) + is_closed * alive
    )

    accrued = course.yearly(readings.accrued_interest)[member]
    on_record = history.on_record(paid)
    mean_accrued = history.on_record(paid * accrued) / np.maximum(on_record, 1e-300)
    due = refund(on_record, accrued_when_paid=mean_accrued, accrued_when_refunded=accrued)
    expected_refunds = refund_chance * due

    if history.refund_age.any():
        early_spell = paid * (ages < history.refund_age[:, None])
        early_refund = _grown_to(history.refund_age, early_spell, ages, accrued)
        expected_refunds += early_refund * (alive + course.dying[:, member])
        paid = paid + _grown_to(history.repayment_age, early_spell, ages, accrued)
    share_paid = course.yearly(readings.share_paid)[member]
    return Contributions(
        paid - subsidy, subsidy, base, refund_chance, expected_refunds * share_paid
    )


def _subsidy(course: Course, history: History, due: Floats) -> Floats:
    """The state's part of what is `due`. It pays nothing towards months that are bought back."""
    law, years = course.basis.law, course.years[course.as_member]
    if not law.at("contribution_subsidy", years).any():
        return np.zeros(due.shape)
    share = subsidised_share(law, course.cohort.years, income=history.income)
    careers = course.cohort.careers
    if isinstance(careers, DetailedCareers):
        bought = (careers.ages == careers.buyback_age[:, None]) * careers.bought_years[:, None]
        share = share * (1 - bought / np.where(bought > 0, history.years_paid, 1))
    return due * _at_ages(share, due.shape[1])


def _grown_to(age: Integers, paid: Floats, ages: Integers, accrued: Floats) -> Floats:
    """All of `paid` with its interest, as one sum at each person's `age`."""
    is_that_age = ages == age[:, None]
    accrued_then = (is_that_age * accrued).sum(axis=1, keepdims=True)
    grown = refund(paid, accrued_when_paid=accrued, accrued_when_refunded=accrued_then)
    return np.asarray(is_that_age * grown.sum(axis=1, keepdims=True))


def _at_ages(by_career_age: Floats, ages: int) -> Floats:
    """Cut to this many ages, or filled up with zeros."""
    values = np.zeros((len(by_career_age), ages))
    values[:, : by_career_age.shape[1]] = by_career_age[:, :ages]
    return values
