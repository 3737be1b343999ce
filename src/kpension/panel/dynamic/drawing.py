"""Drawing the years that a register lacks: first the months paid, and then their incomes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.careers import CIRCUMSTANCES
from kpension.panel.dynamic.careers import DrawnCareers
from kpension.panel.dynamic.ceiling import uncapped
from kpension.panel.dynamic.chance import Chance, Purpose
from kpension.panel.dynamic.income import Income
from kpension.panel.dynamic.lives import AGES, Lives, PaidYears, groups_of
from kpension.panel.dynamic.months import Paying, whole_months
from kpension.panel.dynamic.record import Direction
from kpension.panel.dynamic.residuals import Bridge, Effects, free_residuals
from kpension.panel.register import UNOBSERVED, Histories


@dataclass(frozen=True)
class Drawing:
    """All that it takes to draw a register's careers. `is_capped` if its incomes are."""

    paying: Paying
    income: Income
    is_capped: bool
    seed: int

    def careers(self, people: Histories) -> DrawnCareers:
        chance = Chance.of(people.ids, self.seed)
        by_age = whole_months(Lives.of(people), self.paying, chance)
        months = np.maximum(np.column_stack(list(by_age)), np.int8(0))
        is_observed = people.months != UNOBSERVED

        known = PaidYears.of(people)
        if self.is_capped:
            known = uncapped(known, self.income, chance)
        deviations = self.income.deviations(known)
        effects = Effects.of(known, deviations, self.income.spread)

        paid = np.flatnonzero(months > 0)
        is_known = is_observed.take(paid)
        to_draw = _YearsToDraw.of(known, paid, is_known)
        incomes = np.empty(len(paid))
        incomes[np.flatnonzero(is_known)] = known.income
        incomes[to_draw.entries] = self._incomes(to_draw, known, deviations, effects, chance)

        starts = np.searchsorted(paid, AGES * np.arange(len(people) + 1))
        paid_months = months.take(paid).astype(float)
        total_months = np.add.reduceat(paid_months, starts[:-1])
        not_given: dict[str, Any] = dict.fromkeys(("quintile", *CIRCUMSTANCES))
        return DrawnCareers(
            **people.identity(),
            **not_given,
            contribution_years=total_months / 12,
            mean_income=np.add.reduceat(incomes * paid_months, starts[:-1]) / total_months,
            months=months,
            paid_incomes=pa.LargeListArray.from_arrays(starts, incomes),
            observed_bits=np.packbits(is_observed, axis=1),
            income_effect=self.income.mean_effect.take(groups_of(people)) + effects.mean,
            usual=self.paying.own[Direction.FORWARD].usual,
        )

    def _incomes(
        self,
        years: "_YearsToDraw",
        known: PaidYears,
        deviations: Floats,
        effects: Effects,
        chance: Chance,
    ) -> Floats:
        """Each person gets a path that ignores their residuals, which is then bent through them."""
        spread = self.income.spread
        effect = effects.mean + effects.sd * chance.normal(Purpose.EFFECT, 1)[0]
        free_paths = free_residuals(chance.normal(Purpose.SHOCK), spread)
        free_paths += effect
        misses = deviations - free_paths.take(known.age * len(effect) + known.person)

        bridge = Bridge.of(spread, years.since_known, years.until_known)
        cell = (AGES * groups_of(known.people)).take(years.person) + years.age
        log_income = self.income.expected.take(cell)
        log_income += free_paths.take(years.age * len(effect) + years.person)
        log_income += bridge.on_last * misses.take(years.next_known - 1, mode="clip")
        log_income += bridge.on_next * misses.take(years.next_known, mode="clip")
        return np.asarray(np.exp(log_income))


@dataclass(frozen=True)
class _YearsToDraw:
    """Paid years without an income, and where they stand among the known ones.

    The years since and until are 0 where the person has no known year on that side.
    """

    entries: Integers
    person: Integers
    age: Integers
    next_known: Integers
    since_known: Integers
    until_known: Integers

    @classmethod
    def of(cls, known: PaidYears, paid: Integers, is_known: Booleans) -> "_YearsToDraw":
        """`paid` has the places of all paid years in a table of people by age."""
        entries = np.flatnonzero(~is_known)
        place = paid.take(entries)
        person = place // AGES
        age = place - AGES * person
        next_known = entries - np.arange(len(entries))

        known_places = np.concatenate(
            [[-AGES], known.person * AGES + known.age, [AGES * (len(known.people) + 1)]]
        )
        since = place - known_places.take(next_known)
        until = known_places[1:].take(next_known) - place
        return cls(
            entries, person, age, next_known, since * (since <= age), until * (age + until < AGES)
        )
