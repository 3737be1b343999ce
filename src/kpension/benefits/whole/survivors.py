"""The survivor pension that each member's death leaves to their spouse (Act arts. 56 and 72-74)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.records import Records
from kpension.law.national.cap import monthly_payment
from kpension.law.national.survivor import (
    beside_own_pension,
    gives_up_own_pension,
    survivor_pension,
)
from kpension.law.statute import Steady


@dataclass(frozen=True)
class Survivors:
    """Member by age, if the spouse is alive. Won are a year's, and allow for the chance."""

    # Of dying at each age and leaving a pension.
    deaths: Floats
    # That the spouse's own old-age pension is due.
    own_is_due: Floats
    won: Floats
    # The chance that the spouse takes this pension instead of that one, and what they give up.
    instead_chance: Floats
    forgone_won: Floats
    # The part of `won` that is drawn beside their own.
    beside_won: Floats

    @cached_property
    def chance(self) -> Floats:
        """That the spouse draws it."""
        return np.cumsum(self.deaths, axis=1)

    @cached_property
    def beside_chance(self) -> Floats:
        """That they draw it beside their own."""
        return self.own_is_due * self.chance - self.instead_chance


def survivors_of(course: Course, records: Records) -> Survivors:
    """The sum over the ages at which the member may have died, while married.

    The spouse draws it whole until their own pension is due. They then choose once between the two,
    under the law of that year or of the death, whichever is later.
    """
    size, leaves_one = _left_at_each_age(course, records)
    is_better = _is_better_than_own(course, size)
    deaths = course.dying * course.widowing * leaves_one
    sizes = deaths * size
    own_is_due = course.spouse_drawing

    whole_size = np.cumsum(sizes, axis=1)
    cut_size = own_is_due * np.cumsum(sizes * ~is_better, axis=1)
    kept_index = beside_own_pension(course.basis.law, course.years, survivor_pension=course.index)
    beside_won = cut_size * kept_index
    instead_chance = own_is_due * np.cumsum(deaths * is_better, axis=1)
    return Survivors(
        deaths=deaths,
        own_is_due=own_is_due,
        won=(whole_size - cut_size) * course.index + beside_won,
        instead_chance=instead_chance,
        forgone_won=instead_chance * np.outer(course.spouses.people.size, course.index),
        beside_won=beside_won,
    )


def _left_at_each_age(course: Course, records: Records) -> tuple[Floats, Booleans]:
    """The size of the pension that a death leaves, and whether it leaves one.

    A member's needs cover, and a pensioner's does not.
    """
    law = course.basis.law
    pensions = course.pensions
    member, pensioner = course.as_member, course.as_pensioner
    leaves_one = pensions.has_pension[:, None] & (course.ages > pensions.last_member_age[:, None])
    size = np.zeros(leaves_one.shape)
    size[:, pensioner] = leaves_one[:, pensioner] * survivor_pension(
        Steady(law),
        course.years[pensioner],
        basic_amount=pensions.basic_size[:, None],
        insured_years=course.cohort.service.total_years[:, None],
        old_age_pension=pensions.survivor_limit[:, None],
    )
    of_member = survivor_pension(
        law,
        course.years[member],
        basic_amount=records.basic_size,
        insured_years=records.insured_years,
    )
    size[:, member] += records.is_covered * monthly_payment(of_member, cap=records.cap_size)
    leaves_one[:, member] |= records.is_covered
    return size, leaves_one


def _is_better_than_own(course: Course, size: Floats) -> Booleans:
    spouse = course.spouses.people
    law = course.basis.law
    has_changed = len(law.schedules["survivor_share_kept"].steps) > 1
    years = (
        np.maximum(course.years, spouse.first_payment_year[:, None])
        if has_changed
        else course.years
    )
    return gives_up_own_pension(law, years, survivor_pension=size, own_pension=spouse.size[:, None])
