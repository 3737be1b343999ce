"""What is usual for a sex, age and period, against which a person's own record is measured."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.panel.dynamic.lives import AGES, SEXES, YEARS

PERIOD_YEARS = 3
_ROUNDS = 20


@dataclass(frozen=True)
class Periods:
    """Runs of three years, counted back from a window's end. The latest, 0, goes on for ever."""

    first_year: int
    last_year: int

    def __len__(self) -> int:
        return (self.last_year - self.first_year) // PERIOD_YEARS + 1

    @cached_property
    def by_age_and_cohort(self) -> Integers:
        return np.asarray(np.clip((self.last_year - YEARS) // PERIOD_YEARS, 0, len(self) - 1))

    def label(self, period: int) -> str:
        last_year = self.last_year - PERIOD_YEARS * period
        return f"{max(last_year - PERIOD_YEARS + 1, self.first_year)}_{last_year}"


@dataclass(frozen=True)
class Usual:
    """The share of the year that people pay: share = by_age * by_period, for each sex."""

    periods: Periods
    by_age: Floats
    by_period: Floats

    @classmethod
    def of(cls, periods: Periods, seen: Floats, paid: Floats, otherwise: Floats) -> Self:
        """Fits both margins of the years `seen` and `paid`, which are sex by age by cohort.

        `otherwise` has the share, by sex and age, where no year was seen.
        """
        in_period = periods.by_age_and_cohort[..., None] == np.arange(len(periods))
        seen = np.einsum("sac,acp->sap", seen, in_period)
        paid = np.einsum("sac,acp->sap", paid, in_period)
        by_age = np.zeros((len(SEXES), AGES))
        by_period = np.ones((len(SEXES), len(periods)))
        for _ in range(_ROUNDS):
            by_age = _ratio(paid.sum(axis=2), np.einsum("sap,sp->sa", seen, by_period), otherwise)
            by_period = _ratio(paid.sum(axis=1), np.einsum("sap,sa->sp", seen, by_age), 1.0)
        return cls(periods, by_age, by_period)

    @cached_property
    def shares(self) -> Floats:
        """Age by sex by period."""
        return np.minimum(np.einsum("sa,sp->asp", self.by_age, self.by_period), 1)


def _ratio(part: Floats, whole: Floats, otherwise: Floats | float) -> Floats:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1), otherwise)
