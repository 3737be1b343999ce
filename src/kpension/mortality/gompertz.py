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
        """The curve whose `survival(years)`, the certain first year included, has this sum.

        The sum falls with the level and is convex, so Newton's steps from zero never pass it.
        """
        if not 1 < life_expectancy <= years:
            raise ValueError(f"no curve of {years} years has the sum {life_expectancy}")
        hazard_per_level = np.expm1(slope * np.arange(years)) / slope
        level = 0.0
        while True:
            survival = cls(level, slope).survival(years)
            step = float((survival.sum() - life_expectancy) / (survival * hazard_per_level).sum())
            if not level + step > level:
                return cls(level, slope)
            level += step
