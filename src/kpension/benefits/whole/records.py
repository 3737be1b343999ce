"""Each member's record as it stands in each year, on which a disability or a death is judged.

Arrays are year by person, over the years `as_member`. An event falls before its year's
contribution, so the record is what was paid in the years before.
"""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.award import size_of_an_a_value
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.caps import Caps, caps_of, highest_pension
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.cover import cover_of
from kpension.benefits.whole.history import History
from kpension.law.national.b_value import b_value
from kpension.law.national.old_age import Accrual, accrual_rates, basic_amount, earned_pension

# It keeps the mean of an empty record from being 0 / 0.
_A_HAIR = 1e-9


@dataclass(frozen=True)
class Records:
    """What an event in each year would earn."""

    insured_years: Floats
    # False once the pension is awarded, or the record refunded.
    is_member: Booleans
    is_covered: Booleans
    basic_size: Floats
    caps: Caps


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
    has_cover = is_member & cover_of(course, history, insured_years)
    # The cap is never under the mean income.
    may_bind = has_cover & (highest_pension(course, basic) > mean_income)
    of_an_a_value = size_of_an_a_value(course.basis.alone, years.ravel()).T
    caps = caps_of(course, history, may_bind=may_bind, of_an_a_value=of_an_a_value)
    basic *= of_an_a_value
    return Records(insured_years, is_member, has_cover, basic, caps)


def _accrued(course: Course, history: History, insured_years: Floats) -> Accrual:
    """The accrual rates summed over the years on record."""
    rates = accrual_rates(course.law(course.as_member), course.years[course.as_member, None])

    def summed(rate: Floats) -> Floats:
        return history.on_record(history.years_paid * rate) if rate.ndim else insured_years * rate

    on_a = summed(rates.on_a)
    return Accrual(on_a, on_a if np.array_equal(rates.on_a, rates.on_b) else summed(rates.on_b))
