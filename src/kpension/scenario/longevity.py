"""How long pensioners live, by sex and income quintile."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kpension.mortality.gompertz import Gompertz

# Everyone lives to the first of these ages, and nobody is paid after the last.
RETIREMENT_AGES = np.arange(60, 100)


@dataclass(frozen=True)
class GompertzByQuintile:
    life_expectancy: tuple[float, ...]
    slope: float

    def survival(self) -> list[NDArray[np.float64]]:
        years = len(RETIREMENT_AGES)
        return [
            Gompertz.with_life_expectancy(expectancy, self.slope, years).survival(years)
            for expectancy in self.life_expectancy
        ]


@dataclass(frozen=True)
class Longevity:
    """The same curves for every cohort."""

    male: GompertzByQuintile
    female: GompertzByQuintile

    def survival(self) -> NDArray[np.float64]:
        """The chance of living from 60 to each later age: sex (men first) x quintile x age."""
        return np.array([self.male.survival(), self.female.survival()])
