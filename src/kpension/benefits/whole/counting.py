"""Adding up amounts over the people whom a batch stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.headcounts import standing_for
from kpension.benefits.whole.pensions import Pensioners
from kpension.panel.people import Index, without_a_copy
from kpension.scenario.own_mortality import SEXES

_ALL = slice(None)


@dataclass(frozen=True)
class Counting:
    """The arrays are year by person. Amounts may cover only some `rows` of the years."""

    # How many each would stand for if nobody died, and how many of those are alive.
    everyone: Floats
    living: Floats
    female: Booleans
    # Each cohort's people.
    columns: list[slice]

    @classmethod
    def of(cls, course: Course, people: Pensioners, alive: Floats, factors: Floats) -> Self:
        """Of the members or their spouses. `factors` are as `headcount_factors` gives them."""
        everyone = standing_for(people, factors, course.years)
        return cls(everyone, everyone * alive, people.female, course.batch.columns)

    def total(self, if_alive: np.ndarray, rows: slice = _ALL) -> Floats:
        """By year."""
        by_year = np.zeros(len(self.living))
        by_year[rows] = np.vecdot(if_alive, self.living[rows])
        return by_year

    def by_group(self, if_alive: Floats, rows: slice = _ALL) -> Floats:
        """The member's cohort by sex by year."""
        return self._by_group(if_alive, self.living[rows], rows)

    def expected_by_group(self, expected: Floats, rows: slice) -> Floats:
        """The same for amounts that already allow for death."""
        return self._by_group(expected, self.everyone[rows], rows)

    def _by_group(self, amounts: Floats, counts: Floats, rows: slice) -> Floats:
        sums = np.zeros((len(self._groups), len(self.living)))
        for of_group, people in zip(sums, self._groups, strict=True):
            of_group[rows] = np.vecdot(_of(people, amounts), _of(people, counts))
        return sums.reshape(len(self.columns), len(SEXES), -1)

    @cached_property
    def _groups(self) -> list[Index]:
        """The people of each cohort and sex, men first."""
        return [
            without_a_copy(cohort.start + np.flatnonzero(self.female[cohort] == female))
            for cohort in self.columns
            for female in (False, True)
        ]


def _of(people: Index, by_year: Floats) -> Floats:
    return by_year[:, people] if isinstance(people, slice) else by_year.take(people, axis=1)
