"""Money by person and age, in the won of its own year.

A flow is kept as the factors whose product it is. `expected` multiplies them out, and `total` sums
over ages without doing so, which is what makes many scenarios quick.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.axes import looked_up, of_scenario, summed_over_periods
from kpension.benefits.survival import Survival


@dataclass(frozen=True)
class PersonalFlow:
    """Amounts that follow each person's own path.

        won a year = units * won per unit

    `units` is scenario by person by age, and allows for survival. `won_per_unit` is scenario by
    age.
    """

    ages: Integers
    units: Floats
    won_per_unit: Floats

    def expected(self) -> Floats:
        """Scenario by person by age."""
        return self.units * self.won_per_unit[:, None]

    def total(self, weights: Floats) -> Floats:
        """The sum over ages of won * weight, scenario by person. `weights` are scenario by age."""
        return summed_over_periods(self.units, self.won_per_unit * weights)

    def of_scenario(self, scenario: int) -> Self:
        """The flow under only one of its scenarios."""
        units = of_scenario(self.units, scenario)
        return replace(self, units=units, won_per_unit=of_scenario(self.won_per_unit, scenario))


@dataclass(frozen=True)
class Annuity:
    """A yearly amount that the living draw from one age up to another.

        won a year = size * index * the chance of being alive

    `size`, `first_age` and `last_age` are scenario by person, and `index` is scenario by age.
    """

    size: Floats
    first_age: Integers
    last_age: Integers
    index: Floats
    survival: Survival

    @property
    def ages(self) -> Integers:
        """Those at which anyone can be alive to draw it."""
        return self.survival.ages

    def times(self, multiple: Floats) -> Self:
        """With each person's size multiplied. `multiple` is scenario by person."""
        return replace(self, size=multiple * self.size)

    def if_alive(self) -> Floats:
        """Scenario by person by age."""
        return self.size[..., None] * self._index_while_due()

    def expected(self) -> Floats:
        """Scenario by person by age."""
        return self.if_alive() * self.survival.chance(self.ages)

    def total(self, weights: Floats) -> Floats:
        """The sum over ages of won * weight, scenario by person. `weights` are scenario by age."""
        if not self.size.any():
            return self.size
        by_group_and_age = (self.index * weights)[:, None] * self.survival.curves
        scenarios, groups, ages = by_group_and_age.shape
        from_each_age = np.zeros((scenarios, groups, ages + 1))
        from_each_age[..., :-1] = np.cumsum(by_group_and_age[..., ::-1], axis=-1)[..., ::-1]

        def from_age(age: Integers) -> Floats:
            column = self.survival.group * (ages + 1) + np.minimum(age - self.ages[0], ages)
            return looked_up(from_each_age.reshape(scenarios, -1), column)

        annuity_factor = from_age(self.first_age)
        if self.last_age.min() < self.ages[-1]:
            annuity_factor = annuity_factor - from_age(self.last_age + 1)
        return self.size * annuity_factor

    def of_scenario(self, scenario: int) -> Self:
        """The flow under only one of its scenarios."""
        return replace(
            self,
            size=of_scenario(self.size, scenario),
            first_age=of_scenario(self.first_age, scenario),
            last_age=of_scenario(self.last_age, scenario),
            index=of_scenario(self.index, scenario),
            survival=replace(self.survival, curves=of_scenario(self.survival.curves, scenario)),
        )

    def _index_while_due(self) -> Floats:
        has_begun = self.ages >= self.first_age[..., None]
        has_ended = self.ages > self.last_age[..., None]
        return np.asarray(self.index[:, None] * (has_begun & ~has_ended))


@dataclass(frozen=True)
class Flows:
    """All that some members of a cohort pay into the National Pension, and draw from it."""

    contributions: PersonalFlow
    old_age: Annuity
    refund: Annuity
    # The old-age pension's A-based part, as if claimed at the pension age.
    a_based_part: Annuity
    # Monthly multiples of the A value, scenario by person.
    mean_income: Floats
    first_pension: Floats

    def expected_benefits(self, scenario: int) -> Floats:
        """Person by age, at the ages of `old_age`."""
        [benefits] = self.old_age.of_scenario(scenario).expected()
        if self.refund.size.any():
            benefits = benefits + self.refund.of_scenario(scenario).expected()[0]
        return np.asarray(benefits)

    def expected_contributions(self, scenario: int) -> Floats:
        """Person by age, at the ages of `contributions`."""
        return np.asarray(self.contributions.of_scenario(scenario).expected()[0])
