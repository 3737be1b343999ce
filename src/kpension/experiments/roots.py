"""The value of one scenario key at which some outcome hits a target."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.scenario.keys import KEYS
from kpension.scenario.uses import check_keys_exist

_SCANNED = 9
_HIGHEST_RATIO = 100.0


def search_range(parameter: str, between: Sequence[float] | None) -> tuple[float, float]:
    check_keys_exist([parameter], "solve")
    if not (key := KEYS[parameter]).highest:
        raise InputError(
            message(
                "solve, {parameter}: this is not a number; sweep its choices instead",
                parameter=parameter,
            )
        )
    if between and len(between) != 2:
        raise InputError(message("between: give two ends, such as (0.09, 0.2)"))
    low, high = between or (key.lowest, key.highest if key.highest < np.inf else _HIGHEST_RATIO)
    for end in (low, high):
        key.check(end, f"solve, {parameter}")
    if not low < high < np.inf:
        raise InputError(
            message(
                "solve, {parameter}: {low:g} to {high:g} is not a finite, rising range",
                parameter=parameter,
                low=low,
                high=high,
            )
        )
    return low, high


def root(
    outcome: Callable[[float], float],
    target: float,
    parameter: str,
    ends: tuple[float, float],
    what: str,
) -> tuple[float, float]:
    """The lowest solution that a scan finds, and the outcome there.

    A pension age is whole, so its solution is the first age that reaches or passes the target.
    """
    from scipy.optimize import bisect, brentq

    outcome, whole = cache(outcome), KEYS[parameter].is_whole
    scan = np.arange(ends[0], ends[1] + 1) if whole else np.linspace(*ends, _SCANNED)
    values = np.array([outcome(point) for point in scan.tolist()])
    if np.isnan(values[0]) and not whole:
        # A ratio is undefined at a rate of zero, but not just above it.
        scan[0] += 1e-6 * (scan[1] - scan[0])
        values[0] = outcome(float(scan[0]))
    scan, values = scan[np.isfinite(values)], values[np.isfinite(values)]
    if not len(values) or np.ptp(values) <= 1e-12 * np.abs(values).max():
        raise InputError(
            message(
                "no solution: {what} does not depend on {parameter}", what=what, parameter=parameter
            )
        )

    def side_of(value: Any) -> Any:
        return np.sign(np.where(np.isclose(value, target, 1e-12, 0), 0, value - target))

    side = side_of(values)
    if not len(reached := np.flatnonzero(side * side[0] <= 0)):
        raise InputError(
            message(
                "no solution: as {parameter} runs from {low:g} to {high:g}, {what} stays "
                "between {least:,.9g} and {most:,.9g}, and never reaches {target:,.9g}",
                parameter=parameter,
                low=ends[0],
                high=ends[1],
                what=what,
                least=values.min(),
                most=values.max(),
                target=target,
            )
        )
    solution = float(scan[at := reached[0]])
    if side[at] and not whole:
        solution = brentq(lambda point: outcome(point) - target, scan[at - 1], solution, xtol=1e-14)
    elif at and not whole:
        # The outcome may have come to rest at the target well before this point.
        edge = bisect(lambda point: side_of(outcome(point)) or -side[0], scan[at - 1], solution)
        solution = min(edge + 1e-11 * max(abs(edge), 1), solution)
    return solution, outcome(solution)
