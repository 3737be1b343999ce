"""The keys that a reform may set, and the values that each may take."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from kpension.files.errors import InputError
from kpension.law.schedule import Schedule

EARLIEST_YEAR, LATEST_YEAR = 1900, 2200


@dataclass(frozen=True)
class Key:
    table: Literal["law", "economy"]
    unit: Literal["rate", "ratio", "age"]
    lowest: float
    highest: float

    def check(self, value: float, place: str) -> None:
        if not self.lowest <= value <= self.highest:
            cause = f"{value:g} is outside the range {self.lowest:g} to {self.highest:g}"
            if self.unit == "rate" and self.lowest <= value / 100 <= self.highest:
                cause += f"; rates are fractions, so write {value:g}% as {value / 100:g}"
            raise InputError(f"{place}: {cause}")
        if self.unit == "age" and value != round(value):
            raise InputError(f"{place}: {value:g} is not a whole number of years")


KEYS = {
    "contribution_rate": Key("law", "rate", 0, 0.99),
    "target_replacement": Key("law", "rate", 0, 1),
    "earnings_weight": Key("law", "ratio", 0, math.inf),
    "pension_age": Key("law", "age", 60, 99),
    "discount_rate": Key("economy", "rate", -0.2, 0.45),
    "wage_growth": Key("economy", "rate", -0.2, 0.45),
    "inflation": Key("economy", "rate", -0.2, 0.45),
    "fund_return": Key("economy", "rate", -0.45, 0.45),
}


def changed_schedule(
    base: Schedule | None, change: object, key: Key, start: int, place: str
) -> Schedule | None:
    """Apply a number or `{shift = x}` from `start` on, or `{year = x}` from its first year on."""
    if isinstance(change, Mapping) and "shift" in change:
        if len(change) > 1:
            raise InputError(f"{place}: give either a shift or values by year, not both")
        amount = _number(change["shift"], f"{place}, shift")
        if key.unit == "rate" and abs(amount) > key.highest:
            raise InputError(
                f"{place}: a shift of {amount:g} is too large; rates are fractions, "
                f"so write {amount:g} points as {amount / 100:g}"
            )
        if base is None:
            return None
        later, place = base.shifted(amount, start), f"{place} after the shift"
    elif isinstance(change, Mapping):
        later = _by_year(change, place)
    else:
        later = Schedule.of({start: _number(change, place)})
    for year, value in later.steps:
        key.check(value, f"{place}, {year}" if isinstance(change, Mapping) else place)
    return later if base is None else base.replaced_by(later)


def _by_year(change: Mapping[object, object], place: str) -> Schedule:
    values = {_year(y, place): _number(value, f"{place}, {y}") for y, value in change.items()}
    if not values:
        raise InputError(f"{place}: the schedule is empty; write it as {{ 2020 = ... }}")
    if len(values) < len(change):
        raise InputError(f"{place}: a year is given twice")
    return Schedule.of(values)


def _year(label: object, place: str) -> int:
    if isinstance(label, Integral) or (isinstance(label, str) and label.strip().isdecimal()):
        year = int(label)
        if EARLIEST_YEAR <= year <= LATEST_YEAR:
            return year
    raise InputError(
        f"{place}: unknown key '{label}'; "
        f"expected a year from {EARLIEST_YEAR} to {LATEST_YEAR}, or 'shift'"
    )


def _number(value: object, place: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value):
        raise InputError(f"{place}: expected a number, but found {value!r}")
    return float(value)
