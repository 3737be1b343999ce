"""The chance that each member of a cohort is alive to pay or to draw."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.claims import earliest_claim_age
from kpension.benefits.cohort import Cohort
from kpension.benefits.side_by_side import SideBySide
from kpension.mortality.gompertz import START_AGE


@dataclass(frozen=True)
class Survival:
    """Everyone lives to 60. `curves` is the chance of living to each age from `first_age` on.

    It is scenario by group by age. A group is a sex and a quintile, men first, and `group` has
    each person's.
    """

    curves: Floats
    group: Integers
    first_age: int = START_AGE

    @property
    def ages(self) -> Integers:
        """Nobody is alive after these."""
        return self.first_age + np.arange(self.curves.shape[-1])

    def chance(self, ages: Integers) -> Floats:
        """Scenario by person by age."""
        by_group = self.curves.take(np.maximum(ages - self.first_age, 0), axis=-1)
        return by_group.take(self.group, axis=1)


def survival_of(scenarios: SideBySide, cohort: Cohort) -> Survival:
    """From each scenario's life table for this birth year."""
    curves = scenarios.of_cohort(readings.survival, cohort.birth_year)
    _, sexes, quintiles, ages = curves.shape
    group = quintiles * cohort.careers.female + cohort.quintile - 1
    from_60 = curves.reshape(-1, sexes * quintiles, ages)
    first_age = earliest_claim_age(scenarios, cohort)
    if first_age >= START_AGE:
        return Survival(from_60, group)
    certain = np.ones((*from_60.shape[:2], START_AGE - first_age))
    return Survival(np.concatenate([certain, from_60], axis=-1), group, first_age)
