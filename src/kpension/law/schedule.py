"""A value that changes by steps over calendar years or birth years."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats


@dataclass(frozen=True)
class Schedule:
    """Each value holds from its year until the next one. The first also holds before its year."""

    steps: tuple[tuple[int, float], ...]

    @classmethod
    def of(cls, values: Mapping[int, float]) -> Self:
        return cls(tuple(sorted((int(year), float(value)) for year, value in values.items())))

    @classmethod
    def through(cls, points: Mapping[int, float]) -> Self:
        """A step a year, along straight lines between these points."""
        known = cls.of(points)
        span = np.arange(known.first_year, known.last_year + 1)
        return cls(tuple(zip(span.tolist(), known.joined(span).round(12).tolist(), strict=True)))

    @property
    def first_year(self) -> int:
        return self.steps[0][0]

    @property
    def last_year(self) -> int:
        return self.steps[-1][0]

    def at(self, years: ArrayLike) -> Floats:
        starts, values = np.array(self.steps).T
        step = np.searchsorted(starts, np.asarray(years), side="right") - 1
        return np.asarray(values[np.maximum(step, 0)])

    def joined(self, years: ArrayLike) -> Floats:
        """With straight lines in place of the steps."""
        return np.asarray(np.interp(np.asarray(years), *np.array(self.steps).T))

    def grown(self, years: ArrayLike) -> Floats:
        """With steady growth in place of the steps, going on beyond either end."""
        known, values = np.array(self.steps).T
        at = np.clip(np.searchsorted(known, np.asarray(years)) - 1, 0, len(known) - 2)
        slopes = np.diff(np.log(values)) / np.diff(known)
        return np.asarray(values[at] * np.exp(slopes[at] * (np.asarray(years) - known[at])))

    def first_difference(self, other: "Schedule") -> int | None:
        years = np.unique([year for year, _ in self.steps + other.steps])
        differing = years[~np.isclose(self.at(years), other.at(years), 1e-12, 0)]
        return int(differing[0]) if len(differing) else None

    def replaced_by(self, later: "Schedule") -> "Schedule":
        """`later` from its first year on, and this schedule before."""
        return Schedule(self.before(later.first_year).steps + later.steps)

    def before(self, year: int) -> "Schedule":
        return Schedule(tuple(step for step in self.steps if step[0] < year))

    def shifted(self, amount: float, start: int) -> "Schedule":
        """The part from `start` on, with `amount` added."""
        tail = {start: float(self.at(start))} | {y: v for y, v in self.steps if y > start}
        return Schedule.of({year: value + amount for year, value in tail.items()})
