"""The old-age pension in payment: its earnings test, its allowance, and its split on divorce."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.course import Course
from kpension.law.national.divorce import split_share
from kpension.law.national.earnings_test import earnings_cut
from kpension.panel.people import CAREER_AGES
from kpension.population.figures import joined


@dataclass(frozen=True)
class Split:
    """One value a person: from a year on, a former spouse may take a share of their pension."""

    chance: Floats
    share: Floats
    first_year: Integers


def old_age_pension(course: Course) -> Floats:
    """Won a year without allowances, person by age, if they are alive and not disabled."""
    index = course.yearly(readings.pension_index)
    share_paid = course.yearly(readings.share_paid)
    won = course.drawing * np.outer(course.pensions.size, course.index)
    tested = _tested_ages(course)
    due = course.drawing[:, tested] * np.outer(course.pensions.size, index[tested])
    won[:, tested] -= _expected_cut(course, due, tested) * share_paid[tested]
    return np.asarray(won)


def with_dependent_spouse(course: Course) -> Floats:
    """The chance of a living spouse who draws no old-age pension (Act art. 52)."""
    return course.married * course.spouse_alive * (1 - course.spouse_drawing)


def split_on_divorce(course: Course) -> Split:
    """An assumed spouse takes none, since they are not among the people counted."""
    law, cohort, spouse = course.basis.law, course.cohort, course.spouses.people
    marriage = ASSUMED.marriage
    younger = np.maximum(cohort.birth_year, spouse.birth_year)
    younger_age = cohort.years - younger[:, None]
    is_married = (younger_age >= marriage.wedding_age) & (younger_age < marriage.divorce_age)

    spouse_of_age = spouse.birth_year + law.at("pension_age", spouse.birth_year).astype(np.int64)
    first_year = np.maximum(course.people.first_payment_year, spouse_of_age)
    first_year = np.maximum(first_year, law.schedules["split_share"].first_year)
    share = split_share(
        law,
        first_year,
        married_years=np.einsum("pa,pa->p", cohort.service.years_paid, is_married),
        paid_years=np.maximum(cohort.service.total_years, 1e-9),
    )
    has_own_spouse = course.spouses.chance * (not course.spouses.are_assumed)
    may_split = has_own_spouse * course.pensions.has_pension * (share > 0)
    return Split(may_split * joined(marriage.divorcing, younger), share, first_year)


def _tested_ages(course: Course) -> slice:
    """The columns of the five years from the pension age (Act art. 63-2)."""
    law, birth_year = course.basis.law, course.cohort.birth_year
    pension_age = int(law.at("pension_age", birth_year))
    years = int(law.at("earnings_test_years", birth_year + pension_age))
    first = pension_age - course.ages[0]
    return slice(first, first + years)


def _expected_cut(course: Course, won: Floats, tested: slice) -> Floats:
    """Some who paid at 59 still have that income. Those who claimed early have stopped work."""
    cohort = course.cohort
    column = CAREER_AGES[-1] - cohort.ages[0]
    works_on = (cohort.service.years_paid[:, column] > 0) & (course.pensions.years_late >= 0)
    income = ASSUMED.work.after_deductions * cohort.service.income[0, :, column] * works_on

    years = course.years[tested]
    monthly_earnings = income[:, None] * course.basis.yearly(readings.wage_level, years)
    cut = earnings_cut(
        course.basis.law,
        years,
        pension=won / 12,
        over_a_value=monthly_earnings - course.basis.yearly(readings.a_value, years - 1),
    )
    return np.asarray(12 * cut * joined(ASSUMED.work.still_earning, course.ages[tested]))
