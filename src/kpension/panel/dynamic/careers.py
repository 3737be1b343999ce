"""Careers that are observed where a register shows them, and drawn elsewhere."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats
from kpension.panel.careers import CIRCUMSTANCES, CareerPart, Careers, Paths
from kpension.panel.dynamic.ceiling import uncapped
from kpension.panel.dynamic.chance import Chance, Purpose
from kpension.panel.dynamic.income import Income, log_income
from kpension.panel.dynamic.lives import AGES, Lives, Months
from kpension.panel.dynamic.months import Paying, whole_months
from kpension.panel.dynamic.record import Direction, Record
from kpension.panel.dynamic.residuals import Bridge, Known
from kpension.panel.provenance import Provenance
from kpension.panel.register import UNOBSERVED, Histories


@dataclass(frozen=True)
class DrawnCareers(CareerPart):
    """They are kept small, as months and a list of the incomes of each person's paid years.

    The effects are what the observed years say: the log relative income expected at 18, and the
    share paid above what is usual. Both are shrunk.
    """

    months: Months
    paid_incomes: pa.Array
    observed_bits: NDArray[np.uint8]
    income_effect: Floats
    density_effect: Floats

    @property
    def is_observed(self) -> Booleans:
        """People by age."""
        return np.unpackbits(self.observed_bits, axis=1, count=AGES).astype(bool)

    def paths(self) -> Paths:
        income = np.zeros(self.months.shape)
        income.put(np.flatnonzero(self.months), self.paid_incomes.flatten().to_numpy())
        return self.months / 12, income


@dataclass(frozen=True)
class Drawing:
    """All that it takes to draw a register's careers. `is_capped` if its incomes are."""

    paying: Paying
    income: Income
    is_capped: bool
    seed: int

    def careers(self, people: Histories) -> DrawnCareers:
        lives = Lives.of(people)
        chance = Chance(lives.key, self.seed)
        if self.is_capped:
            lives = uncapped(lives, self.income, chance)
        months = np.ascontiguousarray(whole_months(lives, self.paying, chance).T)
        incomes = _Incomes.of(lives, self.income, chance)

        is_paid = months > 0
        paid_incomes = incomes.relative.T[is_paid]
        starts = np.append(0, np.cumsum(is_paid.sum(axis=1)))
        months_paid = months.sum(axis=1, dtype=np.int64)
        earnings = np.add.reduceat(paid_incomes * months[is_paid], starts[:-1])
        return DrawnCareers(
            **people.identity(),
            **dict.fromkeys(("quintile", *CIRCUMSTANCES)),
            contribution_years=months_paid / 12,
            mean_income=earnings / months_paid,
            months=months,
            paid_incomes=pa.LargeListArray.from_arrays(starts, paid_incomes),
            observed_bits=np.packbits(people.months != UNOBSERVED, axis=1),
            income_effect=incomes.effect,
            density_effect=self._excess(lives),
        )

    def _excess(self, lives: Lives) -> Floats:
        record = Record(lives, self.paying.own[Direction.FORWARD].usual)
        for age in range(AGES):
            record.add(age, lives.months[age])
        return record.excess


@dataclass(frozen=True)
class _Incomes:
    """`relative` is age by person, and as observed in the years that were seen to be paid."""

    relative: Floats
    effect: Floats

    @classmethod
    def of(cls, lives: Lives, income: Income, chance: Chance) -> Self:
        expected = income.expected(lives)
        known = Known.of(log_income(lives) - expected, lives.paid)
        own = known.effect(income.spread)
        effect = own.mean + own.sd * chance.normal(Purpose.EFFECT, 1)[0]

        bridge = Bridge(known, income.spread, effect)
        shocks = chance.normal(Purpose.SHOCK, AGES)
        relative = np.empty(expected.shape)
        value = effect
        for age in range(AGES):
            year = bridge.at(age, value)
            value = np.where(lives.paid[age], known.values[age], year.mean + year.sd * shocks[age])
            drawn = np.exp(expected[age] + value)
            relative[age] = np.where(lives.paid[age], lives.income[age], drawn)
        return cls(relative, effect=expected[0] + own.mean)


def seed_of_draws(provenance: Provenance) -> object:
    """The seed with which the dynamic model drew these people's careers, and otherwise None."""
    return provenance.reading.get("seed")


def are_drawn(careers: Careers) -> bool:
    return seed_of_draws(careers.provenance) is not None
