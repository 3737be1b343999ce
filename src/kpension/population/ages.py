"""The axes of a population's arrays: year by sex by age."""

import numpy as np

from kpension.arrays import Floats
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.own_mortality import SEXES

# An age is also its own place on the last axis.
AGES = np.arange(LAST_AGE + 1)
MEN = SEXES.index("male")
WOMEN = SEXES.index("female")


def older(values: Floats, years: int = 1) -> Floats:
    """The same people, this many years of age on. Those who pass either end are gone.

    older(age) = values(age - years), where age is the last axis
    """
    moved = np.zeros(values.shape)
    if years >= 0:
        moved[..., years:] = values[..., : values.shape[-1] - years]
    else:
        moved[..., :years] = values[..., -years:]
    return moved


def yearly_total(values: Floats) -> Floats:
    """The sum over both sexes and all ages: one value a year."""
    return np.asarray(values.sum(axis=(1, 2)))
