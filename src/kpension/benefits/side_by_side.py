"""Several scenarios, read together so that one pass over the people serves them all."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.benefits.axes import looked_up
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.scenario import Scenario

# What one scenario gives for some calendar years, or for some birth years.
Reading = Callable[[Scenario, Integers], Floats]


class SideBySide:
    """Every answer has the scenario as its first axis, with length 1 where all agree.

    It stands in for the law in any formula, so a new rule needs nothing here. Each thing is read
    once, for all the years that the `cohorts` live through.
    """

    def __init__(self, scenarios: Sequence[Scenario], cohorts: Integers) -> None:
        self.scenarios = scenarios
        self._cohorts = cohorts
        self._first_year = int(cohorts[0])
        self._years = np.arange(cohorts[0], cohorts[-1] + LAST_AGE + 1)
        self._tables: dict[Hashable, Floats] = {}

    def at(self, rule: str, dates: ArrayLike) -> Floats:
        """A rule of law, in these years."""
        table = self._table(rule, lambda scenario: scenario.law.at(rule, self._years))
        return self._in_years(table, dates)

    def assumed(self, key: str, years: ArrayLike) -> Floats:
        """Another dated key, in these years."""
        table = self._table(key, lambda scenario: scenario.setting(key).at(self._years))
        return self._in_years(table, years)

    def yearly(self, reading: Reading, years: ArrayLike) -> Floats:
        """What `reading` gives for these calendar years."""
        table = self._table(reading, lambda scenario: reading(scenario, self._years))
        return self._in_years(table, years)

    def of_cohort(self, reading: Reading, birth_year: int) -> Floats:
        """What `reading` gives for this cohort."""
        table = self._table(reading, lambda scenario: reading(scenario, self._cohorts))
        return table[:, np.searchsorted(self._cohorts, birth_year)]

    def undated(self, reading: Callable[[Scenario], ArrayLike]) -> Floats:
        """What `reading` gives, a row for each scenario."""
        return self._table(reading, lambda scenario: np.atleast_1d(reading(scenario)))

    def _in_years(self, table: Floats, years: ArrayLike) -> Floats:
        if isinstance(years, int):
            return table[:, years - self._first_year, None]
        return looked_up(table, np.asarray(years) - self._first_year)

    def _table(self, name: Hashable, read: Callable[[Scenario], np.ndarray]) -> Floats:
        if name not in self._tables:
            self._tables[name] = _stacked([read(scenario) for scenario in self.scenarios])
        return self._tables[name]


def _stacked(rows: list[np.ndarray]) -> Floats:
    """A row that ends early, as a shorter life table does, goes on with zeros."""
    if all(row is rows[0] or np.array_equal(row, rows[0]) for row in rows):
        return rows[0][None]
    longest = max(rows, key=lambda row: row.shape[-1])
    table = np.zeros((len(rows), *longest.shape), longest.dtype)
    for place, row in enumerate(rows):
        table[place, ..., : row.shape[-1]] = row
    return table
