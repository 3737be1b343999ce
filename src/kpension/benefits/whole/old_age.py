"""The old-age pension in payment: its earnings test, its allowance, and its split on divorce."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.course import Course
from kpension.law.national.divorce import split_share
from kpension.law.national.earnings_test import earnings_cut
from kpension.law.schedule import Schedule
from kpension.panel.people import CAREER_AGES
from kpension.population.figures import joined

_STILL_EARNING = Schedule.of(ASSUMED.work.still_earning)


@dataclass(frozen=True)
class Split:
    """One value a person: from a year on, a former spouse may take a share of their pension."""

    chance: Floats
    share: Floats
    first_year: Integers


def old_age_pension(course: Course) -> Floats:
    """Won a year without allowances, if they are alive and not disabled, `as_pensioner`."""
    won = course.yearly(readings.pension_index, course.as_pensioner) * course.pensions.size
    won *= course.drawing
    _cut_for_earnings(course, won)
    won *= course.yearly(readings.share_paid, course.as_pensioner)
    return won


def with_dependent_spouse(course: Course) -> Floats:
    """The chance of a living spouse who draws no old-age pension (Act art. 52)."""
    chance = 1 - course.spouse_drawing
    chance *= course.with_spouse
    return chance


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


def _cut_for_earnings(course: Course, won: Floats) -> None:
    """Takes the expected cut off the five years from the pension age (Act art. 63-2).

    Some who paid at 59 still have that income. Those who claimed early have stopped work.
    """
    basis, cohort = course.basis, course.cohort
    ages = course.ages[course.as_pensioner]
    pension_age = int(basis.law.at("pension_age", cohort.birth_year))
    tested_years = int(basis.law.at("earnings_test_years", cohort.birth_year + pension_age))
    tested = np.flatnonzero((ages >= pension_age) & (ages < pension_age + tested_years))
    years = cohort.birth_year + ages[tested]

    column = CAREER_AGES[-1] - cohort.ages[0]
    works_on = (cohort.service.years_paid[:, column] > 0) & (course.pensions.years_late >= 0)
    income = ASSUMED.work.after_deductions * cohort.service.income[0, :, column] * works_on
    monthly_earnings = np.outer(basis.yearly(readings.wage_level, years), income)
    cut = earnings_cut(
        course.law(course.as_pensioner),
        years[:, None],
        pension=won[tested] / 12,
        over_a_value=monthly_earnings - basis.yearly(readings.a_value, years - 1)[:, None],
    )
    won[tested] -= 12 * cut * _STILL_EARNING.joined(ages[tested])[:, None]
