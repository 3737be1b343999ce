"""The old-age pension in payment: its earnings test, its allowance, and its split on divorce."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import NOTHING, Flow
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


def old_age_pension(course: Course) -> Flow:
    """Won a year without allowances, if they are alive and not disabled."""
    index = course.yearly(readings.pension_index)
    won = course.drawing * index * course.pensions.size - _cut_for_earnings(course, index)
    return won * course.yearly(readings.share_paid)


def with_dependent_spouse(course: Course) -> Flow:
    """The chance of a living spouse who draws no old-age pension (Act art. 52)."""
    marriages, spouse = course.marriages, course.spouses.people
    chance = marriages.of_each(marriages.with_spouse[course.own_life])
    years = course.years[course.own_life][course.spouse_claims]
    is_drawing = spouse.drawing_chance(years)
    chance[course.spouse_claims] *= np.subtract(1, is_drawing, out=is_drawing)
    return Flow.of(chance)


def split_on_divorce(course: Course) -> Split:
    """An assumed spouse takes none, since they are not among the people counted."""
    law, batch, spouse = course.basis.law, course.batch, course.spouses.people
    marriage = ASSUMED.marriage
    younger = np.maximum(batch.birth_year, spouse.birth_year)
    has_wed = has_reached(batch.years, younger + marriage.wedding_age)
    is_married = has_wed & ~has_reached(batch.years, younger + marriage.divorce_age)

    spouse_of_age = spouse.birth_year + law.at("pension_age", spouse.birth_year).astype(np.int64)
    first_year = np.maximum(course.people.first_payment_year, spouse_of_age)
    first_year = np.maximum(first_year, law.schedules["split_share"].first_year)
    share = split_share(
        law,
        first_year,
        married_years=(batch.service.years_paid.T * is_married).sum(axis=0),
        paid_years=np.maximum(batch.service.total_years, 1e-9),
    )
    has_own_spouse = course.spouses.chance * (not course.spouses.are_assumed)
    may_split = has_own_spouse * course.pensions.has_pension * (share > 0)
    return Split(may_split * joined(marriage.divorcing, younger), share, first_year)


def _cut_for_earnings(course: Course, index: Floats) -> Flow:
    """The won to expect to lose in the five years from the pension age (Act art. 63-2).

    Some who paid at 59 still have that income. Those who claimed early have stopped work.
    """
    basis, batch = course.basis, course.batch
    pension_age = basis.law.at("pension_age", batch.birth_years).astype(np.int64)
    tested_years = basis.law.at("earnings_test_years", batch.birth_years + pension_age)
    is_tested = (course.ages >= pension_age) & (course.ages < pension_age + tested_years)
    tested_rows = np.flatnonzero(is_tested.any(axis=1))
    if not len(tested_rows):
        return NOTHING
    rows = slice(int(tested_rows[0]), int(tested_rows[-1]) + 1)
    years = course.years[rows]

    at_59 = np.arange(len(batch.quintile)), batch.birth_year + CAREER_AGES[-1] - batch.years[0]
    works_on = (batch.service.years_paid[at_59] > 0) & (course.pensions.years_late >= 0)
    income = ASSUMED.work.after_deductions * batch.service.income[0][at_59] * works_on
    monthly_earnings = np.outer(basis.yearly(readings.wage_level, years), income)
    over_a_value = monthly_earnings - basis.yearly(readings.a_value, years - 1)[:, None]

    # Nothing is cut from an income under the A value, and most are.
    people = np.flatnonzero((over_a_value > 0).any(axis=0))
    is_drawing = has_reached(years, course.people.first_payment_year[people])
    monthly_cut = earnings_cut(
        course.law(rows),
        years[:, None],
        pension=index[rows] * course.pensions.size[people] * is_drawing / 12,
        over_a_value=over_a_value[:, people],
    )
    still_earning = _STILL_EARNING.joined(course.ages[rows]) * is_tested[rows]
    cut = np.zeros(over_a_value.shape)
    cut[:, people] = 12 * monthly_cut * still_earning[:, batch.place[people]]
    return Flow.of(cut, rows)
