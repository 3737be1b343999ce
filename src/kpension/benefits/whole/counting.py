"""Adding up flows over the people whom a batch stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, in_years
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flow import Chance, Flow
from kpension.scenario.own_mortality import SEXES


@dataclass(frozen=True)
class Groups:
    """A batch's people by cohort and sex, men first."""

    # Each cohort's people.
    columns: list[slice]
    female: Booleans

    def __len__(self) -> int:
        return len(SEXES) * len(self.columns)

    def sums(self, values: Floats, weight: Floats) -> Floats:
        """From year by person to year by group."""
        if self._are_in_equal_blocks:
            blocks = values.reshape(len(values), len(self), -1)
            return np.asarray(np.vecdot(blocks, weight.reshape(len(self), -1)))
        by_sex = np.array([weight * ~self.female, weight * self.female])
        return np.hstack(
            [np.vecdot(values[:, None, cohort], by_sex[:, cohort]) for cohort in self.columns]
        )

    @cached_property
    def _are_in_equal_blocks(self) -> bool:
        """The built-in people are, and one step then sums them all."""
        size = len(self.female) // len(self)
        has_equal_cohorts = all(
            each.stop - each.start == len(SEXES) * size for each in self.columns
        )
        return has_equal_cohorts and bool(
            (self.female == np.arange(len(self.female)) // size % 2).all()
        )


@dataclass(frozen=True)
class Counting:
    """Of the members, or of their spouses. Each counts for weight * factor * chance of being alive.

    Factors are as `headcount_factors` gives them. Those that differ within a group are in `alive`.
    """

    groups: Groups
    weight: Floats
    # Year by group.
    factors: Floats
    alive: Chance

    @classmethod
    def of_members(cls, course: Course, factors: Floats) -> Self:
        """In groups by their own cohort and sex."""
        batch = course.batch
        men = len(SEXES) * (batch.birth_years - FIRST_COHORT)
        columns = (men[:, None] + np.arange(len(SEXES))).ravel()
        groups = Groups(batch.columns, course.people.female)
        return cls(
            groups, course.people.weight, in_years(factors, columns, course.years), course.alive
        )

    @classmethod
    def of_spouses(cls, course: Course, factors: Floats, weight: Floats) -> Self:
        """In groups by the member's cohort, and by the sex that the spouse is not."""
        marriages, spouses = course.marriages, course.spouses
        living = in_years(factors, marriages.spouse_curve // CURVES_OF_A_SEX, course.years)
        living *= marriages.spouse_alive
        # Nobody draws for an absent spouse, who may as well stand with the others.
        is_male = np.where(spouses.chance > 0, ~spouses.people.female, course.people.female)
        groups = Groups(course.batch.columns, is_male)
        ones = np.ones((len(course.years), len(groups)))
        return cls(groups, weight, ones, Chance(marriages.of_each(living)))

    def total(self, if_alive: Flow) -> Floats:
        """By year."""
        return np.asarray(self.by_group(if_alive).sum(axis=(0, 1)))

    def by_group(self, if_alive: Flow) -> Floats:
        """Cohort by sex by year."""
        return self.expected_by_group(if_alive * self.alive)

    def expected_by_group(self, expected: Flow) -> Floats:
        """The same for a flow that already allows for death."""
        sums = np.zeros(self.factors.shape)
        for rows, values, by_year, by_person in expected.terms:
            sums[rows] += by_year[:, None] * self.groups.sums(values, self.weight * by_person)
        sums *= self.factors
        return sums.T.reshape(len(self.groups.columns), len(SEXES), -1)
