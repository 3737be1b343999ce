"""The A value: all members' mean monthly income over three years (Act art. 51(1))."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.national.act import STATUTE

# By the year in which each was computed. It applies to pensions that start in the next year.
ACTUAL_A_VALUES = STATUTE.rules["a_value"].schedule
_LOWEST = STATUTE.rules["lowest_a_value"].schedule


def at_least_the_lowest(a_value: Floats, year_computed: ArrayLike) -> Floats:
    """From 2000, the A value cannot fall below that of 2000 (Act 8541 addenda art. 33). In won."""
    has_a_lowest = np.asarray(year_computed) >= _LOWEST.first_year
    return np.where(has_a_lowest, np.maximum(a_value, _LOWEST.at(year_computed)), a_value)
