"""Everyone in some careers, as they are in the middle of some years."""

from dataclasses import dataclass
from functools import partial
from typing import Self

from kpension.arrays import Floats, Integers
from kpension.benefits.whole.course import Course
from kpension.fund.people.draws import BasicDraws, Draws, basic_draws_of, draws_of
from kpension.fund.people.passes import each_batch
from kpension.fund.people.states import States, states_of
from kpension.panel.careers import Careers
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
    last_year = int(years[-1])
    work = partial(_seen, years=years, draw_years=draw_years)
    of_batches = each_batch(
        careers, scenario, work, last_cohort=last_year, last_year=last_year, label="Counting"
    )
    pieces = [seen for seen in of_batches if seen]
    return Seen.joined(pieces) if pieces else None


def _seen(course: Course, factors: Floats, years: Integers, draw_years: Integers) -> Seen | None:
    if course.years[-1] < years[0]:
        return None
    return Seen(
        states_of(course, factors, years),
        draws_of(course, draw_years),
        basic_draws_of(course, draw_years),
    )
