"""Each member's record as it stands in each year, on which a disability or a death is judged.

Arrays are year by person, over the years `as_member`. An event falls before its year's
contribution, so the record is what was paid in the years before.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.award import income_within_limits, size_of_an_a_value
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import filled_up, has_reached, sums_before
from kpension.benefits.whole.course import Course
from kpension.law.national.b_value import b_value
from kpension.law.national.cap import benefit_cap, monthly_payment
from kpension.law.national.cover import (
    COVER_RULES,
    coverable_months,
    first_coverable_month,
    is_covered,
)
from kpension.law.national.disability import PENSION_GRADES, disability_pension
from kpension.law.national.old_age import Accrual, accrual_rates, basic_amount, earned_pension
from kpension.law.statute import DatedRules
from kpension.panel.details import NEVER, DetailedCareers

# It keeps the mean of an empty record from being 0 / 0, and a sum of twelfths from falling short.
_A_HAIR = 1e-9


@dataclass(frozen=True)
class History:
    """All that was paid in each of the `years`, including what was refunded before 1999."""

    years: Integers
    years_paid: Floats
    # Within the limits, as a multiple of the A value.
    income: Floats
    # One value a person, or NEVER.
    refund_year: Integers
    repayment_year: Integers

    @cached_property
    def earnings(self) -> Floats:
        """Years paid times income."""
        return self.years_paid * self.income

    @cached_property
    def has_refunds(self) -> bool:
        """Whether anyone's early spell was refunded."""
        return bool((self.refund_year != NEVER).any())

    @cached_property
    def is_refunded(self) -> Booleans:
        """Whether each one's early spell is off their record."""
        was_refunded = (self.refund_year != NEVER) & has_reached(self.years, self.refund_year)
        is_repaid = (self.repayment_year != NEVER) & has_reached(
            self.years, self.repayment_year + 1
        )
        return np.asarray(was_refunded & ~is_repaid)

    def on_record(self, by_year: Floats) -> Floats:
        """The sum over the earlier years, less the refunded ones until they are repaid."""
        before = sums_before(by_year)
        if self.has_refunds:
            before -= self.is_refunded * self._in_year(before, self.refund_year)
        return before

    def years_on_record(self, paid_before: Integers | None = None) -> Floats:
        """Or only those paid before a year, which may go by the event's year, by person or both."""
        years = self._years_before
        if paid_before is not None:
            years = np.minimum(years, self._in_year(years, paid_before))
        if not self.has_refunds:
            return years
        refunded = np.minimum(years, self._in_year(self._years_before, self.refund_year))
        return np.asarray(years - self.is_refunded * refunded)

    @cached_property
    def _years_before(self) -> Floats:
        return sums_before(self.years_paid)

    def _in_year(self, by_year: Floats, year: Integers) -> Floats:
        rows = np.clip(np.atleast_2d(year) - self.years[0], 0, len(self.years) - 1)
        if rows.shape[1] == 1:
            return np.asarray(by_year[rows[:, 0]])
        return np.take_along_axis(by_year, rows, axis=0)


@dataclass(frozen=True)
class Caps:
    """The cap on a pension's size, in only those years and people where it may bind."""

    rows: Integers
    people: Integers
    size: Floats

    def apply_to(self, sizes: Floats) -> None:
        """Lowers those of these sizes, year by person, that are over it."""
        cells = self.rows, self.people
        sizes[cells] = monthly_payment(sizes[cells], cap=self.size)


@dataclass(frozen=True)
class Records:
    """What an event in each year would earn."""

    insured_years: Floats
    # False once the pension is awarded, or the record refunded.
    is_member: Booleans
    is_covered: Booleans
    basic_size: Floats
    caps: Caps


def history_of(course: Course) -> History:
    """Careers without details have no refund."""
    batch = course.batch
    careers = batch.careers
    years = course.years[course.as_member]
    years_paid = batch.service.years_paid.T
    refund_year = repayment_year = np.full(len(careers), NEVER)
    if isinstance(careers, DetailedCareers):
        refund_year = year_at(batch, careers.refund_age)
        repayment_year = year_at(batch, careers.repayment_age)
        lost_before = np.where(repayment_year == NEVER, refund_year, NEVER)
        if lost_before.any():
            at_the_time = batch.by_period(careers.density).T
            years_paid = years_paid + at_the_time * ~has_reached(batch.years, lost_before)

    [income] = income_within_limits(course.basis.alone, batch)
    return History(
        years=years,
        years_paid=filled_up(years_paid, len(years)),
        income=filled_up(income.T, len(years)),
        refund_year=refund_year,
        repayment_year=repayment_year,
    )


def year_at(batch: Batch, age: Integers) -> Integers:
    """The year in which each is that age, unless that is NEVER."""
    return np.where(age == NEVER, NEVER, batch.birth_year + age)


def records_of(course: Course, history: History) -> Records:
    """The basic amount is that of an award in the year of the event, without credits."""
    law = course.law(course.as_member)
    years = course.years[course.as_member, None]
    insured_years = history.years_on_record()
    some_years = np.maximum(insured_years, _A_HAIR)
    mean_income = b_value(
        law, years, paid_years=some_years, revalued_earnings=history.on_record(history.earnings)
    )
    earned = earned_pension(
        _accrued(course, history, insured_years), a_value=1.0, b_value=mean_income
    )
    basic = basic_amount(law, years, earned=earned, insured_years=some_years)

    is_member = ~has_reached(history.years, course.last_member_year + 1)
    has_cover = is_member & _cover(course, history, insured_years)
    # No cap is under the mean income, and no pension is over this share of the basic amount.
    largest_share = max(1, *(_highest(law, years, grade) for grade in PENSION_GRADES))
    may_bind = (basic if largest_share == 1 else largest_share * basic) > mean_income
    of_an_a_value = size_of_an_a_value(course.basis.alone, years.ravel()).T
    caps = _caps(course, history, may_bind & has_cover, of_an_a_value)
    basic *= of_an_a_value
    return Records(insured_years, is_member, has_cover, basic, caps)


def _highest(law: DatedRules, years: Integers, grade: int) -> float:
    return float(disability_pension(law, years, grade=grade, basic_amount=1.0).max())


def _accrued(course: Course, history: History, insured_years: Floats) -> Accrual:
    """The accrual rates summed over the years on record."""
    rates = accrual_rates(course.law(course.as_member), course.years[course.as_member, None])

    def summed(rate: Floats) -> Floats:
        return history.on_record(history.years_paid * rate) if rate.ndim else insured_years * rate

    on_a = summed(rates.on_a)
    return Accrual(on_a, on_a if np.array_equal(rates.on_a, rates.on_b) else summed(rates.on_b))


def _cover(course: Course, history: History, insured_years: Floats) -> Booleans:
    """Few reforms change it, so the batch remembers it."""
    schedules = course.basis.law.schedules
    rules = tuple(schedules[rule] for rule in COVER_RULES)
    known = course.batch.known_cover
    has_cover = known.get(rules)
    if has_cover is None or len(has_cover) < len(insured_years):
        has_cover = (insured_years > _A_HAIR) & _has_cover(course, history, insured_years)
        known.clear()
        known[rules] = has_cover
    return has_cover[: len(insured_years)]


def _has_cover(course: Course, history: History, insured_years: Floats) -> Booleans:
    """Everyone is taken to be born in January, and an event to end the December before its year."""
    law, years = course.law(course.as_member), course.years[course.as_member, None]
    recent_years = (law.at("cover_recent_period", years) // 12).astype(np.int64)
    first_month = first_coverable_month(law, years, birth_month=12 * course.batch.birth_year)
    first_year = (first_month // 12).astype(np.int64)

    months = 12 * insured_years + _A_HAIR
    return is_covered(
        law,
        years,
        paid_months=months,
        recent_paid_months=months - 12 * history.years_on_record(years - recent_years),
        coverable_months=coverable_months(
            event_month=12.0 * years - 1,
            first_month=first_month,
            paid_earlier=12 * history.years_on_record(first_year),
        ),
    )


def _caps(course: Course, history: History, may_bind: Booleans, of_an_a_value: Floats) -> Caps:
    """Of the record as it stands before each event."""
    cells = np.flatnonzero(may_bind) if course.basis.law.statutory_limits else np.empty(0, np.int64)
    rows, people = np.divmod(cells, may_bind.shape[1])
    first_year = 0
    if history.has_refunds:
        first_year = history.refund_year[people, None] * history.is_refunded[rows, people, None]
    is_on_record = (history.years >= first_year) & (history.years < history.years[rows, None])
    years_paid, income = np.zeros((2, len(people), course.member_years))
    years_paid[:, course.as_member] = history.years_paid.T[people] * is_on_record
    income[:, course.as_member] = history.income.T[people]
    caps = benefit_cap(course.basis.law, course.years[rows], years_paid=years_paid, income=income)
    return Caps(rows, people, caps * of_an_a_value[rows, 0])
