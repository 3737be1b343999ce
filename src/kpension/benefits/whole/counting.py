"""Adding up amounts over the people whom a batch stands for."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.headcounts import standing_for
from kpension.benefits.whole.pensions import Pensioners

_ALL = slice(None)


@dataclass(frozen=True)
class Counting:
    """The arrays are year by person. Amounts may cover only some `rows` of the years."""

    # How many each would stand for if nobody died, and how many of those are alive.
    everyone: Floats
    living: Floats
    # Sex by person: 1 for their own, and 0 for the other.
    sexes: Floats
    # Each cohort's people.
    columns: list[slice]

    @classmethod
    def of(cls, course: Course, people: Pensioners, alive: Floats, factors: Floats) -> Self:
        """Of the members or their spouses. `factors` are as `headcount_factors` gives them."""
        everyone = standing_for(people, factors, course.years)
        sexes = np.array([~people.female, people.female], float)
        return cls(everyone, everyone * alive, sexes, course.batch.columns)

    def total(self, if_alive: np.ndarray, rows: slice = _ALL) -> Floats:
        """By year."""
        by_year = np.zeros(len(self.living))
        by_year[rows] = np.vecdot(if_alive, self.living[rows])
        return by_year

    def by_group(self, if_alive: Floats, rows: slice = _ALL) -> Floats:
        """The member's cohort by sex by year."""
        return self._by_group(if_alive * self.living[rows], rows)

    def expected_by_group(self, expected: Floats, rows: slice) -> Floats:
        """The same for amounts that already allow for death."""
        return self._by_group(expected * self.everyone[rows], rows)

    def _by_group(self, counted: Floats, rows: slice) -> Floats:
        sums = np.zeros((len(self.columns), len(self.sexes), len(self.living)))
        for of_cohort, people in zip(sums, self.columns, strict=True):
            of_cohort[:, rows] = np.vecdot(counted[:, people], self.sexes[:, None, people])
        return sums
