"""Adding up amounts over the people whom a cohort stands for."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.whole.headcounts import standing_for
from kpension.benefits.whole.pensions import Pensioners

_ALL = slice(None)


@dataclass(frozen=True)
class Counting:
    """The arrays are age by person. Amounts may cover only some `rows` of the ages."""

    # How many each would stand for if nobody died, and how many of those are alive.
    everyone: Floats
    living: Floats
    # Sex by person: 1 for their own, and 0 for the other.
    sexes: Floats

    @classmethod
    def of(cls, people: Pensioners, alive: Floats, factors: Floats, years: Integers) -> Self:
        """`factors` multiply the weights, as `headcount_factors` gives them."""
        everyone = standing_for(people, factors, years)
        return cls(everyone, everyone * alive, np.array([~people.female, people.female], float))

    def total(self, if_alive: np.ndarray, rows: slice = _ALL) -> Floats:
        """By age."""
        by_age = np.zeros(len(self.living))
        by_age[rows] = np.vecdot(if_alive, self.living[rows])
        return by_age

    def by_sex(self, if_alive: Floats, rows: slice = _ALL) -> Floats:
        """Sex by age."""
        return self._by_sex(if_alive * self.living[rows], rows)

    def expected_by_sex(self, expected: Floats, rows: slice) -> Floats:
        """The same for amounts that already allow for death."""
        return self._by_sex(expected * self.everyone[rows], rows)

    def _by_sex(self, counted: Floats, rows: slice) -> Floats:
        by_sex = np.zeros((len(self.sexes), len(self.living)))
        by_sex[:, rows] = np.vecdot(counted, self.sexes[:, None])
        return by_sex
