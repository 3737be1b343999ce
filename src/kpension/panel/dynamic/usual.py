"""What is usual for a sex, age and period, against which a person's own record is measured."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.dynamic.lives import SEXES, YEARS

PERIOD_YEARS = 5
_ROUNDS = 50
# A register holds only those who paid, which flatters a cohort that it saw for a few years. So a
# cohort counts by this power of the number of ages at which it was seen.
_FAVOUR_FOR_LONG_RECORDS = 3


@dataclass(frozen=True)
class Periods:
    """Runs of five years, counted back from a window's end. The latest, 0, goes on for ever."""

    first_year: int
    last_year: int

    def __len__(self) -> int:
        return (self.last_year - self.first_year) // PERIOD_YEARS + 1

    @cached_property
    def table(self) -> Integers:
        """The period of each sex, cohort and age."""
        return np.asarray(np.clip((self.last_year - YEARS) // PERIOD_YEARS, 0, len(self) - 1))

    def label(self, period: int) -> str:
        last_year = self.last_year - PERIOD_YEARS * period
        return f"{max(last_year - PERIOD_YEARS + 1, self.first_year)}_{last_year}"

    def totals(self, table: Floats) -> Floats:
        """From sex by cohort by age, to sex by age by period."""
        in_period = self.table[..., None] == np.arange(len(self))
        return np.asarray(np.einsum("sca,scap->sap", table, in_period))


@dataclass(frozen=True)
class Usual:
    """The share of the year that people pay: share = by_age * by_period, each for a sex."""

    periods: Periods
    by_age: Floats
    by_period: Floats

    @classmethod
    def of(cls, periods: Periods, seen: Floats, paid: Floats, otherwise: Floats) -> Self:
        """Fits both margins of the years `seen` and `paid`, which are sex by cohort by age.

        `otherwise` has the share, by sex and age, where no year was seen.
        """
        ages_seen = np.count_nonzero(seen, axis=2, keepdims=True)
        cohort_weight = (ages_seen / ages_seen.max()) ** _FAVOUR_FOR_LONG_RECORDS
        seen = periods.totals(seen * cohort_weight)
        paid = periods.totals(paid * cohort_weight)
        by_period = np.ones((len(SEXES), len(periods)))
        for _ in range(_ROUNDS):
            by_age = _ratio(paid.sum(axis=2), np.einsum("sap,sp->sa", seen, by_period), otherwise)
            by_period = _ratio(paid.sum(axis=1), np.einsum("sap,sa->sp", seen, by_age), 1.0)
        return cls(periods, by_age, by_period)

    @property
    def latest(self) -> Floats:
        """Sex by age."""
        return np.minimum(self.by_age * self.by_period[:, :1], 1)

    @cached_property
    def table(self) -> Floats:
        """Sex by cohort by age."""
        sex = np.arange(len(SEXES))[:, None, None]
        return np.minimum(self.by_age[:, None] * self.by_period[sex, self.periods.table], 1)

    def as_in(self, seen: Floats, paid: Floats, ages: Booleans) -> Self:
        """With the shares of other people's years at these ages, which are by sex."""
        expected = np.einsum("sap,sp->sa", self.periods.totals(seen), self.by_period)
        return replace(self, by_age=_ratio(paid.sum(axis=1), expected * ages, self.by_age))


def _ratio(part: Floats, whole: Floats, otherwise: Floats | float) -> Floats:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1), otherwise)
