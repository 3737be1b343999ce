"""The survivor pension that each member's death leaves to their spouse (Act arts. 56 and 72-74)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.whole.by_year import accumulate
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
    """Year by member, if the spouse is alive. Won allow for the chance."""

    # Of dying in each year and leaving a pension.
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
        return accumulate(self.deaths.copy())

    @cached_property
    def beside_chance(self) -> Floats:
        """That they draw it beside their own."""
        return self.own_is_due * self.chance - self.instead_chance


def survivors_of(course: Course, records: Records) -> Survivors:
    """The sum over the years in which the member may have died, while married.

    The spouse draws it whole until their own pension is due. They then choose once between the two,
    under the law of that year or of the death, whichever is later.
    """
    size, leaves_one = _left_in_each_year(course, records)
    is_better = _is_better_than_own(course, size)
    deaths = course.dying * course.widowing
    deaths *= leaves_one
    own_is_due = course.spouse_drawing

    instead_chance = accumulate(deaths * is_better)
    instead_chance *= own_is_due
    forgone_won = instead_chance * course.spouses.people.size
    forgone_won *= course.index

    size *= deaths
    cut_size = accumulate(size * ~is_better)
    cut_size *= own_is_due
    years = course.years[:, None]
    kept_index = beside_own_pension(course.basis.law, years, survivor_pension=course.index)
    beside_won = cut_size * kept_index
    won = accumulate(size)
    won -= cut_size
    won *= course.index
    won += beside_won
    return Survivors(deaths, own_is_due, won, instead_chance, forgone_won, beside_won)


def _left_in_each_year(course: Course, records: Records) -> tuple[Floats, Booleans]:
    """The size of the pension that a death leaves, and whether it leaves one.

    A member's needs cover, and a pensioner's does not.
    """
    pensions = course.pensions
    member, pensioner = course.as_member, slice(course.as_pensioner.start, None)
    size = np.zeros(course.alive.shape)
    size[pensioner] = survivor_pension(
        course.law(pensioner),
        course.years[pensioner, None],
        basic_amount=pensions.basic_size,
        insured_years=course.batch.service.total_years,
        old_age_pension=pensions.survivor_limit,
    )
    of_member = survivor_pension(
        course.law(member),
        course.years[member, None],
        basic_amount=records.basic_size,
        insured_years=records.insured_years,
    )
    within_cap = monthly_payment(of_member, cap=records.cap_size)
    np.copyto(size[member], within_cap, where=records.is_member)

    leaves_one = course.pensioners_from(course.last_member_year + 1)
    leaves_one[member] |= records.is_covered
    return size, leaves_one


def _is_better_than_own(course: Course, size: Floats) -> Booleans:
    spouse = course.spouses.people
    law = Steady(course.basis.law, since=int(spouse.first_payment_year.min()))
    years = spouse.first_payment_year
    if law.changes("survivor_share_kept"):
        years = np.maximum(course.years[:, None], years)
    return gives_up_own_pension(law, years, survivor_pension=size, own_pension=spouse.size)
