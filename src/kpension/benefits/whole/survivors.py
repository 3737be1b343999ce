"""The survivor pension that each member's death leaves to their spouse (Act arts. 56 and 72-74)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.whole.by_year import accumulate
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.records import Records
from kpension.law.national.survivor import (
    beside_own_pension,
    gives_up_own_pension,
    survivor_pension,
)
from kpension.law.statute import Steady


@dataclass(frozen=True)
class Deaths:
    """Year by member: the chance of dying in each year, and leaving a spouse with a pension."""

    course: Course
    # Over the years `as_member`.
    early: Floats
    # Over the years after those, for someone who has a pension.
    late: Floats

    def so_far(self, early: Floats | Booleans | float, late: Floats | Booleans | float) -> Flow:
        """The sum, over the years up to each, of the chance of death times what it then leaves.

        What a `late` death leaves has one value a person, unless the law changes in those years.
        """
        course = self.course
        earlier = Flow.staying(accumulate(self.early * early), len(course.years))
        if np.ndim(late) == 2:
            later = Flow.of(accumulate(self.late * late), slice(course.as_member.stop, None))
        else:
            later = self._late_so_far * late
        return earlier + later * course.pensions.has_pension

    @cached_property
    def _late_so_far(self) -> Flow:
        return Flow.of(accumulate(self.late.copy()), slice(self.course.as_member.stop, None))


@dataclass(frozen=True)
class Survivors:
    """By member, if the spouse is alive. Won are a year's, and allow for the chance."""

    deaths: Deaths
    won: Flow
    # The chance that the spouse takes this pension instead of their own, and what they give up.
    instead_chance: Flow
    forgone_won: Flow
    # The part of `won` that is drawn beside their own.
    beside_won: Flow

    @cached_property
    def chance(self) -> Flow:
        """That the spouse draws it."""
        return self.deaths.so_far(1.0, 1.0)

    @cached_property
    def beside_chance(self) -> Flow:
        """That they draw it beside their own."""
        return self.chance * self.deaths.course.spouse_drawing - self.instead_chance


def survivors_of(course: Course, records: Records) -> Survivors:
    """The sum over the years in which the member may have died, while married.

    The spouse draws it whole until their own pension is due. They then choose once between the two,
    under the law of that year or of the death, whichever is later.
    """
    early, late = course.as_member, slice(course.as_member.stop, None)
    deaths = _deaths(course, records)
    early_size = _left_early(course, records)
    late_size = _left_by_a_pensioner(course, late)
    early_is_better = _is_better_than_own(course, early, early_size)
    late_is_better = _is_better_than_own(course, late, late_size)

    whole_size = deaths.so_far(early_size, late_size)
    instead_chance = deaths.so_far(early_is_better, late_is_better) * course.spouse_drawing
    lesser_size = deaths.so_far(early_size * ~early_is_better, late_size * ~late_is_better)
    cut_size = lesser_size * course.spouse_drawing

    years = course.years[:, None]
    kept_index = beside_own_pension(course.basis.law, years, survivor_pension=course.index)
    return Survivors(
        deaths=deaths,
        won=whole_size * course.index - cut_size * (course.index - kept_index),
        instead_chance=instead_chance,
        forgone_won=instead_chance * course.spouses.people.size * course.index,
        beside_won=cut_size * kept_index,
    )


def _deaths(course: Course, records: Records) -> Deaths:
    """A member's needs cover to leave a pension, and a pensioner's does not."""
    marriages = course.marriages
    deaths = marriages.of_each(marriages.widowing)
    deaths *= course.dying(slice(None))
    early, late = np.split(deaths, [course.as_member.stop])
    is_pensioner = course.pensioners_from(course.last_member_year + 1, course.as_member)
    early *= is_pensioner | records.is_covered
    return Deaths(course, early, late)


def _left_by_a_pensioner(course: Course, rows: slice) -> Floats:
    """The size of the pension, by person alone if the law is the same in all those years."""
    first_row = max(rows.start, course.as_pensioner.start)
    return survivor_pension(
        course.law(slice(first_row, None)),
        course.years[rows, None],
        basic_amount=course.pensions.basic_size,
        insured_years=course.batch.service.total_years,
        old_age_pension=course.pensions.survivor_limit,
    )


def _left_early(course: Course, records: Records) -> Floats:
    """Over the years `as_member`: the size that a death leaves, before or after the award."""
    member = course.as_member
    size = survivor_pension(
        course.law(member),
        course.years[member, None],
        basic_amount=records.basic_size,
        insured_years=records.insured_years,
    )
    records.caps.apply_to(size)
    claims = slice(course.as_pensioner.start, None)
    of_pensioners = np.broadcast_to(_left_by_a_pensioner(course, member), size.shape)
    np.copyto(size[claims], of_pensioners[claims], where=~records.is_member[claims])
    return size


def _is_better_than_own(course: Course, rows: slice, size: Floats) -> Booleans:
    spouse = course.spouses.people
    law = Steady(course.basis.law, since=int(spouse.first_payment_year.min()))
    years = spouse.first_payment_year
    if law.changes("survivor_share_kept"):
        years = np.maximum(course.years[rows, None], years)
    return gives_up_own_pension(law, years, survivor_pension=size, own_pension=spouse.size)
