"""Adding up flows over the people whom a batch stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, in_years
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import NOTHING, Flow
from kpension.benefits.whole.groups import Groups
from kpension.scenario.own_mortality import SEXES

Figures = dict[str, Floats]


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
        return cls(groups, weight, Flow.of(living), np.ones((len(course.years), groups.count)))

    def total(self, if_alive: Flow, expected: Flow = NOTHING) -> Floats:
        """By year, with another flow that already allows for death."""
        by_group = self.by_group({"if_alive": if_alive}, {"expected": expected})
        return np.asarray((by_group["if_alive"] + by_group["expected"]).sum(axis=(0, 1)))

    def by_group(
        self, if_alive: Mapping[str, Flow], expected: Mapping[str, Flow] | None = None
    ) -> Figures:
        """Each flow's sums, cohort by sex by year. Those `expected` already allow for death.

        It is quickest to give all flows at once.
        """
        flows = {name: flow * self.living for name, flow in if_alive.items()}
        flows |= {name: flow * self.weight for name, flow in (expected or {}).items()}
        years = len(self.factors)
        sums = self.factors * self.groups.sums(list(flows.values()), years)
        by_group = sums.swapaxes(1, 2).reshape(len(flows), -1, len(SEXES), years)
        # Terms that cancel can leave a hair under zero.
        return {name: np.maximum(each, 0) for name, each in zip(flows, by_group, strict=True)}
