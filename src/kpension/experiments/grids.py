"""Many reforms of one scenario, from a grid or a list of parameter values."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product
from numbers import Real
from typing import Annotated, Any

import pandas as pd

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.national import FIRST_YEAR
from kpension.law.national.formulas import formula_name
from kpension.scenario.keys import KEYS, LATEST_YEAR
from kpension.scenario.scenario import Change, Scenario, reformed
from kpension.scenario.uses import check_keys_exist

MOST_REFORMS = 100_000
# The keys by birth year to which a calendar year can still give a start.
_STARTING = ("pension_age", "contribution_phase_in")

Point = Mapping[str, Change]
# In a mapping, each key has a list of changes, or just one.
Grid = Mapping[str, Change] | Iterable[Point]
StartYear = Annotated[int, Within(FIRST_YEAR, LATEST_YEAR, noun=message("a calendar year"))]


def points_of(grid: Grid) -> list[Point]:
    """A mapping of lists gives every combination, and a list of mappings just those."""
    if isinstance(grid, Mapping):
        axes = {key: _values(key, values) for key, values in grid.items()}
        if math.prod(map(len, axes.values())) > MOST_REFORMS:
            raise InputError(
                message(
                    "sweep: there are more than the limit of {most_reforms:,} reforms",
                    most_reforms=MOST_REFORMS,
                )
            )
        grid = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    points = list(grid)
    if not any(points):
        raise InputError(
            message('sweep: give values to try, as in {{"contribution_rate": [0.11, 0.13]}}')
        )
    return points


def reform_at(base: Scenario, point: Point, start: int | None, place: str) -> Scenario:
    check_keys_exist(point, place, base)
    for key in point if start else ():
        if KEYS[key].by_birth_year and key not in _STARTING and not isinstance(point[key], Mapping):
            raise InputError(
                message(
                    "start: {key} goes by birth year; give it as {{1980: ...}} instead", key=key
                )
            )
    # Only values that have passed the reform's checks can be put into words.
    reform = reformed(base, base.name, "", point, place, start)
    return replace(reform, name=point_in_words(point) or base.name)


def point_in_words(point: Point) -> str:
    return ", ".join(f"{key}={_text(change)}" for key, change in point.items())


def parameter_columns(points: list[Point]) -> pd.DataFrame:
    """Numbers stay numbers, unless their column also holds schedules or words."""
    columns = {}
    for key in dict.fromkeys(key for point in points for key in point):
        given = [point.get(key) for point in points]
        plain = all(change is None or isinstance(change, Real) for change in given)
        columns[key] = given if plain else [None if c is None else _text(c) for c in given]
    return pd.DataFrame(columns)


def _values(key: str, values: Any) -> list[Change]:
    is_a_list = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    if not is_a_list or getattr(values, "ndim", 1) == 0:
        return [values]
    return list(accepted(f"sweep, {key}", values, Iterable[Change]))


def _text(change: object) -> str:
    if isinstance(change, Mapping):
        return "{" + ", ".join(f"{key}: {_text(value)}" for key, value in change.items()) + "}"
    if isinstance(change, bool):
        return str(change).lower()
    if isinstance(change, Real):
        return f"{float(change):.10g}"
    return formula_name(change) if callable(change) else str(change)
