"""What some known years of income say about a person's effect, and about the years between."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.dynamic.income import Spread
from kpension.panel.dynamic.lives import AGES

# The distance that stands for no later known year.
_NEVER = 0


@dataclass(frozen=True)
class Normal:
    mean: Floats
    sd: Floats


@dataclass(frozen=True)
class Known:
    """Log incomes less those expected, age by person, with the next such value that is known."""

    values: Floats
    is_known: Booleans
    next_value: Floats
    years_to_next: Integers

    @classmethod
    def of(cls, values: Floats, is_known: Booleans) -> Self:
        next_value = np.zeros(values.shape)
        years_to_next = np.full(values.shape, _NEVER)
        for age in reversed(range(1, AGES)):
            next_value[age - 1] = np.where(is_known[age], values[age], next_value[age])
            further = years_to_next[age] + (years_to_next[age] != _NEVER)
            years_to_next[age - 1] = np.where(is_known[age], 1, further)
        return cls(values, is_known, next_value, years_to_next)

    def effect(self, spread: Spread) -> Normal:
        """Each person's own effect, given their known years. A short record shrinks it towards 0.

        With r = persistence ** years to the next known value, these are independent:

            value - r * next value = (1 - r) * effect + noise of variance (1 - r**2) * residual's
        """
        years = np.flatnonzero(self.is_known)
        people = self.values.shape[1]
        person = years % people
        carried = _carried(spread).take(self.years_to_next.take(years))
        news = self.values.take(years) - carried * self.next_value.take(years)
        evidence = np.bincount(person, news / (1 + carried), people)
        information = np.bincount(person, (1 - carried) / (1 + carried), people)
        precision = information + spread.residual_variance / spread.effect_variance
        return Normal(evidence / precision, np.sqrt(spread.residual_variance / precision))


class Bridge:
    """A year's value, given the person's effect, last year's value and the next known one."""

    def __init__(self, known: Known, spread: Spread, effect: Floats) -> None:
        self._known = known
        self._effect = effect
        # At the first age nothing is carried from the year before.
        self._first = _Weights.of(spread, from_last_year=0.0)
        self._later = _Weights.of(spread, from_last_year=spread.persistence)

    def at(self, age: int, last_value: Floats) -> Normal:
        weights = self._later if age else self._first
        years = self._known.years_to_next[age]
        from_last = weights.on_last.take(years) * (last_value - self._effect)
        from_next = weights.on_next.take(years) * (self._known.next_value[age] - self._effect)
        return Normal(self._effect + from_last + from_next, weights.sd.take(years))


@dataclass(frozen=True)
class _Weights:
    """Of an AR(1) between two of its values, by the years to the later one."""

    on_last: Floats
    on_next: Floats
    sd: Floats

    @classmethod
    def of(cls, spread: Spread, from_last_year: float) -> Self:
        to_next = _carried(spread)
        new_since_last = 1 - from_last_year**2
        new_until_next = 1 - to_next**2
        new_in_all = 1 - (from_last_year * to_next) ** 2
        return cls(
            on_last=from_last_year * new_until_next / new_in_all,
            on_next=to_next * new_since_last / new_in_all,
            sd=np.sqrt(spread.residual_variance * new_since_last * new_until_next / new_in_all),
        )


def _carried(spread: Spread) -> Floats:
    """The share of a residual that is left after each number of years."""
    shares = spread.persistence ** np.arange(AGES, dtype=float)
    shares[_NEVER] = 0
    return shares
