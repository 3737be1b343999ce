"""A value that changes by steps over calendar years, birth years or months."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers


@dataclass(frozen=True)
class Schedule:
    """Each value holds from its year until the next one. The first also holds before its year.

    A schedule by month has dates written as YYYYMM in place of years.
    """

    steps: tuple[tuple[int, float], ...]

    @classmethod
    def of(cls, values: Mapping[int, float]) -> Self:
        """From values by the year in which each starts."""
        return cls(tuple(sorted((int(year), float(value)) for year, value in values.items())))

    @classmethod
    def through(cls, points: Mapping[int, float]) -> Self:
        """A step a year, along straight lines between these points."""
        known = cls.of(points)
        years = np.arange(known.first_year, known.last_year + 1)
        values = known.joined(years).round(12)
        return cls(tuple(zip(years.tolist(), values.tolist(), strict=True)))

    @property
    def first_year(self) -> int:
        return self.steps[0][0]

    @property
    def last_year(self) -> int:
        """That of its last step. The value goes on after it."""
        return self.steps[-1][0]

    def at(self, years: ArrayLike) -> Floats:
        """The value in force in each of these years."""
        if len(self.steps) == 1:
            return np.full(np.shape(years), self._values[0])
        return np.asarray(self._values[self._later_starts.searchsorted(years, side="right")])

    def yearly_mean(self, years: ArrayLike) -> Floats:
        """For a schedule by month: the mean of each year's twelve values."""
        distinct_years, places = np.unique(years, return_inverse=True)
        months = 100 * distinct_years[:, None] + np.arange(1, 13)
        means = self.at(months).mean(axis=1)
        return np.asarray(means[places].reshape(np.shape(years)))

    def joined(self, years: ArrayLike) -> Floats:
        """With straight lines in place of the steps."""
        return np.asarray(np.interp(np.asarray(years), self._starts, self._values))

    def grown(self, years: ArrayLike) -> Floats:
        """With steady growth in place of the steps, going on beyond either end."""
        growth = np.diff(np.log(self._values)) / np.diff(self._starts)
        step = np.clip(np.searchsorted(self._starts, np.asarray(years)) - 1, 0, len(growth) - 1)
        elapsed = np.asarray(years) - self._starts[step]
        return np.asarray(self._values[step] * np.exp(growth[step] * elapsed))

    def first_difference(self, other: "Schedule") -> int | None:
        """The first year in which the two differ, if any."""
        years = np.unique([year for year, _ in self.steps + other.steps])
        differing = years[~np.isclose(self.at(years), other.at(years), rtol=1e-12, atol=0)]
        return int(differing[0]) if len(differing) else None

    def replaced_by(self, later: "Schedule") -> "Schedule":
        """`later` from its first year on, and this schedule before."""
        earlier = self.before(later.first_year)
        return Schedule(earlier.steps + later.steps)

    def before(self, year: int) -> "Schedule":
        """Only the steps that start before this year."""
        return Schedule(tuple((start, value) for start, value in self.steps if start < year))

    def shifted(self, amount: float, start: int) -> "Schedule":
        """The part from `start` on, with `amount` added."""
        tail = {year: value for year, value in self.steps if year > start}
        tail[start] = float(self.at(start))
        return Schedule.of({year: value + amount for year, value in tail.items()})

    @cached_property
    def _starts(self) -> Floats:
        return np.array([start for start, _ in self.steps], float)

    @cached_property
    def _later_starts(self) -> Integers:
        return np.array([start for start, _ in self.steps[1:]])

    @cached_property
    def _values(self) -> Floats:
        return np.array([value for _, value in self.steps], float)
