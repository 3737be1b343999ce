"""What members pay, and the refunds that give it back. Amounts are won a year."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.contributions import price_of_a_year, share_of_rate
from kpension.benefits.whole.by_year import filled_up, has_reached
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.history import History, year_at
from kpension.benefits.whole.records import Records
from kpension.law.national.contributions import subsidised_share
from kpension.law.national.refund import refund
from kpension.panel.details import DetailedCareers


@dataclass(frozen=True)
class Contributions:
    """All fall within the years `as_member`."""

    # If they are alive. It includes buy-backs and repayments.
    paid: Flow
    # What the state pays for them on top of that, if it pays for anyone.
    subsidy: Flow | None
    # The won to expect from any refund.
    expected_refunds: Flow


def refund_chance(course: Course, records: Records) -> Floats:
    """That all on the record is refunded in each year (Act arts. 77 and 80).

    It is so on closing a record that is too short for a pension, and on a member's death that
    leaves no survivor pension.
    """
    member, marriages = course.as_member, course.marriages
    leaves_survivor = marriages.of_each((marriages.widowing * marriages.spouse_alive)[member])
    leaves_survivor *= records.is_covered
    chance = np.subtract(records.is_member, leaves_survivor, out=leaves_survivor)
    chance *= course.dying(member)

    closes_in_time = course.last_member_year <= course.years[-1]
    people = np.flatnonzero(closes_in_time & ~course.pensions.has_pension)
    closing_rows = course.last_member_year[people] - course.years[0]
    chance[closing_rows, people] += course.survival[closing_rows + 1, course.curve[people]]
    return np.asarray(chance)


def contributions_of(course: Course, history: History, refund_chance: Floats) -> Contributions:
    """Besides the refunds of `refund_chance`, there was one on leaving before 1999.

    A repayment undoes that (Act art. 78). What the state paid for a member comes back to the
    member too.
    """
    member = course.as_member
    due = _due(course, history)
    subsidy = _subsidy(course, history, due)

    accrued = course.yearly(readings.accrued_interest, member)
    on_record = history.on_record(due)
    mean_accrued = history.on_record(due * accrued)
    mean_accrued /= np.maximum(on_record, 1e-300)
    refunds = refund(on_record, accrued_when_paid=mean_accrued, accrued_when_refunded=accrued)
    refunds *= refund_chance

    if history.has_refunds:
        early_spell = due * ~has_reached(history.years, history.refund_year)
        early_refund = _grown_to(history.refund_year, early_spell, history.years, accrued)
        refunds += early_refund * (course.alive_in(member) + course.dying(member))
        due += _grown_to(history.repayment_year, early_spell, history.years, accrued)
    return Contributions(
        paid=Flow.of(due if subsidy is None else due - subsidy),
        subsidy=None if subsidy is None else Flow.of(subsidy),
        expected_refunds=Flow.of(refunds) * course.yearly(readings.share_paid),
    )


def _due(course: Course, history: History) -> Floats:
    """For the time paid in each year, whoever pays it."""
    scenario, batch = course.basis.alone, course.batch
    due = np.empty(history.earnings.shape)
    for cohort, people in enumerate(batch.columns):
        ages = course.ages[course.as_member, cohort]
        price = price_of_a_year(scenario, batch.birth_years[cohort], ages)
        np.multiply(history.earnings[:, people], price.T, out=due[:, people])
    if (share := share_of_rate(scenario, batch)) is not None:
        due *= filled_up(share[0].T, len(due))
    return due


def _subsidy(course: Course, history: History, due: Floats) -> Floats | None:
    """The state's part of what is `due`. It pays nothing towards months that are bought back."""
    law, years = course.law(course.as_member), course.years[course.as_member, None]
    if not law.at("contribution_subsidy", years).any():
        return None
    share = subsidised_share(law, years, income=history.income)
    careers = course.batch.careers
    if isinstance(careers, DetailedCareers):
        bought = (years == year_at(course.batch, careers.buyback_age)) * careers.bought_years
        share = share * (1 - bought / np.where(bought > 0, history.years_paid, 1))
    return due * share


def _grown_to(year: Integers, paid: Floats, years: Integers, accrued: Floats) -> Floats:
    """All of `paid` with its interest, as one sum in each person's `year`."""
    accrued_then = accrued.take(year - years[0], mode="clip")
    grown = refund(paid, accrued_when_paid=accrued, accrued_when_refunded=accrued_then)
    return np.asarray((years[:, None] == year) * grown.sum(axis=0))
