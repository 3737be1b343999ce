"""The chance that each member of a cohort is alive to pay or to draw."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.cohort import Cohort
from kpension.benefits.side_by_side import SideBySide
from kpension.mortality.gompertz import START_AGE


@dataclass(frozen=True)
class Survival:
    """Everyone lives to 60. `curves` is the chance of living from then to each age.

    It is scenario by group by age. A group is a sex and a quintile, men first, and `group` has
    each person's.
    """

    curves: Floats
    group: Integers

    @property
    def ages(self) -> Integers:
        """Nobody is alive after these."""
        return START_AGE + np.arange(self.curves.shape[-1])

    def chance(self, ages: Integers) -> Floats:
        """Scenario by person by age."""
        by_group = self.curves.take(np.maximum(ages - START_AGE, 0), axis=-1)
        return by_group.take(self.group, axis=1)


def survival_of(scenarios: SideBySide, cohort: Cohort) -> Survival:
    """From each scenario's life table for this birth year."""
    curves = scenarios.of_cohort(readings.survival, cohort.birth_year)
    _, sexes, quintiles, ages = curves.shape
    group = quintiles * cohort.careers.female + cohort.quintile - 1
    return Survival(curves.reshape(-1, sexes * quintiles, ages), group)
