"""The scenario, and reforms of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from kpension.files.errors import InputError, nearest
from kpension.files.settings import reject_unknown_keys
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, Law
from kpension.scenario.economy import DiscountBasis, Economy
from kpension.scenario.keys import EARLIEST_YEAR, KEYS, LATEST_YEAR, changed_schedule
from kpension.scenario.longevity import Longevity

Change = float | str | Mapping[int, float] | Mapping[str, float]


@dataclass(frozen=True, repr=False)
class Scenario:
    """A law, an economy and a mortality. Get one from `load_scenario`; change it with `reform`."""

    name: str
    description: str
    base: str
    first_projected_year: int
    base_year: int
    law: Law
    economy: Economy
    mortality: Longevity

    def reform(self, name: str, **changes: Change) -> "Scenario":
        """A new scenario with these changes; this one stays as it is.

        The keys are those of a scenario file: `contribution_rate`, `target_replacement`,
        `earnings_weight`, `pension_age`, `discount_rate`, `wage_growth`, `inflation` and
        `fund_return`. Each takes `{year: value}`, a number, or `{"shift": amount}`.
        """
        return reformed(self, name, "", changes, f"reform '{name}'")

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {self.description or f'a reform of {self.base}'}>"


def reformed(
    base: Scenario, name: str, description: str, changes: Mapping[str, object], place: str
) -> Scenario:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{place}: the name must be text, and not empty")
    reject_unknown_keys(changes, KEYS, place)
    tables: dict[str, dict[str, Any]] = {"law": {}, "economy": {}}
    for key, change in changes.items():
        tables[KEYS[key].table][key] = _changed(base, key, change, f"{place}, {key}")
    economy = replace(base.economy, **tables["economy"])
    if economy.discount_rate == "fund_return" and (
        economy.fund_return is None or economy.fund_return.first_year > FIRST_YEAR
    ):
        raise InputError(
            f"{place}, discount_rate: {base.base} has no fund return for past years; "
            f"give one, such as fund_return = {{ {FIRST_YEAR} = 0.05 }}"
        )
    law = replace(base.law, **tables["law"])
    return replace(base, name=name, description=description, law=law, economy=economy)


def _changed(base: Scenario, key: str, change: object, place: str) -> Schedule | str | None:
    current = getattr(getattr(base, KEYS[key].table), key)
    start = base.first_projected_year
    if key == "pension_age":
        start = _first_cohort_to_claim_from(start, current)
    if key == "discount_rate":
        start = FIRST_YEAR
        if isinstance(change, str):
            return _discount_basis(change, place)
        if isinstance(current, str):
            if isinstance(change, Mapping):
                raise InputError(f"{place}: the base discounts at {current}; give a plain number")
            current = None
    return changed_schedule(current, change, KEYS[key], start, place)


def _first_cohort_to_claim_from(year: int, pension_age: Schedule) -> int:
    cohorts = np.arange(EARLIEST_YEAR, LATEST_YEAR)
    return int(cohorts[cohorts + pension_age.at(cohorts) >= year][0])


def _discount_basis(word: str, place: str) -> str:
    bases = get_args(DiscountBasis)
    if word not in bases:
        raise InputError(
            f"{place}: expected a number without quotes or a word such as "
            f"'{nearest(word, bases)}', but found '{word}'"
        )
    return word
