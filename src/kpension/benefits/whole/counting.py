"""Adding up flows over the people whom a batch stands for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, in_years
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Alike, Flow
from kpension.scenario.own_mortality import SEXES


@dataclass(frozen=True)
class Groups:
    """A batch's people by cohort and sex, men first."""

    # Each cohort's people.
    columns: list[slice]
    female: Booleans

    def __len__(self) -> int:
        return len(SEXES) * len(self.columns)

    def sums(self, flows: Sequence[Flow], years: int) -> Floats:
        """Flow by year by group. Every term needs a table."""
        sums = np.zeros((len(flows), years, len(self)))
        for alike in Alike.among(flows):
            *others, last = alike.tables
            of_others = reduce(np.multiply, others) if others else None
            product = None if others else last
            for place, term in alike.terms:
                if term.by_person is None and of_others is not None:
                    # The last product can then be left to the sum.
                    of_term = self._sums(of_others, last)
                else:
                    product = of_others * last if product is None else product
                    of_term = self._sums(product, term.by_person)
                sums[place, alike.rows] += term.in_years(alike.rows)[:, None] * of_term
        return sums if self._group_of_block is None else sums[..., self._group_of_block]

    def _sums(self, values: Floats, factor: Floats | None) -> Floats:
        """Year by group. `factor` has one value a person, or one for each year too."""
        if factor is None:
            factor = np.ones(len(self.female))
        if self._group_of_block is not None:
            blocks = len(self), len(self.female) // len(self)
            values = values.reshape(len(values), *blocks)
            factor = factor.reshape(-1, *blocks)
            return np.asarray(np.einsum("ygp,ygp->yg", values, factor))
        if factor.ndim == 2:
            values, factor = values * factor, np.ones(len(self.female))
        by_sex = np.array([factor * ~self.female, factor * self.female])
        return np.hstack(
            [
                np.einsum("yp,sp->ys", values[:, cohort], by_sex[:, cohort])
                for cohort in self.columns
            ]
        )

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

    The factors are as `headcount_factors` gives them.
    """

    groups: Groups
    weight: Floats
    # The weight times the chance of being alive, and times any factors that differ within a group.
    living: Flow
    # The other factors, year by group.
    factors: Floats

    @classmethod
    def of_members(cls, course: Course, factors: Floats) -> Self:
        """In groups by their own cohort and sex."""
        batch, weight = course.batch, course.people.weight
        men = len(SEXES) * (batch.birth_years - FIRST_COHORT)
        columns = (men[:, None] + np.arange(len(SEXES))).ravel()
        living = course.alive_in(course.own_life)
        living *= weight
        return cls(
            groups=Groups(batch.columns, course.people.female),
            weight=weight,
            living=Flow.of(living),
            factors=in_years(factors, columns, course.years),
        )

    @classmethod
    def of_spouses(cls, course: Course, factors: Floats, weight: Floats) -> Self:
        """In groups by the member's cohort, and their own sex."""
        marriages, spouses = course.marriages, course.spouses
        of_kinds = in_years(factors, marriages.spouse_curve // CURVES_OF_A_SEX, course.years)
        living = marriages.of_each(of_kinds * marriages.spouse_alive)
        living *= weight
        # Nobody draws for an absent spouse. With the other sex, those of one sex stand together.
        female = np.where(spouses.chance > 0, spouses.people.female, ~course.people.female)
        groups = Groups(course.batch.columns, female)
        return cls(groups, weight, Flow.of(living), np.ones((len(course.years), len(groups))))

    def total(self, if_alive: Flow) -> Floats:
        """By year."""
        [by_group] = self.by_group({"": if_alive}).values()
        return np.asarray(by_group.sum(axis=(0, 1)))

    def by_group(
        self, if_alive: Mapping[str, Flow], expected: Mapping[str, Flow] | None = None
    ) -> dict[str, Floats]:
        """Each flow's sums, cohort by sex by year. Those `expected` already allow for death.

        It is quickest to give all flows at once.
        """
        flows = {name: flow * self.living for name, flow in if_alive.items()}
        flows |= {name: flow * self.weight for name, flow in (expected or {}).items()}
        years = len(self.factors)
        sums = self.factors * self.groups.sums(list(flows.values()), years)
        # Terms that cancel can leave a hair under zero.
        sums = np.maximum(sums, 0).swapaxes(1, 2).reshape(len(flows), -1, len(SEXES), years)
        return dict(zip(flows, sums, strict=True))
