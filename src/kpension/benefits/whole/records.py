"""Each member's record as it stands at each age, on which a disability or a death is judged.

Arrays are age by person, over the ages `as_member`. An event at an age falls before that year's
contribution, so the record is what was paid at the ages before.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.award import income_within_limits, size_of_an_a_value
from kpension.benefits.whole.ages import from_careers, has_reached, sums_before
from kpension.benefits.whole.course import Course
from kpension.law.national.b_value import b_value
from kpension.law.national.cap import benefit_cap
from kpension.law.national.cover import coverable_months, first_coverable_month, is_covered
from kpension.law.national.old_age import Accrual, accrual_rates, basic_amount, earned_pension
from kpension.panel.details import NEVER, DetailedCareers

# It keeps the mean of an empty record from being 0 / 0, and a sum of twelfths from falling short.
_A_HAIR = 1e-9


@dataclass(frozen=True)
class History:
    """All that was paid at each of the `ages`, including what was refunded before 1999."""

    ages: Integers
    years_paid: Floats
    # Within the limits, as a multiple of the A value.
    income: Floats
    # One value a person.
    refund_age: Integers
    repayment_age: Integers

    @cached_property
    def earnings(self) -> Floats:
        """Years paid times income."""
        return self.years_paid * self.income

    @cached_property
    def has_refunds(self) -> bool:
        """Whether anyone's early spell was refunded."""
        return bool((self.refund_age != NEVER).any())

    @cached_property
    def is_refunded(self) -> Booleans:
        """Whether each one's early spell is off their record."""
        is_repaid = (self.repayment_age != NEVER) & has_reached(self.ages, self.repayment_age + 1)
        was_refunded = (self.refund_age != NEVER) & has_reached(self.ages, self.refund_age)
        return np.asarray(was_refunded & ~is_repaid)

    def on_record(self, by_age: Floats) -> Floats:
        """The sum over the earlier ages, less the refunded ones until they are repaid."""
        before = sums_before(by_age)
        if self.has_refunds:
            before -= self.is_refunded * self._by_the_refund(before)
        return before

    def years_on_record(self, paid_before: Integers) -> Floats:
        """Only those paid before an age, which is given for each age of the event."""
        rows = np.maximum(np.minimum(paid_before, self.ages) - self.ages[0], 0)
        years = self._years_before[rows]
        if self.has_refunds:
            years -= self.is_refunded * np.minimum(years, self._by_the_refund(self._years_before))
        return np.asarray(years)

    @cached_property
    def _years_before(self) -> Floats:
        return sums_before(self.years_paid)

    def _by_the_refund(self, before: Floats) -> Floats:
        rows = np.maximum(self.refund_age - self.ages[0], 0)
        return np.asarray(before[rows, np.arange(len(rows))])


@dataclass(frozen=True)
class Records:
    """What an event at each age would earn."""

    insured_years: Floats
    # False once the pension is awarded, or the record refunded.
    is_member: Booleans
    is_covered: Booleans
    basic_size: Floats
    cap_size: Floats


def history_of(course: Course) -> History:
    """Careers without details have no refund."""
    cohort = course.cohort
    careers = cohort.careers
    ages = course.ages[course.as_member]
    years_paid = cohort.service.years_paid
    refund_age = repayment_age = np.full(len(careers), NEVER)
    if isinstance(careers, DetailedCareers):
        refund_age, repayment_age = careers.refund_age, careers.repayment_age
        lost_before = np.where(repayment_age == NEVER, refund_age, NEVER)
        if lost_before.any():
            years_paid = years_paid + careers.density * (cohort.ages < lost_before[:, None])

    [income] = income_within_limits(course.basis.alone, cohort)
    return History(
        ages=ages,
        years_paid=from_careers(years_paid, len(ages)),
        income=from_careers(income, len(ages)),
        refund_age=refund_age,
        repayment_age=repayment_age,
    )


def records_of(course: Course, history: History) -> Records:
    """The basic amount is that of an award in the year of the event, without credits."""
    law = course.law(course.as_member)
    years = course.years[course.as_member, None]
    insured_years = history.years_on_record(history.ages)
    some_years = np.maximum(insured_years, _A_HAIR)
    mean_income = b_value(
        law, years, paid_years=some_years, revalued_earnings=history.on_record(history.earnings)
    )
    earned = earned_pension(
        _accrued(course, history, insured_years), a_value=1.0, b_value=mean_income
    )
    basic = basic_amount(law, years, earned=earned, insured_years=some_years)

    is_member = ~has_reached(history.ages, course.pensions.last_member_age + 1)
    has_cover = is_member & (insured_years > _A_HAIR) & _has_cover(course, history, insured_years)
    cap = _caps(course, history, mean_income, may_bind=has_cover & (basic > mean_income))
    of_an_a_value = size_of_an_a_value(course.basis.alone, years.ravel()).T
    basic *= of_an_a_value
    cap *= of_an_a_value
    return Records(insured_years, is_member, has_cover, basic, cap)


def _accrued(course: Course, history: History, insured_years: Floats) -> Accrual:
    """The accrual rates summed over the years on record."""
    rates = accrual_rates(course.law(course.as_member), course.years[course.as_member, None])

    def summed(rate: Floats) -> Floats:
        return history.on_record(history.years_paid * rate) if rate.ndim else insured_years * rate

    on_a = summed(rates.on_a)
    return Accrual(on_a, on_a if np.array_equal(rates.on_a, rates.on_b) else summed(rates.on_b))


def _has_cover(course: Course, history: History, insured_years: Floats) -> Booleans:
    """Everyone is taken to be born in January, and an event to end the December before its year."""
    law, born = course.law(course.as_member), course.cohort.birth_year
    years = course.years[course.as_member, None]
    recent_years = (law.at("cover_recent_period", years.ravel()) // 12).astype(np.int64)
    first_month = first_coverable_month(law, years, birth_month=12 * born)
    first_age = (first_month.ravel() // 12).astype(np.int64) - born

    months = 12 * insured_years + _A_HAIR
    return is_covered(
        law,
        years,
        paid_months=months,
        recent_paid_months=months - 12 * history.years_on_record(history.ages - recent_years),
        coverable_months=coverable_months(
            event_month=12.0 * years - 1,
            first_month=first_month,
            paid_earlier=12 * history.years_on_record(first_age),
        ),
    )


def _caps(course: Course, history: History, mean_income: Floats, may_bind: Booleans) -> Floats:
    """The cap is never under the mean income, so it is worked out only where it may bind."""
    if not course.basis.law.statutory_limits:
        return np.full(mean_income.shape, np.inf)
    rows, people = np.divmod(np.flatnonzero(may_bind), may_bind.shape[1])
    first_age = history.refund_age[people] * history.is_refunded[rows, people]
    is_on_record = (history.ages >= first_age[:, None]) & (history.ages < history.ages[rows, None])
    caps = mean_income.copy()
    caps[rows, people] = benefit_cap(
        course.basis.law,
        course.years[rows],
        years_paid=history.years_paid.T[people] * is_on_record,
        income=history.income.T[people],
    )
    return caps
