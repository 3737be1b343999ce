"""What each member has paid, and what of it is on their record in each year.

Arrays are year by person, over the years `as_member`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.award import income_within_limits
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import filled_up, has_reached, sums_before
from kpension.benefits.whole.course import Course
from kpension.panel.details import NEVER, DetailedCareers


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
