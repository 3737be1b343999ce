"""What is known of a person's record at each age, as one of a fixed set of cells.

The logits are fitted to counts of these cells, and years are drawn from a table of them.
"""

from enum import Enum

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.lives import AGES, SEXES, Lives, Months
from kpension.panel.dynamic.usual import Periods, Usual

# The states of a year. The first three are also the outcomes.
UNPAID, PART, FULL, UNKNOWN = range(4)
STATES, OUTCOMES = 4, 3
# By months paid. UNOBSERVED, which is -1, takes the last entry.
STATE_OF_MONTHS = np.array([UNPAID, *[PART] * 11, FULL, UNKNOWN])
_SHARE_OF_MONTHS = np.append(np.arange(13) / 12, 0)

# A record is shrunk as if it had this many more years, paid as is usual.
PRIOR_YEARS = 4
# The share paid so far less the usual one is rounded to one of these.
EXCESS = np.linspace(-0.75, 0.75, 25)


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


class Record:
    """Some people's records, which grow by a year with each call of `add`."""

    def __init__(self, lives: Lives, usual: Usual) -> None:
        self._usual = usual
        self._cohort = lives.cohort
        self._first_group = lives.sex * len(usual.periods)
        self.last_state: Integers = np.full(len(lives), UNKNOWN)
        self._state_before: Integers = np.full(len(lives), UNKNOWN)
        self._years: Floats = np.full(len(lives), float(PRIOR_YEARS))
        self._excess_years: Floats = np.zeros(len(lives))

    @property
    def excess(self) -> Floats:
        """excess = (years paid - years usually paid) / (years known + PRIOR_YEARS)"""
        return self._excess_years / self._years

    @property
    def excess_step(self) -> Integers:
        """The nearest place in EXCESS."""
        place = (self.excess - EXCESS[0]) / (EXCESS[1] - EXCESS[0]) + 0.5
        return np.clip(place, 0, len(EXCESS) - 1).astype(np.int64)

    def cells(self, age: int) -> Integers:
        """Each person's place among that age's cells, when these are laid out in a row."""
        states = (self._groups(age) * STATES + self.last_state) * STATES + self._state_before
        return states * len(EXCESS) + self.excess_step

    def add(self, age: int, months: Months) -> None:
        is_known = months >= 0
        usual_share = self._usual.shares[age].take(self._groups(age))
        self._excess_years += _SHARE_OF_MONTHS.take(months) - usual_share * is_known
        self._years += is_known
        self._state_before = self.last_state
        self.last_state = STATE_OF_MONTHS.take(months)

    def _groups(self, age: int) -> Integers:
        """By sex and period."""
        return self._first_group + self._usual.periods.by_age_and_cohort[age].take(self._cohort)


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
        cells = record.cells(age)
        record.add(age, lives.months[age])
        counted = np.flatnonzero(has_paid & (lives.months[age] >= 0))
        outcomes = cells[counted] * OUTCOMES + record.last_state[counted]
        counts[age] = np.bincount(outcomes, lives.weight[counted], counts.shape[1])
        has_paid |= lives.paid[age]
    return counts.reshape(shape)
