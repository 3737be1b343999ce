"""Drawing the months paid in the years that a register does not show."""

from dataclasses import dataclass
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.panel.dynamic.chance import Chance, Purpose
from kpension.panel.dynamic.lives import Lives, Months
from kpension.panel.dynamic.paying import YEARS_AHEAD, Chain
from kpension.panel.dynamic.record import (
    OUTCOMES,
    Direction,
    Record,
    first_cells,
    states_of,
    usual_months,
)
from kpension.panel.register import UNOBSERVED

# Only for speed. A walk has many short steps, and two threads that walk at once lose time in
# handing Python's interpreter back and forth.
_ONE_WALKER = Lock()


@dataclass(frozen=True)
class Paying:
    """The chains that draw a register's missing years, for each direction that it has them in.

    Its `own` serve at the ages `shown`, which are sex by age, from `first_year` on. The `built_in`
    serve elsewhere. `part_years` has the shares of 1 to 11 months among the years paid in part.
    """

    own: dict[Direction, Chain]
    built_in: dict[Direction, Chain]
    shown: Booleans
    first_year: int
    part_years: Floats


@dataclass(frozen=True)
class _Luck:
    """Age by person. A low `number` pays, and a year paid in part has `part_months`."""

    number: NDArray[np.float32]
    part_months: Months


def whole_months(lives: Lives, paying: Paying, chance: Chance) -> Months:
    """Age by person: as observed, or else drawn, and UNOBSERVED before 1988.

    The years after a person's first payment are drawn forward, and then those before it backward.
    """
    luck = _Luck(
        number=chance.uniform(Purpose.PAYING),
        part_months=chance.choice(Purpose.PART_YEAR, paying.part_years) + np.int8(1),
    )
    is_missing = (lives.months == UNOBSERVED) & lives.from_year(FIRST_YEAR)
    is_shown = paying.shown.T.take(lives.people.female, axis=1)
    is_own = is_shown & lives.from_year(paying.first_year)

    months = lives.months.copy()
    for direction, to_draw in (
        (Direction.FORWARD, is_missing & lives.has_paid),
        (Direction.BACKWARD, is_missing & ~lives.has_paid),
    ):
        sources = ((paying.own, to_draw & is_own), (paying.built_in, to_draw & ~is_own))
        walks = [_Walk(lives, chains[direction], years) for chains, years in sources if years.any()]
        with _ONE_WALKER:
            for age in direction.ages:
                for walk in walks:
                    walk.draw(age, months[age], luck)
                for walk in walks:
                    walk.add(age, months[age])
    return months


class _Walk:
    """One chain's way through the ages, on which it draws the years `to_draw`."""

    def __init__(self, lives: Lives, chain: Chain, to_draw: Booleans) -> None:
        self._record = Record.empty(len(lives))
        self._usual_months = usual_months(lives, chain.usual)
        self._first_cells = first_cells(lives, chain.usual.periods)
        self._lives = lives
        self._chain = chain
        self._to_draw = to_draw
        self._years_to_next = _years_to_next_seen(lives, chain.direction)
        self._is_in_gap = to_draw & (self._years_to_next <= YEARS_AHEAD)

    def add(self, age: int, months: Months) -> None:
        self._record = self._record.a_year_on(months, self._usual_months[age])

    def draw(self, age: int, months: Months, luck: _Luck) -> None:
        """Fills in the `months` of that age."""
        to_draw = self._to_draw[age]
        if not to_draw.any():
            return
        cells = (self._first_cells[age] + self._record.cells).astype(np.int64)
        of_any = self._chain.chance_of_any[age].take(cells)
        of_full = self._chain.chance_of_full[age].take(cells)

        in_gap = np.flatnonzero(self._is_in_gap[age])
        if len(in_gap):
            before = np.array([1 - of_any, of_any - of_full, of_full])[:, in_gap]
            unpaid, part, full = before * self._chance_of_next_seen(age, in_gap)
            of_any[in_gap] = (part + full) / (unpaid + part + full)
            of_full[in_gap] = full / (unpaid + part + full)

        number = luck.number[age]
        drawn = np.maximum(
            luck.part_months[age] * (number < of_any), np.int8(12) * (number < of_full)
        )
        months += (drawn - months) * to_draw

    def _chance_of_next_seen(self, age: int, people: Integers) -> Floats:
        """Of the year that ends each gap, after each outcome of this year, for Bayes' rule."""
        years_ahead = self._years_to_next[age, people].astype(np.int64)
        next_age = age + self._chain.direction.value * years_ahead
        return np.asarray(
            self._chain.chance_ahead[
                years_ahead - 1,
                age,
                self._lives.people.female[people].astype(np.int64),
                np.arange(OUTCOMES)[:, None],
                self._record.last_state[people],
                self._record.excess_step[people],
                states_of(self._lives.months[next_age, people]),
            ]
        )


def _years_to_next_seen(lives: Lives, direction: Direction) -> Months:
    """Age by person, and more than YEARS_AHEAD where no year is seen that soon."""
    too_far = np.int8(YEARS_AHEAD + 1)
    in_order = slice(None, None, direction.value)
    unless_seen = too_far * (lives.months[in_order] == UNOBSERVED)
    years = np.full_like(lives.months, too_far)
    for ahead in range(1, too_far):
        years[:-ahead] = np.minimum(years[:-ahead], unless_seen[ahead:] + ahead)
    return years[in_order]
