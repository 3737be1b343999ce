"""The keys that a reform may set, and the values that each may take."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from kpension.files.errors import InputError
from kpension.files.settings import reject_unknown_keys
from kpension.law.schedule import Schedule

EARLIEST_YEAR, LATEST_YEAR = 1900, 2200
MOST_CHILDREN, MOST_MILITARY_MONTHS = 10, 60


@dataclass(frozen=True)
class Key:
    """`names` are in English and Korean. A "choice" or a "switch" takes no schedule."""

    table: Literal["law", "economy", "mortality", "members"]
    names: tuple[str, str]
    unit: Literal["rate", "ratio", "age", "count", "year", "choice", "switch"]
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
    "contribution_rate": Key("law", ("Contribution rate", "보험료율"), "rate", 0, 0.99),
    "target_replacement": Key(
        "law", ("Statutory replacement rate", "명목소득대체율"), "rate", 0, 1
    ),
    "earnings_weight": Key("law", ("Earnings weight", "소득비례 가중치"), "ratio", 0, math.inf),
    "pension_age": Key("law", ("Pension age", "수급개시연령"), "age", 60, 99, by_birth_year=True),
    "formula": Key("law", ("Benefit formula", "급여산식"), "choice"),
    "statutory_limits": Key(
        "law",
        ("Income limits, benefit cap and refund", "소득 상·하한, 최고한도, 반환일시금"),
        "switch",
    ),
    "contribution_phase_in": Key(
        "law",
        ("Yearly step of the rate's last change", "보험료율의 세대별 연간 인상폭"),
        "rate",
        0.0001,
        0.24,
        by_birth_year=True,
    ),
    "adjustment_start": Key(
        "law", ("Automatic adjustment from", "자동조정장치 시행연도"), "year", 2000, 2200
    ),
    "adjustment_floor": Key(
        "law", ("Lowest adjusted rise", "자동조정 시 최저 인상률"), "rate", -0.2, 0.2
    ),
    "discount_rate": Key("economy", ("Discount rate", "할인율"), "rate", -0.2, 0.45),
    "wage_growth": Key("economy", ("Wage growth", "임금상승률"), "rate", -0.2, 0.45),
    "inflation": Key("economy", ("Inflation", "물가상승률"), "rate", -0.2, 0.45),
    "fund_return": Key("economy", ("Fund return", "기금운용수익률"), "rate", -0.45, 0.45),
    "life_table": Key("mortality", ("Life table", "생명표"), "choice"),
    "income_gradient": Key(
        "mortality", ("Mortality by income", "소득계층별 사망률 차이"), "switch"
    ),
    "pensioner_adjustment": Key(
        "mortality", ("Pensioner mortality", "수급자 사망률 보정"), "switch"
    ),
    "death_rate_ratio": Key(
        "mortality", ("Death rate multiplier", "사망률 배수"), "ratio", 0.1, 10, by_birth_year=True
    ),
    "claim_offset": Key(
        "members",
        ("Years by which claims are deferred", "수급 연기 연수(음수는 조기)"),
        "count",
        -5,
        5,
        by_birth_year=True,
    ),
    "children": Key(
        "members", ("Children", "자녀 수"), "count", 0, MOST_CHILDREN, by_birth_year=True
    ),
    "military_months": Key(
        "members",
        ("Men's months of military service", "남자의 군복무 개월 수"),
        "count",
        0,
        MOST_MILITARY_MONTHS,
        by_birth_year=True,
    ),
    "basic_pension": Key(
        "members",
        ("Basic Pension recipients, by quintile", "소득계층별 기초연금 수급 비율"),
        "choice",
    ),
}
TABLES = tuple(dict.fromkeys(key.table for key in KEYS.values()))
_MOST_POINTS = 0.25
_PHASE_KEYS = ("from", "step", "to", "every")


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
    if change is False:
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
    reject_unknown_keys(map(str, change), _PHASE_KEYS, place)
    if base is None or any(word not in change for word in _PHASE_KEYS[:3]):
        raise InputError(f"{place}: a phase-in needs from, step and to, and a path to start from")
    first, goal = _year(change["from"], place), _number(change["to"], f"{place}, to")
    key.check(goal, f"{place}, to")
    step, every = abs(_points(change["step"], key, "step", place)), change.get("every", 1)
    if not isinstance(every, Integral) or int(every) < 1:
        raise InputError(f"{place}, every: {every!r} is not a whole number of years")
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
    if isinstance(label, Integral) or (isinstance(label, str) and label.strip().isdecimal()):
        year = int(label)
        if EARLIEST_YEAR <= year <= LATEST_YEAR:
            return year
    raise InputError(
        f"{place}: unknown key '{label}'; "
        f"expected a year from {EARLIEST_YEAR} to {LATEST_YEAR}, 'shift' or 'from'"
    )


def _number(value: object, place: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value):
        raise InputError(f"{place}: expected a number, but found {value!r}")
    return float(value)
