"""What is known of a person's record at each age, as one of a fixed set of cells.

The logits are fitted to counts of these cells, and years are drawn from a table of them.
"""

from enum import Enum

import numpy as np
from numpy.typing import NDArray

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.lives import AGES, SEXES, Lives, Months, by_age_and_group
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
    paid = (months > 0).view(np.int8) + (months == 12)
    return np.asarray(paid + (months == UNOBSERVED) * np.int8(UNKNOWN))


class Record:
    """Some people's records, which grow by a year with each call of `add`.

    Its numbers are short, since it is worked out for every person at every age.
    """

    def __init__(self, lives: Lives, usual: Usual) -> None:
        sex = np.arange(len(SEXES))[:, None, None]
        periods = usual.periods
        self._first_cell = by_age_and_group(sex * len(periods) + periods.table) * _CELLS_IN_A_PERIOD
        self._usual_months = by_age_and_group(12 * usual.table).astype(np.float32)
        self._group = lives.group
        self.last_state = np.full(len(lives), UNKNOWN, np.int8)
        self._state_before = self.last_state
        self._years = np.full(len(lives), PRIOR_YEARS, np.int8)
        self._excess_months = np.zeros(len(lives), np.float32)

    @property
    def excess(self) -> NDArray[np.float32]:
        """excess = (years paid - years usually paid) / (years known + PRIOR_YEARS)"""
        return np.asarray(self._excess_months / self._years / 12)

    @property
    def excess_step(self) -> NDArray[np.int16]:
        """The nearest place in EXCESS."""
        place = self.excess / _EXCESS_STEP + len(EXCESS) / 2
        return np.asarray(place.clip(0, len(EXCESS) - 1).astype(np.int16))

    def cells(self, age: int) -> Integers:
        """Each person's place among that age's cells, when these are laid out in a row."""
        states = self.last_state * STATES + self._state_before
        in_period = states * np.int16(len(EXCESS)) + self.excess_step
        return np.asarray(self._first_cell[age].take(self._group) + in_period)

    def add(self, age: int, months: Months) -> None:
        is_known = months != UNOBSERVED
        self._excess_months += (months - self._usual_months[age].take(self._group)) * is_known
        self._years += is_known
        self._state_before = self.last_state
        self.last_state = states_of(months)


def outcome_counts(lives: Lives, usual: Usual, direction: Direction) -> Floats:
    """The weight of the years in each cell, with a last axis for their outcome.

    Only years after a first payment count. A register holds nobody who never paid, so the years up
    to then would show everyone starting to pay sooner or later.
    """
    shape = (*cell_shape(usual.periods), OUTCOMES)
    counts = np.zeros(shape).reshape(AGES, -1)
    record = Record(lives, usual)
    has_paid = np.zeros(len(lives), bool)
    for age in direction.ages:
        months = lives.months[age]
        counted = np.flatnonzero(has_paid & (months != UNOBSERVED))
        cells = record.cells(age).take(counted)
        record.add(age, months)
        outcomes = cells * OUTCOMES + record.last_state.take(counted)
        counts[age] = np.bincount(outcomes, lives.people.weight.take(counted), counts.shape[1])
        has_paid |= months > 0
    return counts.reshape(shape)
