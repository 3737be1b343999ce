"""Disability benefits (Act arts. 56, 67 and 68). A disability leaves the career as it is."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.by_year import accumulate, of_cohort_and_sex
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.records import Records
from kpension.law.national.disability import (
    PENSION_GRADES,
    begins_in_time,
    disability_lump_sum,
    disability_pension,
)
from kpension.law.schedule import Schedule
from kpension.population.ages import AGES
from kpension.population.risks import RISKS

_LUMP_SUM_GRADE = 4
# Past the oldest age that is published, the incidence stays at that age's.
_BY_AGE_AND_SEX = RISKS.disability.grown(np.minimum(AGES, max(RISKS.disability.male))).T
_BY_QUINTILE = np.array(ASSUMED.disability.by_quintile)
_LEVEL = Schedule.of(ASSUMED.disability.level)
# Grade 1 can equal the old-age pension, and rounding must not settle the tie.
_CLEARLY_MORE = 1 + 1e-9


@dataclass(frozen=True)
class Disability:
    """If they are alive. Won are a year's, and allow for the chance."""

    chance: Flow
    # Without allowances.
    won: Flow
    lump_sums: Flow
    # Once the old-age pension is due, `chance` is this column times this value of each person's.
    lasting: Floats
    kept_chance: Floats

    def unless_kept(self, old_age: Flow) -> Flow:
        """Times the chance that they do not keep a disability pension in its place."""
        return old_age - old_age * self.lasting * self.kept_chance


def disability_of(course: Course, records: Records) -> Disability:
    """Each year a share of those who are covered become disabled, and a share of pensions end.

        chance(t) = sum over years d <= t of cases(d) * (1 - ending) ^ (t - d)

    From the first old-age payment, they keep the disability pension only if it is the larger.
    """
    assumed = ASSUMED.disability
    member = course.as_member
    law, years = course.law(member), course.years[member, None]
    lasting = (1 - assumed.ending) ** (course.years[:, None] - course.years[0])
    # As if each had begun in the first year, so that one factor a year then serves for all.
    backdated = _incidence(course, scale=1 / lasting[member])
    backdated *= records.is_covered

    awarded_size = np.zeros(backdated.shape)
    kept_chance, kept_size = np.zeros((2, len(course.people)))
    size_to_beat = course.pensions.size * _CLEARLY_MORE
    for grade in PENSION_GRADES:
        size = disability_pension(law, years, grade=grade, basic_amount=records.basic_size)
        records.caps.apply_to(size)
        share = assumed.share_by_grade[grade]
        keeping = backdated * (size > size_to_beat)
        kept_chance += share * keeping.sum(axis=0)
        kept_size += share * np.einsum("ap,ap->p", keeping, size)
        size *= share
        awarded_size += size
    awarded_size *= backdated

    with_pension = sum(assumed.share_by_grade[grade] for grade in PENSION_GRADES)
    lump_sums = disability_lump_sum(law, years, yearly_basic_amount=records.basic_size)
    lump_sums *= backdated
    lasting_index = lasting * course.index
    return Disability(
        chance=_in_payment(course, backdated, kept_chance / with_pension)
        * (with_pension * lasting),
        won=_in_payment(course, awarded_size, kept_size) * lasting_index,
        lump_sums=Flow.of(lump_sums) * lasting_index * assumed.share_by_grade[_LUMP_SUM_GRADE],
        lasting=lasting,
        kept_chance=kept_chance,
    )


def _in_payment(course: Course, awards: Floats, kept: Floats) -> Flow:
    """All the `awards` so far, and only what is `kept` of them once the old-age pension is due."""
    so_far = accumulate(awards)
    given_up: Floats = so_far[-1] - kept
    return Flow.staying(so_far, len(course.years)) - course.drawing * given_up


def _incidence(course: Course, scale: Floats) -> Floats:
    """Year by person, times a `scale` by year."""
    years = course.years[course.as_member, None]
    is_in_time = begins_in_time(
        course.basis.law, birth_month=12 * course.batch.birth_years, event_month=12 * years
    )
    level = _LEVEL.joined(years) * scale * is_in_time
    by_sex = _BY_AGE_AND_SEX[course.ages[course.as_member]] * level[..., None]
    incidence = of_cohort_and_sex(by_sex, course.batch.place, course.people.female)
    incidence *= _BY_QUINTILE[course.people.quintile - 1]
    return incidence
