"""What is known of a person's record at each age, as one of a fixed set of cells.

The logits are fitted to counts of these cells, and years are drawn from a table of them.
"""

from dataclasses import dataclass
from enum import Enum
from math import prod
from typing import Self

import numpy as np
from numpy.typing import NDArray

from kpension.arrays import Floats
from kpension.panel.dynamic.lives import AGES, SEXES, Lives, Months, ever_so_far
from kpension.panel.dynamic.usual import Periods, Usual
from kpension.panel.register import UNOBSERVED

# The states of a year. The first three are also the outcomes.
UNPAID, PART, FULL, UNKNOWN = range(4)
STATES, OUTCOMES = 4, 3

# A record is shrunk as if it had this many more years, paid as is usual.
PRIOR_YEARS = 8
# The share paid so far less the usual one is rounded to one of these.
EXCESS = np.linspace(-0.75, 0.75, 25)
_EXCESS_STEP = float(EXCESS[1] - EXCESS[0])
_CELLS_IN_A_PERIOD = STATES * STATES * len(EXCESS)


class Direction(Enum):
    """Going backward, the "last two years" are the next two, and "so far" means from then on."""

    FORWARD = 1
    BACKWARD = -1

    @property
    def ages(self) -> range:
        return range(AGES)[:: self.value]


def cell_shape(periods: Periods) -> tuple[int, ...]:
    """Age, sex, period, last year's state, the state of the year before, and the excess."""
    return AGES, len(SEXES), len(periods), STATES, STATES, len(EXCESS)


def states_of(months: Months) -> NDArray[np.int8]:
    paid = (months > 0).view(np.int8) + (months == 12).view(np.int8)
    return np.asarray(paid + (months == UNOBSERVED).view(np.int8) * np.int8(UNKNOWN))


def usual_months(lives: Lives, usual: Usual) -> NDArray[np.float32]:
    """Age by person."""
    return lives.look_up((12 * usual.table).astype(np.float32))


def first_cells(lives: Lives, periods: Periods) -> NDArray[np.int16]:
    """Age by person: where the cells of their sex and period start, among those of that age."""
    sex = np.arange(len(SEXES))[:, None, None]
    first_cell = (sex * len(periods) + periods.table) * _CELLS_IN_A_PERIOD
    return lives.look_up(first_cell.astype(np.int16))


@dataclass(frozen=True)
class Record:
    """What some people have paid before a year. Its arrays are by person, or age by person.

    Its numbers are short, since it is worked out for every person at every age.
    """

    last_state: NDArray[np.int8]
    state_before: NDArray[np.int8]
    years_known: NDArray[np.float32]
    excess_months: NDArray[np.float32]

    @classmethod
    def empty(cls, people: int) -> Self:
        unknown = np.full(people, UNKNOWN, np.int8)
        nothing = np.zeros(people, np.float32)
        return cls(unknown, unknown, nothing, nothing)

    @classmethod
    def at_every_age(cls, months: Months, usual: NDArray[np.float32]) -> Self:
        """Before each row of `months`, and after the last. This is quicker than year by year."""
        is_known = months != UNOBSERVED
        unknown = np.full((2, months.shape[1]), UNKNOWN, np.int8)
        states = np.concatenate([unknown, states_of(months)])
        return cls(
            last_state=states[1:],
            state_before=states[:-1],
            years_known=_running_totals(is_known.astype(np.float32)),
            excess_months=_running_totals((months - usual) * is_known),
        )

    def a_year_on(self, months: Months, usual: NDArray[np.float32]) -> "Record":
        is_known = months != UNOBSERVED
        return Record(
            last_state=states_of(months),
            state_before=self.last_state,
            years_known=self.years_known + is_known,
            excess_months=self.excess_months + (months - usual) * is_known,
        )

    @property
    def excess(self) -> NDArray[np.float32]:
        """excess = (years paid - years usually paid) / (years known + PRIOR_YEARS)"""
        return np.asarray(self.excess_months / (self.years_known + PRIOR_YEARS) / 12)

    @property
    def excess_step(self) -> NDArray[np.int16]:
        """The nearest place in EXCESS."""
        place = self.excess / _EXCESS_STEP + len(EXCESS) / 2
        return np.asarray(place.clip(0, len(EXCESS) - 1).astype(np.int16))

    @property
    def cells(self) -> NDArray[np.int16]:
        """Places among the cells of one age, sex and period, when these are laid out in a row."""
        states = self.last_state * STATES + self.state_before
        return np.asarray(states * np.int16(len(EXCESS)) + self.excess_step)


def _running_totals(rows: NDArray[np.float32]) -> NDArray[np.float32]:
    """Before each row, and after the last. `np.cumsum` is slow along this axis."""
    totals = np.zeros((len(rows) + 1, rows.shape[1]), np.float32)
    for place, row in enumerate(rows):
        np.add(totals[place], row, out=totals[place + 1])
    return totals


def outcome_counts(lives: Lives, usual: Usual, direction: Direction) -> Floats:
    """The weight of the years in each cell, with a last axis for their outcome.

    Only years after a first payment count. A register holds nobody who never paid, so the years up
    to then would show everyone starting to pay sooner or later.
    """
    in_order = slice(None, None, direction.value)
    months = lives.months[in_order]
    record = Record.at_every_age(months, usual_months(lives, usual)[in_order])
    cells = first_cells(lives, usual.periods)[in_order] + record.cells[:-1]
    outcomes = record.last_state[1:]

    is_counted = months != UNOBSERVED
    is_counted[0] = False
    is_counted[1:] &= ever_so_far(months[:-1] > 0)
    counted = np.flatnonzero(is_counted)
    step = counted // len(lives)
    weight = lives.people.weight.take(counted - step * len(lives))

    shape = cell_shape(usual.periods)
    places = (step * prod(shape[1:]) + cells.take(counted)) * OUTCOMES + outcomes.take(counted)
    counts = np.bincount(places, weight, prod(shape) * OUTCOMES).astype(float, copy=False)
    return counts.reshape(*shape, OUTCOMES)[in_order]
