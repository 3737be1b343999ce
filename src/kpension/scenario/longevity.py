"""How long pensioners live, by sex and income quintile."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from kpension.law.schedule import Schedule
from kpension.mortality.gompertz import Gompertz

# Everyone lives to the first of these ages, and nobody is paid after the last.
RETIREMENT_AGES = np.arange(60, 100)
UNCHANGED = Schedule.of({1900: 1})


@dataclass(frozen=True)
class GompertzByQuintile:
    life_expectancy: tuple[float, ...]
    slope: float


@dataclass(frozen=True)
class StudyCurves:
    """The same curves for every cohort."""

    male: GompertzByQuintile
    female: GompertzByQuintile

    def survival(self, cohorts: NDArray[np.int64]) -> NDArray[np.float64]:
        curves = np.array([_curves(self.male), _curves(self.female)])
        return np.broadcast_to(curves, (len(cohorts), *curves.shape))


@dataclass(frozen=True)
class Longevity:
    """`death_rate_ratio` multiplies a cohort's hazard at every age."""

    curves: StudyCurves
    death_rate_ratio: Schedule = UNCHANGED

    def survival(self, cohorts: NDArray[np.int64]) -> NDArray[np.float64]:
        """The chance of living from 60 to each age: cohort x sex (men first) x quintile x age."""
        survival, ratio = self.curves.survival(cohorts), self.death_rate_ratio.at(cohorts)
        return survival if (ratio == 1).all() else survival ** ratio[:, None, None, None]


@cache
def _curves(sex: GompertzByQuintile) -> list[NDArray[np.float64]]:
    years = len(RETIREMENT_AGES)
    return [
        Gompertz.with_life_expectancy(expectancy, sex.slope, years).survival(years)
        for expectancy in sex.life_expectancy
    ]
