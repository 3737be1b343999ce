"""The old-age pension in payment: its earnings test, its allowance, and its split on divorce."""

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.basis import FIRST_COHORT
from kpension.benefits.whole.course import Course
from kpension.law.national.divorce import split_share
from kpension.law.national.earnings_test import earnings_cut
from kpension.panel.people import CAREER_AGES
from kpension.population.figures import joined


def old_age_pension(course: Course) -> Floats:
    """Won a year without allowances, person by age, if they are alive and not disabled."""
    index = course.yearly(readings.pension_index)
    won = course.drawing * course.pensions.size[:, None] * index
    tested = _tested_ages(course)
    won[:, tested] -= _expected_cut(course, won[:, tested], tested)
    return np.asarray(won * course.yearly(readings.share_paid))


def with_dependent_spouse(course: Course) -> Floats:
    """The chance of a living spouse who draws no old-age pension (Act art. 52)."""
    return course.married * course.spouse_alive * (1 - course.spouse_drawing)


def split_on_divorce(course: Course) -> tuple[Floats, Floats]:
    """The chance that a former spouse takes a share of the pension, and that share.

    Both are person by age, if the two are alive. An assumed spouse takes none, since they are not
    among the people counted.
    """
    basis, cohort, spouse = course.basis, course.cohort, course.spouses.people
    marriage = ASSUMED.marriage
    younger = np.maximum(cohort.birth_year, spouse.birth_year)
    younger_age = cohort.years - younger[:, None]
    is_married = (younger_age >= marriage.wedding_age) & (younger_age < marriage.divorce_age)
    share = split_share(
        basis.law,
        course.years,
        married_years=(cohort.service.years_paid * is_married).sum(axis=1, keepdims=True),
        paid_years=np.maximum(cohort.service.total_years[:, None], 1e-9),
    )
    of_age_in = spouse.birth_year + basis.law.at("pension_age", spouse.birth_year)
    is_due = course.drawing & (course.years >= of_age_in[:, None]) & (share > 0)
    divorced = basis.rows_of(basis.divorced, younger - FIRST_COHORT, course.years)
    has_own_spouse = course.spouses.chance * (not course.spouses.are_assumed)
    return divorced * is_due * has_own_spouse[:, None], share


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
    monthly_earnings = income[:, None] * course.basis.yearly(readings.a_value, years)
    cut = earnings_cut(
        course.basis.law,
        years,
        pension=won / 12,
        over_a_value=monthly_earnings - course.basis.yearly(readings.a_value, years - 1),
    )
    return np.asarray(12 * cut * joined(ASSUMED.work.still_earning, course.ages[tested]))
