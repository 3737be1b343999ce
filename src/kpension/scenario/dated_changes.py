"""The four ways to change a dated key: a number, values by year, a shift, and a phase-in."""

import math
import re
from collections.abc import Mapping
from typing import Annotated, Any, TypeGuard

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.quoting import briefly
from kpension.files.ranges import number_in
from kpension.files.settings import reject_unknown_keys
from kpension.law.schedule import Schedule
from kpension.scenario.keys import EARLIEST_YEAR, LATEST_YEAR, Key

# A shift or a step of a rate that is this large was meant in percentage points.
_MOST_POINTS = 0.25
_PHASE_IN_NEEDS = ("from", "step", "to")
_PHASE_IN_WORDS = (*_PHASE_IN_NEEDS, "every")
_Interval = Annotated[int, Within(1, noun=message("a whole number of years"))]


def is_shift(change: object) -> TypeGuard[Mapping[Any, object]]:
    """Whether it is written as `{"shift": amount}`."""
    return isinstance(change, Mapping) and "shift" in change


def changed_schedule(
    current: Schedule | None, change: object, key: Key, start: int, place: str
) -> Schedule:
    """`current` up to the change's first year, and the change from then on."""
    return spliced(current, new_values(current, change, key, start, place))


def spliced(current: Schedule | None, later: Schedule) -> Schedule:
    """`later` from its first year on, and before that `current`, if there is one."""
    return current.replaced_by(later) if current else later


def new_values(
    current: Schedule | None, change: object, key: Key, start: int, place: str
) -> Schedule:
    """A number or a shift holds from `start`. Values by year and a phase-in have their own."""
    if is_shift(change):
        if current is None:
            raise InputError(
                message(
                    "{place}: the base has no path to shift; give a number, or values by year",
                    place=place,
                )
            )
        later = current.shifted(shift_in(change, key, place), start)
        place = message("{place} after the shift", place=place)
    elif not isinstance(change, Mapping):
        later = Schedule.of({start: number_of(change, place)})
    elif any(word in change for word in _PHASE_IN_WORDS):
        later = _phased_in(current, change, key, place)
    else:
        later = _by_year(change, place)
    for year, value in later.steps:
        key.check(value, place + f", {year}" if isinstance(change, Mapping) else place)
    return later


def shift_in(change: Mapping[Any, object], key: Key, place: str) -> float:
    """The amount of `{"shift": amount}`."""
    if len(change) > 1:
        raise InputError(
            message("{place}: give either a shift or values by year, not both", place=place)
        )
    return _points(change["shift"], key, "shift", place)


def number_of(value: object, place: str) -> float:
    """Infinity is left to the key's own range, since an earnings weight can be infinite."""
    if number_in(value) == math.inf:
        return math.inf
    return float(accepted(place, value, float))


def _points(value: object, key: Key, word: str, place: str) -> float:
    amount = number_of(value, place + f", {word}")
    if key.kind == "rate" and abs(amount) >= _MOST_POINTS:
        raise InputError(
            message(
                "{place}: a {word} of {amount:g} is too large; rates are fractions, so "
                "write {amount:g} points as {fraction:g}",
                place=place,
                word=word,
                amount=amount,
                fraction=amount / 100,
            )
        )
    return amount


def _phased_in(
    current: Schedule | None, change: Mapping[Any, object], key: Key, place: str
) -> Schedule:
    """From the value of the year before, a `step` once in `every` years, up or down `to` a goal."""
    reject_unknown_keys(accepted(place, list(change), list[str]), _PHASE_IN_WORDS, place)
    if current is None or any(word not in change for word in _PHASE_IN_NEEDS):
        raise InputError(
            message(
                "{place}: a phase-in needs from, step and to, and a path to start from", place=place
            )
        )
    first_year = _year(change["from"], place)
    goal = number_of(change["to"], place + ", to")
    key.check(goal, place + ", to")
    step = abs(_points(change["step"], key, "step", place))
    interval = accepted(place + ", every", change.get("every", 1), _Interval)

    origin = float(current.at(first_year - 1))
    values: dict[int, float] = {}
    for steps_taken, year in enumerate(range(first_year, LATEST_YEAR + 1, interval), start=1):
        moved = steps_taken * step
        if moved >= abs(goal - origin) - 1e-12:
            return Schedule.of(values | {year: goal})
        values[year] = round(origin + math.copysign(moved, goal - origin), 12)
    raise InputError(
        message(
            "{place}: steps of {step:g} do not reach {goal:g} by {latest_year}",
            place=place,
            step=step,
            goal=goal,
            latest_year=LATEST_YEAR,
        )
    )


def _by_year(change: Mapping[Any, object], place: str) -> Schedule:
    values = {
        _year(label, place): number_of(value, place + f", {label}")
        for label, value in change.items()
    }
    if not values:
        raise InputError(
            message("{place}: the schedule is empty; write it as {{ 2020 = ... }}", place=place)
        )
    if len(values) < len(change):
        raise InputError(message("{place}: a year is given twice", place=place))
    return Schedule.of(values)


def _year(label: object, place: str) -> int:
    is_digits = isinstance(label, str) and re.fullmatch(r"\s*\d{1,9}\s*", label)
    year = int(str(label)) if is_digits else number_in(label, whole=True)
    if year is None or not EARLIEST_YEAR <= year <= LATEST_YEAR:
        raise InputError(
            message(
                "{place}: unknown key {label}; expected a year from {earliest_year} to "
                "{latest_year}, 'shift' or 'from'",
                place=place,
                label=briefly(label),
                earliest_year=EARLIEST_YEAR,
                latest_year=LATEST_YEAR,
            )
        )
    return int(year)
