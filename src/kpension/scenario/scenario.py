"""The scenario, and reforms of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from pathlib import Path
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from kpension.files.errors import InputError, nearest
from kpension.files.settings import reject_unknown_keys
from kpension.law.formulas import NAMES, Formula
from kpension.law.indexation import pension_rises
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, Law
from kpension.mortality.gompertz_fit import GompertzFit
from kpension.mortality.rates import DeathRates
from kpension.scenario.description import differences
from kpension.scenario.economy import DiscountBasis, Economy
from kpension.scenario.keys import (
    EARLIEST_YEAR,
    KEYS,
    LATEST_YEAR,
    TABLES,
    changed_schedule,
    changed_year,
    shift_in,
)
from kpension.scenario.languages import Bilingual, Language, check_language, in_language
from kpension.scenario.longevity import LIFE_TABLES, Longevity
from kpension.scenario.members import Members, means_test_shares
from kpension.scenario.own_tables import own_table

Change = (
    float
    | str
    | Mapping[int, float]
    | Mapping[str, float]
    | Formula
    | Path
    | GompertzFit
    | Sequence[DeathRates]
    | Sequence[float]
)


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
    members: Members = field(default_factory=Members)
    parent: "Scenario | None" = field(default=None, compare=False)
    label: str | Bilingual | None = field(default=None, compare=False)
    file: Path | None = field(default=None, compare=False)

    def reform(self, name: str, **changes: Change) -> "Scenario":
        """A new scenario with these changes; this one stays as it is.

        The keys are those of a scenario file, such as `contribution_rate` and `pension_age`. Each
        takes `{year: value}`, a number, `{"shift": amount}` or a phase-in such as
        `{"from": 2020, "step": 0.005, "to": 0.13}`. `formula` takes a built-in name, or a function
        from `ServiceRecords` to monthly pensions as multiples of the A value.
        """
        return reformed(self, name, "", changes, f"reform '{name}'")

    def describe(self, against: "Scenario | None" = None, *, lang: Language = "en") -> str:
        """How this differs from the scenario that it reforms, or from another: a line a change."""
        check_language(lang)
        other = against or self.parent
        return "\n".join(differences(self, other, lang)) if other else self.description

    def title(self, lang: Language) -> str:
        return in_language(self.label or self.name, lang)

    def pension_index(self, years: NDArray[np.int64]) -> NDArray[np.float64]:
        """What a pension in payment has grown to. Only its ratios have meaning."""
        span = np.arange(FIRST_YEAR + 1, max(years.max(), FIRST_YEAR + 1) + 1)
        index = np.cumprod(1 + pension_rises(self.law, self.economy.inflation, span))
        return np.asarray(index[np.maximum(years - span[0], 0)])

    def setting(self, key: str) -> Any:
        return getattr(getattr(self, KEYS[key].table), key)

    def __repr__(self) -> str:
        words = self.description or " ".join(self.describe().splitlines())
        return f"<Scenario {self.name!r}: {words or f'the same as {self.base}'}>"

    def _repr_html_(self) -> str:
        lines = [self.description, *(self.describe().splitlines() if self.parent else [])]
        items = "".join(f"<li>{escape(line)}</li>" for line in lines if line)
        reforming = f", a reform of {escape(self.parent.name)}" if self.parent else ""
        return f"<p>Scenario <b>{escape(self.name)}</b>{reforming}</p><ul>{items}</ul>"


def reformed(
    base: Scenario,
    name: str,
    description: str,
    changes: Mapping[str, object],
    place: str,
    start: int | None = None,
) -> Scenario:
    """Numbers and shifts apply from `start`, which is by default the first projected year."""
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{place}: the name must be text, and not empty")
    reject_unknown_keys(changes, KEYS, place)
    tables: dict[str, dict[str, Any]] = {table: {} for table in TABLES}
    for key, change in changes.items():
        year = start or base.first_projected_year
        tables[KEYS[key].table] |= _changed(base, key, change, year, f"{place}, {key}")
    economy = replace(base.economy, **tables["economy"])
    if economy.discount_rate == "fund_return" and (
        economy.fund_return is None or economy.fund_return.first_year > FIRST_YEAR
    ):
        raise InputError(
            f"{place}, discount_rate: {base.base} has no fund return for past years; "
            f"give one, such as fund_return = {{ {FIRST_YEAR} = 0.05 }}"
        )
    mortality = replace(base.mortality, **tables["mortality"])
    if mortality.pensioner_adjustment and mortality.is_gompertz:
        raise InputError(f"{place}, pensioner_adjustment: it applies only to a forecast")
    return replace(
        base,
        name=name,
        description=description,
        law=replace(base.law, **tables["law"]),
        economy=economy,
        mortality=mortality,
        members=replace(base.members, **tables["members"]),
        parent=base,
        label=None,
        file=None,
    )


def _changed(base: Scenario, key: str, change: object, start: int, place: str) -> dict[str, object]:
    current = base.setting(key)
    if key == "formula":
        return {key: change if callable(change) else _one_of(change, NAMES, "a function", place)}
    if KEYS[key].unit == "switch":
        if not isinstance(change, bool | np.bool_):
            raise InputError(f"{place}: expected true or false, but found {change!r}")
        return {key: bool(change)}
    if KEYS[key].unit == "year":
        return {key: changed_year(change, KEYS[key], place)}
    if key == "basic_pension":
        return {key: means_test_shares(change, place)}
    if key == "life_table":
        return {key: change if change in LIFE_TABLES else own_table(change, place)}
    if key == "discount_rate":
        return _discounting(base.economy, change, place)
    if key == "pension_age":
        start = _first_cohort_to_claim_from(start, current)
    elif KEYS[key].by_birth_year:
        start = EARLIEST_YEAR
    return {key: changed_schedule(current, change, KEYS[key], start, place)}


def _discounting(economy: Economy, change: object, place: str) -> dict[str, object]:
    key, current = KEYS["discount_rate"], economy.discount_rate
    if isinstance(change, str):
        basis = _one_of(change, get_args(DiscountBasis), "a number without quotes", place)
        return {"discount_rate": basis, "discount_spread": 0.0}
    if isinstance(current, str) and isinstance(change, Mapping):
        if "shift" not in change:
            raise InputError(f"{place}: the base discounts at {current}; give a number or a shift")
        return {"discount_spread": economy.discount_spread + shift_in(change, key, place)}
    path = None if isinstance(current, str) else current
    rates = changed_schedule(path, change, key, FIRST_YEAR, place)
    return {"discount_rate": rates, "discount_spread": 0.0}


def _first_cohort_to_claim_from(year: int, pension_age: Schedule) -> int:
    cohorts = np.arange(EARLIEST_YEAR, LATEST_YEAR)
    return int(cohorts[cohorts + pension_age.at(cohorts) >= year][0])


def _one_of(word: object, valid: Sequence[str], otherwise: str, place: str) -> object:
    if word not in valid:
        raise InputError(
            f"{place}: expected {otherwise} or a word such as '{nearest(str(word), valid)}', "
            f"but found {word!r}"
        )
    return word
