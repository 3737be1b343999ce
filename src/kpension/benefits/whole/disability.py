"""Disability benefits (Act arts. 56, 67 and 68). A disability leaves the career as it is."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.records import Records
from kpension.law.national.cap import monthly_payment
from kpension.law.national.disability import (
    PENSION_GRADES,
    begins_in_time,
    disability_lump_sum,
    disability_pension,
)
from kpension.population.ages import AGES
from kpension.population.figures import joined
from kpension.population.risks import RISKS

_LUMP_SUM_GRADE = 4
# Past the oldest age that is published, the incidence stays at that age's.
_BY_SEX_AND_AGE = RISKS.disability.grown(np.minimum(AGES, max(RISKS.disability.male)))
# Grade 1 can equal the old-age pension, and rounding must not settle the tie.
_CLEARLY_MORE = 1 + 1e-9


@dataclass(frozen=True)
class Disability:
    """Person by age, if they are alive. Won are a year's, and allow for the chance."""

    chance: Floats
    # Without allowances.
    won: Floats
    # Over the ages `as_member`.
    lump_sums: Floats


def disability_of(course: Course, records: Records) -> Disability:
    """Each year a share of those who are covered become disabled, and a share of pensions end.

        chance(t) = sum over ages d <= t of cases(d) * (1 - ending) ^ (t - d)

    From the first old-age payment, they keep the disability pension only if it is the larger.
    """
    law = course.basis.law
    assumed = ASSUMED.disability
    member = course.as_member
    years = course.years[member]
    lasting = (1 - assumed.ending) ** (course.ages - course.ages[0])
    cases = _incidence(course) * records.is_covered
    # As if each had begun at 18, so that one factor by age then serves for all.
    backdated = cases / lasting[member]

    mean_size = np.zeros(cases.shape)
    kept_chance, kept_size = np.zeros((2, len(cases), 1))
    for grade in PENSION_GRADES:
        size = disability_pension(law, years, grade=grade, basic_amount=records.basic_size)
        size = monthly_payment(size, cap=records.cap_size)
        share = assumed.share_by_grade[grade]
        mean_size += share * size
        keeping = backdated * (size > course.pensions.size[:, None] * _CLEARLY_MORE)
        kept_chance[:, 0] += share * keeping.sum(axis=1)
        kept_size[:, 0] += share * np.einsum("pa,pa->p", keeping, size)

    has_chosen = course.drawing
    with_pension = sum(assumed.share_by_grade[grade] for grade in PENSION_GRADES)

    def in_payment(awards: Floats, kept: Floats) -> Floats:
        so_far = np.cumsum(awards, axis=1)
        before_choosing = np.empty(course.alive.shape)
        before_choosing[:, member] = so_far
        before_choosing[:, member.stop :] = so_far[:, -1:]
        return np.where(has_chosen, kept, before_choosing)

    lump_sum = disability_lump_sum(law, years, yearly_basic_amount=records.basic_size)
    lump_share = assumed.share_by_grade[_LUMP_SUM_GRADE] * course.yearly(readings.paid_index)
    return Disability(
        chance=in_payment(with_pension * backdated, kept_chance) * lasting,
        won=in_payment(backdated * mean_size, kept_size) * (lasting * course.index),
        lump_sums=cases * lump_sum * lump_share[member],
    )


def _incidence(course: Course) -> Floats:
    """Person by age."""
    ages = course.ages[course.as_member]
    birth_month = 12 * course.cohort.birth_year
    is_in_time = begins_in_time(
        course.basis.law, birth_month=birth_month, event_month=birth_month + 12 * ages
    )
    level = joined(ASSUMED.disability.level, course.years[course.as_member])
    by_sex = _BY_SEX_AND_AGE[:, ages] * level * is_in_time
    by_income = np.array(ASSUMED.disability.by_quintile)[course.people.quintile - 1, None]
    return np.asarray(by_sex[course.people.female.astype(np.int64)] * by_income)
