"""What known years of income say about a person's own effect, and about the years between."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.income import Spread
from kpension.panel.dynamic.lives import AGES, PaidYears


@dataclass(frozen=True)
class Effects:
    """The normal distribution of each person's own effect, given their known years.

    With r = persistence ** years to the next known year, these are independent:

        deviation - r * next deviation = (1 - r) * effect + noise
        variance of the noise = (1 - r**2) * residual variance

    A short record says little, so its mean is shrunk towards 0.
    """

    mean: Floats
    sd: Floats

    @classmethod
    def of(cls, years: PaidYears, deviations: Floats, spread: Spread) -> Self:
        by_years = _carried(spread)
        carried = by_years.take(years.years_to_next)
        news = deviations - carried * np.roll(deviations, -1)
        evidence = years.by_person(news / (1 + carried))
        information = years.by_person(((1 - by_years) / (1 + by_years)).take(years.years_to_next))
        precision = information + spread.residual_variance / spread.effect_variance
        return cls(evidence / precision, np.sqrt(spread.residual_variance / precision))


@dataclass(frozen=True)
class Bridge:
    """A residual between two known ones: its mean is on_last * last + on_next * next."""

    on_last: Floats
    on_next: Floats
    sd: Floats

    @classmethod
    def of(cls, spread: Spread, years_since: Integers, years_until: Integers) -> Self:
        """0 years stands for no known residual on that side."""
        from_last = _carried(spread)[:, None]
        to_next = _carried(spread)
        new_since = 1 - from_last**2
        new_until = 1 - to_next**2
        new_in_all = 1 - (from_last * to_next) ** 2
        place = years_since * AGES + years_until
        return cls(
            on_last=(from_last * new_until / new_in_all).take(place),
            on_next=(to_next * new_since / new_in_all).take(place),
            sd=np.sqrt(spread.residual_variance * new_since * new_until / new_in_all).take(place),
        )


def free_residuals(shocks: Floats, spread: Spread) -> Floats:
    """A stationary AR(1), age by person. It takes the place of the standard normal `shocks`."""
    residuals = shocks
    residuals[0] *= spread.residual_variance**0.5
    residuals[1:] *= (spread.residual_variance * (1 - spread.persistence**2)) ** 0.5
    for age in range(1, AGES):
        residuals[age] += spread.persistence * residuals[age - 1]
    return residuals


def _carried(spread: Spread) -> Floats:
    """The share of a residual that is left after each number of years, and 0 for none."""
    shares = spread.persistence ** np.arange(AGES, dtype=float)
    shares[0] = 0
    return shares
