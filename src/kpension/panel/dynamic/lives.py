"""The two shapes in which the dynamic model holds some people's histories."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.panel.people import CAREER_AGES, People
from kpension.panel.register import LATEST_YEAR, Histories, register_a_values

Months = NDArray[np.int8]

SEXES = ("male", "female")
AGES = len(CAREER_AGES)
# The birth years that a register may have.
COHORTS = np.arange(1900, 2101)
# The axes of a table of everyone at every age. A group is a place on its first two.
TABLE = len(SEXES), len(COHORTS), AGES
GROUPS = len(SEXES) * len(COHORTS)
# Such a table of calendar years, held within those that a register may have.
YEARS = np.broadcast_to(np.clip(COHORTS[:, None] + CAREER_AGES, FIRST_YEAR, LATEST_YEAR), TABLE)
A_VALUES = register_a_values(YEARS)


def groups_of(people: People) -> Integers:
    return np.asarray(people.female * len(COHORTS) + people.birth_year - COHORTS[0])


def ever_so_far(is_true: Booleans) -> Booleans:
    """Whether it is true in each row or an earlier one. Each step doubles the rows looked back."""
    ever = is_true.copy()
    rows = 1
    while rows < len(ever):
        ever[rows:] = ever[rows:] | ever[:-rows]
        rows *= 2
    return ever


@dataclass(frozen=True)
class Lives:
    """`months` are age by person, so that one age of everyone lies together in memory."""

    people: People
    months: Months

    @classmethod
    def of(cls, people: Histories) -> Self:
        return cls(people, np.ascontiguousarray(people.months.T))

    def __len__(self) -> int:
        return len(self.people)

    @cached_property
    def group(self) -> Integers:
        return groups_of(self.people)

    def look_up(self, table: NDArray[Any]) -> NDArray[Any]:
        """Age by person, from a TABLE."""
        return table.reshape(GROUPS, AGES).T.take(self.group, axis=1)

    def from_year(self, year: int) -> Booleans:
        """Age by person: whether it is that year or later."""
        first_age = (year - self.people.birth_year).astype(np.int16)
        return np.asarray(CAREER_AGES.astype(np.int16)[:, None] >= first_age)

    @cached_property
    def has_paid(self) -> Booleans:
        """Age by person: whether a payment has been seen by then."""
        return ever_so_far(self.months > 0)


@dataclass(frozen=True)
class PaidYears:
    """One entry for each year paid, in order of person and age. `age` counts from 18.

    `cell` is its place in a TABLE, and `income` is monthly, as a multiple of the A value.
    """

    people: People
    person: Integers
    age: Integers
    cell: Integers
    income: Floats

    @classmethod
    def of(cls, people: Histories) -> Self:
        entries = np.flatnonzero(people.months > 0)
        person = entries // AGES
        age = entries - AGES * person
        cell = (AGES * groups_of(people)).take(person) + age
        income = people.monthly_income.take(entries) / A_VALUES.take(cell)
        return cls(people, person, age, cell, income)

    def __len__(self) -> int:
        return len(self.person)

    def take(self, entries: Integers) -> Self:
        return replace(
            self,
            person=self.person[entries],
            age=self.age[entries],
            cell=self.cell[entries],
            income=self.income[entries],
        )

    def by_person(self, values: Floats) -> Floats:
        """Each person's sum of these values."""
        return np.bincount(self.person, values, len(self.people)).astype(float, copy=False)

    @cached_property
    def starts(self) -> Integers:
        """Each person's first entry, and then the number of entries."""
        return np.append(0, np.cumsum(np.bincount(self.person, minlength=len(self.people))))

    @cached_property
    def years_to_next(self) -> Integers:
        """To the same person's next entry, and 0 for their last."""
        years = np.diff(self.age) * (self.person[1:] == self.person[:-1])
        return np.append(years, 0)[: len(self)]
