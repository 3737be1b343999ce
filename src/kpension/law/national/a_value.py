"""The A value: all members' mean monthly income over three years (Act art. 51(1))."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.law.national.act import STATUTE
from kpension.law.statute import DatedRules

# By the year in which each was computed. It applies to pensions that start in the next year.
ACTUAL_A_VALUES = STATUTE.rules["a_value"].schedule
_LOWEST = STATUTE.rules["lowest_a_value"].schedule


def computed_a_value(
    law: DatedRules, years: Integers, *, mean_income: Floats, prices: Floats
) -> Floats:
    """The A value computed in each of these consecutive years, in the money of `mean_income`.

        A(t) = mean of (mean income(s) * prices(t) / prices(s)), for s = t - 2, t - 1 and t

    `mean_income` is all members' monthly one. The first year's stands for those before it.
    """
    years_averaged = law.at("a_value_years", years).astype(np.int64)
    real_income = mean_income / prices
    real_total = np.zeros(len(years))
    for years_back in range(years_averaged.max()):
        rows = np.maximum(np.arange(len(years)) - years_back, 0)
        real_total += np.where(years_back < years_averaged, real_income[rows], 0)
    return real_total / years_averaged * prices


def in_force_next_year(computed: Floats) -> Floats:
    """By the year of the award, for consecutive years: each takes the year before's figure.

    The first year keeps its own.
    """
    return np.append(computed[0], computed[:-1])


def at_least_the_lowest(a_value: Floats, year_computed: ArrayLike) -> Floats:
    """From 2000, the A value cannot fall below that of 2000 (Act 8541 addenda art. 33). In won."""
    has_a_lowest = np.asarray(year_computed) >= _LOWEST.first_year
    return np.where(has_a_lowest, np.maximum(a_value, _LOWEST.at(year_computed)), a_value)
