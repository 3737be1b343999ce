"""The survivor pension that each member's death leaves to their spouse (Act arts. 56 and 72-74)."""

from dataclasses import dataclass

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


@dataclass(frozen=True)
class Survivors:
    """Member by age, if the spouse is alive. Won are a year's, and allow for the chance."""

    chance: Floats
    won: Floats
    # The part of those in which the spouse would have an old-age pension, but takes this instead.
    instead_chance: Floats
    instead_won: Floats
    # The part in which they draw it beside their own.
    beside_chance: Floats
    beside_won: Floats
    # The old-age pension that is given up.
    forgone_won: Floats


def survivors_of(course: Course, records: Records) -> Survivors:
    """The sum over the ages at which the member may have died, while married.

    The spouse draws it whole until their own pension is due. They then choose once between the two,
    under the law of that year or of the death, whichever is later.
    """
    spouse = course.spouses.people
    size, leaves_one = _left_at_each_age(course, records)
    deaths = course.dying * course.widowing * leaves_one
    sizes = deaths * size
    is_better = _is_better_than_own(course, size)

    chance = np.cumsum(deaths, axis=1)
    whole_won = np.cumsum(sizes, axis=1) * course.index
    drawing = course.spouse_drawing
    instead_chance = drawing * np.cumsum(deaths * is_better, axis=1)
    instead_won = drawing * np.cumsum(sizes * is_better, axis=1) * course.index

    before_the_cut = drawing * whole_won - instead_won
    beside_won = beside_own_pension(course.basis.law, course.years, survivor_pension=before_the_cut)
    return Survivors(
        chance=chance,
        won=whole_won - before_the_cut + beside_won,
        instead_chance=instead_chance,
        instead_won=instead_won,
        beside_chance=drawing * chance - instead_chance,
        beside_won=beside_won,
        forgone_won=instead_chance * spouse.size[:, None] * course.index,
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
        law,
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
    claim_year = spouse.first_payment_year[:, None]

    def when_chosen_in(year: np.ndarray) -> Booleans:
        return gives_up_own_pension(
            course.basis.law, year, survivor_pension=size, own_pension=spouse.size[:, None]
        )

    if len(course.basis.law.schedules["survivor_share_kept"].steps) == 1:
        return when_chosen_in(course.years)
    return when_chosen_in(np.maximum(course.years, claim_year))
