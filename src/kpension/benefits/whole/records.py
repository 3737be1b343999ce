"""Each member's record as it stands at each age, on which a disability or a death is judged.

Arrays are person by age, over the ages `as_member`. An event at an age falls before that year's
contribution, so the record is what was paid at the ages before.
"""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.award import size_of_an_a_value, within_income_limits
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
    """All that was paid at the careers' ages, including what was refunded before 1999."""

    years_paid: Floats
    # Within the limits, as a multiple of the A value.
    income: Floats
    # One value a person.
    refund_age: Integers
    repayment_age: Integers
    # The ages at which the record is wanted.
    ages: Integers

    def on_record(self, by_age: Floats) -> Floats:
        """The sum over the earlier ages, less the refunded ones until they are repaid."""
        before = np.zeros((len(by_age), len(self.ages)))
        paid_ages = min(by_age.shape[1], len(self.ages) - 1)
        np.cumsum(by_age[:, :paid_ages], axis=1, out=before[:, 1 : paid_ages + 1])
        before[:, paid_ages + 1 :] = before[:, paid_ages, None]

        rows = np.flatnonzero((self.refund_age != NEVER) & (self.refund_age < self.ages[-1]))
        if len(rows):
            refunded = before[rows, self.refund_age[rows] - self.ages[0]]
            before[rows] -= refunded[:, None] * self.is_refunded(rows[:, None], self.ages)
        return before

    def within(self, counts: Booleans) -> Floats:
        """The years on record that were paid at the ages which count: age paid by age of event."""
        paid_ages = self.ages[0] + np.arange(len(counts))
        counted = (counts & (paid_ages[:, None] < self.ages)).astype(float)
        years = self.years_paid @ counted
        rows = np.flatnonzero(self.refund_age != NEVER)
        early_spell = self.years_paid[rows] * (paid_ages < self.refund_age[rows, None])
        years[rows] -= (early_spell @ counted) * self.is_refunded(rows[:, None], self.ages)
        return np.asarray(years)

    def is_refunded(self, rows: Integers, ages: Integers) -> Booleans:
        """Whether these people's early spell is off their record at these ages."""
        repayment_age = self.repayment_age[rows]
        is_repaid = (repayment_age != NEVER) & (repayment_age < ages)
        return np.asarray((self.refund_age[rows] <= ages) & ~is_repaid)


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
    years_paid = cohort.service.years_paid
    [income] = within_income_limits(course.basis.alone, cohort).income
    ages = course.ages[course.as_member]
    if not isinstance(careers, DetailedCareers):
        never = np.full(len(careers), NEVER)
        return History(years_paid, income, never, never, ages)

    lost_before = np.where(careers.repayment_age == NEVER, careers.refund_age, NEVER)
    if lost_before.any():
        years_paid = years_paid + careers.density * (cohort.ages < lost_before[:, None])
    return History(years_paid, income, careers.refund_age, careers.repayment_age, ages)


def records_of(course: Course, history: History) -> Records:
    """The basic amount is that of an award in the year of the event, without credits."""
    law = course.basis.law
    years = course.years[course.as_member]
    rates = accrual_rates(law, course.cohort.years)
    insured_years = history.on_record(history.years_paid)
    some_years = np.maximum(insured_years, _A_HAIR)
    mean_income = b_value(
        law,
        years,
        paid_years=some_years,
        revalued_earnings=history.on_record(history.years_paid * history.income),
    )
    accrued = Accrual(
        on_a=history.on_record(history.years_paid * rates.on_a),
        on_b=history.on_record(history.years_paid * rates.on_b),
    )
    earned = earned_pension(accrued, a_value=1.0, b_value=mean_income)
    basic = basic_amount(law, years, earned=earned, insured_years=some_years)

    is_member = history.ages <= course.pensions.last_member_age[:, None]
    has_cover = is_member & (insured_years > _A_HAIR) & _has_cover(course, history, insured_years)
    [of_an_a_value] = size_of_an_a_value(course.basis.alone, years)
    cap = _caps(course, history, mean_income, may_bind=has_cover & (basic > mean_income))
    return Records(insured_years, is_member, has_cover, basic * of_an_a_value, cap * of_an_a_value)


def _has_cover(course: Course, history: History, insured_years: Floats) -> Booleans:
    """Everyone is taken to be born in January, and an event to end the December before its year."""
    law = course.basis.law
    years = course.years[course.as_member]
    months = 12 * insured_years + _A_HAIR

    recent_years = (law.at("cover_recent_period", years) // 12).astype(np.int64)
    first_month = first_coverable_month(law, years, birth_month=12 * course.cohort.birth_year)
    paid_in = course.cohort.years[:, None]
    is_recent = paid_in >= years - recent_years
    is_earlier = paid_in < first_month // 12
    return is_covered(
        law,
        years,
        paid_months=months,
        recent_paid_months=12 * history.within(is_recent) + _A_HAIR,
        coverable_months=coverable_months(
            event_month=12.0 * years - 1,
            first_month=first_month,
            paid_earlier=12 * history.within(is_earlier),
        ),
    )


def _caps(course: Course, history: History, mean_income: Floats, may_bind: Booleans) -> Floats:
    """The cap is never under the mean income, so it is worked out only where it may bind."""
    if not course.basis.alone.undated(readings.statutory_limits).all():
        return np.full(mean_income.shape, np.inf)
    rows, columns = np.nonzero(may_bind)
    event_age = history.ages[columns, None]
    paid_ages = course.cohort.ages
    is_off_record = history.is_refunded(rows[:, None], event_age) & (
        paid_ages < history.refund_age[rows, None]
    )
    caps = mean_income.copy()
    caps[rows, columns] = benefit_cap(
        course.basis.law,
        course.years[columns],
        years_paid=history.years_paid[rows] * ((paid_ages < event_age) & ~is_off_record),
        income=history.income[rows],
    )
    return caps
