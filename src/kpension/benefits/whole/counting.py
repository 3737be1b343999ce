"""Adding up flows over the people whom a batch stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, in_years
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Chance, Flow
from kpension.scenario.own_mortality import SEXES


@dataclass(frozen=True)
class Groups:
    """A batch's people by cohort and sex, men first."""

    # Each cohort's people.
    columns: list[slice]
    female: Booleans

    def __len__(self) -> int:
        return len(SEXES) * len(self.columns)

    def sums(self, flow: Flow, weight: Floats, years: int) -> Floats:
        """Year by group."""
        sums = np.zeros((years, len(self)))
        sum_of = self._of_any if self._group_of_block is None else self._of_blocks
        for rows, values, by_year, by_person in flow.terms:
            assert values is not None
            sums[rows] += by_year[:, None] * sum_of(values, weight * by_person)
        return sums if self._group_of_block is None else sums[:, self._group_of_block]

    def _of_any(self, values: Floats | Booleans, weight: Floats) -> Floats:
        by_sex = np.array([weight * ~self.female, weight * self.female])
        return np.hstack(
            [
                np.einsum("yp,sp->ys", values[:, cohort], by_sex[:, cohort])
                for cohort in self.columns
            ]
        )

    def _of_blocks(self, values: Floats | Booleans, weight: Floats) -> Floats:
        blocks = values.reshape(len(values), len(self), -1)
        return np.asarray(np.einsum("ygp,gp->yg", blocks, weight.reshape(len(self), -1)))

    @cached_property
    def _group_of_block(self) -> Integers | None:
        """If all groups are of one size and stand apart, as the built-in people's do."""
        size = len(self.female) // len(self)
        if any(cohort.stop - cohort.start != len(SEXES) * size for cohort in self.columns):
            return None
        blocks = self.female.reshape(len(self.columns), len(SEXES), size)
        if (blocks != blocks[..., :1]).any() or (blocks[:, 0] == blocks[:, 1]).any():
            return None
        return (len(SEXES) * np.arange(len(blocks))[:, None] + blocks[..., 0]).ravel()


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
        """In groups by the member's cohort, and their own sex."""
        marriages, spouses = course.marriages, course.spouses
        living = in_years(factors, marriages.spouse_curve // CURVES_OF_A_SEX, course.years)
        living *= marriages.spouse_alive
        # Nobody draws for an absent spouse. With the other sex, those of one sex stand together.
        female = np.where(spouses.chance > 0, spouses.people.female, ~course.people.female)
        groups = Groups(course.batch.columns, female)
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
        sums = self.factors * self.groups.sums(expected, self.weight, len(self.factors))
        # Terms that cancel can leave a hair under zero.
        return np.maximum(sums, 0).T.reshape(len(self.groups.columns), len(SEXES), -1)
