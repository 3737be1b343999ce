"""The keys that a reform may set, and the values that each may take."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.files.quoting import briefly, plain
from kpension.files.ranges import number_in
from kpension.files.settings import read_toml, reject_unknown_keys
from kpension.law.schedule import Schedule

EARLIEST_YEAR, LATEST_YEAR = 1900, 2200
CalendarYear = Annotated[int, Within(EARLIEST_YEAR, LATEST_YEAR, noun="a year")]


@dataclass(frozen=True)
class Key:
    """`names` are in English and Korean. A "choice" or a "switch" takes no schedule."""

    table: Literal["law", "economy", "mortality", "members", "fund", "civil_service"]
    names: tuple[str, str]
    unit: Literal["rate", "ratio", "age", "count", "people", "year", "choice", "switch"]
    lowest: float = 0
    highest: float = 0
    by_birth_year: bool = False

    def label(self, lang: str) -> str:
        return self.names[lang == "ko"]

    @property
    def is_whole(self) -> bool:
        return self.unit in ("age", "count", "year")

    def check(self, value: float, place: str) -> None:
        if not self.lowest <= value <= self.highest:
            cause = f"{value:g} is outside the range {self.lowest:g} to {self.highest:g}"
            if self.unit == "rate" and self.lowest <= value / 100 <= self.highest:
                cause += f"; rates are fractions, so write {value:g}% as {value / 100:g}"
            raise InputError(f"{place}: {cause}")
        if self.is_whole and value != round(value):
            raise InputError(f"{place}: {value:g} is not a whole number")


KEYS = {
    name: msgspec.convert(key | {"table": table}, Key)
    for table, keys in read_toml(Path(__file__).with_suffix(".toml")).items()
    for name, key in keys.items()
}
TABLES = tuple(dict.fromkeys(key.table for key in KEYS.values()))
_MOST_POINTS = 0.25
_PHASE_KEYS = ("from", "step", "to", "every")
_Interval = Annotated[int, Within(1, noun="a whole number of years")]


def changed_schedule(
    base: Schedule | None, change: object, key: Key, start: int, place: str
) -> Schedule | None:
    """Apply a number or a shift from `start` on, or values by year or a phase-in from theirs."""
    if isinstance(change, Mapping) and "shift" in change:
        amount = shift_in(change, key, place)
        if base is None:
            return None
        later, place = base.shifted(amount, start), f"{place} after the shift"
    elif isinstance(change, Mapping) and any(word in change for word in _PHASE_KEYS):
        later = _phased(base, change, key, place)
    elif isinstance(change, Mapping):
        later = _by_year(change, place)
    else:
        later = Schedule.of({start: _number(change, place)})
    for year, value in later.steps:
        key.check(value, f"{place}, {year}" if isinstance(change, Mapping) else place)
    return later if base is None else base.replaced_by(later)


def changed_year(change: object, key: Key, place: str) -> int | None:
    """False turns it off."""
    if plain(change) is False:
        return None
    key.check(year := _number(change, place), place)
    return int(year)


def shift_in(change: Mapping[str, object], key: Key, place: str) -> float:
    if len(change) > 1:
        raise InputError(f"{place}: give either a shift or values by year, not both")
    return _points(change["shift"], key, "shift", place)


def _points(value: object, key: Key, word: str, place: str) -> float:
    amount = _number(value, f"{place}, {word}")
    if key.unit == "rate" and abs(amount) >= _MOST_POINTS:
        raise InputError(
            f"{place}: a {word} of {amount:g} is too large; rates are fractions, "
            f"so write {amount:g} points as {amount / 100:g}"
        )
    return amount


def _phased(base: Schedule | None, change: Mapping[str, object], key: Key, place: str) -> Schedule:
    """From the value of the year before, a `step` once in `every` years, up or down `to` one."""
    reject_unknown_keys(accepted(place, list(change), list[str]), _PHASE_KEYS, place)
    if base is None or any(word not in change for word in _PHASE_KEYS[:3]):
        raise InputError(f"{place}: a phase-in needs from, step and to, and a path to start from")
    first, goal = _year(change["from"], place), _number(change["to"], f"{place}, to")
    key.check(goal, f"{place}, to")
    step = abs(_points(change["step"], key, "step", place))
    every = accepted(f"{place}, every", change.get("every", 1), _Interval)
    start = float(base.at(first - 1))
    values: dict[int, float] = {}
    for count, year in enumerate(range(first, LATEST_YEAR + 1, every), start=1):
        if count * step >= abs(goal - start) - 1e-12:
            return Schedule.of(values | {year: goal})
        values[year] = round(start + math.copysign(count * step, goal - start), 12)
    raise InputError(f"{place}: steps of {step:g} do not reach {goal:g} by {LATEST_YEAR}")


def _by_year(change: Mapping[object, object], place: str) -> Schedule:
    values = {_year(y, place): _number(value, f"{place}, {y}") for y, value in change.items()}
    if not values:
        raise InputError(f"{place}: the schedule is empty; write it as {{ 2020 = ... }}")
    if len(values) < len(change):
        raise InputError(f"{place}: a year is given twice")
    return Schedule.of(values)


def _year(label: object, place: str) -> int:
    is_digits = isinstance(label, str) and re.fullmatch(r"\s*\d{1,9}\s*", label)
    year = int(str(label)) if is_digits else number_in(label, whole=True)
    if year is None or not EARLIEST_YEAR <= year <= LATEST_YEAR:
        raise InputError(
            f"{place}: unknown key {briefly(label)}; "
            f"expected a year from {EARLIEST_YEAR} to {LATEST_YEAR}, 'shift' or 'from'"
        )
    return int(year)


def _number(value: object, place: str) -> float:
    """Infinity is left to the key's own range, since an earnings weight can be infinite."""
    if number_in(value) == math.inf:
        return math.inf
    return float(accepted(place, value, float))
