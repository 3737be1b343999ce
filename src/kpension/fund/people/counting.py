"""Adding up amounts over the people whom a cohort stands for."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.headcounts import standing_for
from kpension.benefits.whole.pensions import Pensioners
from kpension.panel.people import without_a_copy


@dataclass(frozen=True)
class Counting:
    """The arrays are age by person, and each sum is sex by age."""

    # How many each would stand for if nobody died, and how many of those are alive.
    everyone: Floats
    living: Floats
    # The columns of the men, and those of the women.
    sexes: tuple[slice | Integers, slice | Integers]

    @classmethod
    def of(cls, people: Pensioners, alive: Floats, factors: Floats, years: Integers) -> Self:
        """`factors` multiply the weights, as `headcount_factors` gives them."""
        everyone = standing_for(people, factors, years)
        return cls(everyone, everyone * alive, (_columns(~people.female), _columns(people.female)))

    def of_living(self, if_alive: np.ndarray, rows: slice = slice(None)) -> Floats:
        """From amounts that cover these `rows` of the ages."""
        return self._sum(if_alive, self.living, rows)

    def of_all(self, expected: Floats, rows: slice) -> Floats:
        """The same for amounts that already allow for death."""
        return self._sum(expected, self.everyone, rows)

    def _sum(self, amounts: np.ndarray, counts: Floats, rows: slice) -> Floats:
        by_sex = np.zeros((len(self.sexes), len(counts)))
        for of_sex, columns in zip(by_sex, self.sexes, strict=True):
            of_sex[rows] = np.vecdot(amounts[:, columns], counts[rows, columns])
        return by_sex


def _columns(is_chosen: Booleans) -> slice | Integers:
    return without_a_copy(np.flatnonzero(is_chosen))
