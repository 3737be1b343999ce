"""Gompertz survival: a hazard that grows by the same factor each year."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats

START_AGE = 60


@dataclass(frozen=True)
class Gompertz:
    """The hazard `t` years after the starting age is `level * exp(slope * t)`."""

    level: float
    slope: float

    def survival(self, years: int) -> Floats:
        """The chance of being alive after 0, 1, ... `years` - 1 years."""
        elapsed = np.arange(years)
        return np.asarray(np.exp(-self.level * np.expm1(self.slope * elapsed) / self.slope))

    @classmethod
    def with_life_expectancy(cls, life_expectancy: float, slope: float, years: int) -> Self:
        """The curve whose `survival(years)`, the certain first year included, has this sum."""
        from scipy.optimize import brentq

        def excess(level: float) -> float:
            return float(cls(level, slope).survival(years).sum()) - life_expectancy

        return cls(brentq(excess, 0.0, 50.0, xtol=1e-18), slope)
