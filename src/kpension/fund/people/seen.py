"""Everyone in some careers, as they are in the middle of some years."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.basis import FIRST_COHORT
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.society import Society
from kpension.fund.people.draws import BasicDraws, Draws, basic_draws_of, draws_of
from kpension.fund.people.states import States, states_of
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.streaming.computing import on_workers
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Seen:
    """All three have the same people in the same order. The dead are there if a spouse may live."""

    states: States
    draws: Draws
    basic: BasicDraws

    @classmethod
    def joined(cls, pieces: list[Self]) -> Self:
        """One after another."""
        return cls(
            States.joined([piece.states for piece in pieces]),
            Draws.joined([piece.draws for piece in pieces]),
            BasicDraws.joined([piece.basic for piece in pieces]),
        )


def seen_in(
    careers: Careers, scenario: Scenario, years: Integers, draw_years: Integers
) -> Seen | None:
    """The states in these rising years, and the draws in some of them. None if nobody is alive."""
    cohorts = Cohorts.of(careers)
    last_year = int(years[-1])
    society = Society(careers, scenario, last_year)
    factors = np.ones(society.basis.alive.shape)
    work = partial(
        _of_part,
        cohorts=cohorts,
        society=society,
        factors=society.headcounts(last_year) if careers.all_of_korea else factors,
        years=years,
        draw_years=draw_years,
    )
    by_part = on_workers(work, careers.parts.merged(), "Counting")
    pieces = [seen for part in by_part for seen in part]
    return Seen.joined(pieces) if pieces else None


def _of_part(
    part: CareerPart,
    cohorts: Cohorts,
    society: Society,
    factors: Floats,
    years: Integers,
    draw_years: Integers,
) -> list[Seen]:
    def course_of(cohort: Cohort) -> Course:
        return Course.of(society, cohort, int(years[-1]))

    courses = map(course_of, cohorts.within(part, range(FIRST_COHORT, years[-1] + 1)))
    return [
        Seen(
            states_of(course, factors, years),
            draws_of(course, draw_years),
            basic_draws_of(course, draw_years),
        )
        for course in courses
        if course.years[-1] >= years[0]
    ]
