"""Sums and look-ups on arrays whose first axis is the scenario."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats

_MANY_SCENARIOS = 20


def summed_over_periods(amounts: Floats, weights: Floats) -> Floats:
    """The sum of amount * weight, scenario by person.

    `amounts` are scenario by person by period, and `weights` scenario by period.
    """
    if len(amounts) > 1:
        return np.asarray(np.einsum("spt,st->sp", amounts, weights))
    if len(weights) >= _MANY_SCENARIOS:
        # BLAS is far quicker for many, but its rounding depends on the number of threads.
        return np.asarray(weights @ amounts[0].T)
    return np.asarray(np.einsum("pt,st->sp", amounts[0], weights))


def looked_up(table: Floats, columns: ArrayLike) -> Floats:
    """From each scenario's row of `table`, its `columns`: one, a list, or a list a scenario."""
    places = np.asarray(columns)
    if places.ndim < 2 or len(places) == 1:
        return np.asarray(table.take(places.ravel(), axis=1))
    if len(table) == 1:
        return np.asarray(table[0].take(places))
    return np.take_along_axis(table, places, axis=1)


def of_scenario(values: np.ndarray, scenario: int) -> np.ndarray:
    """Only that scenario's part, which keeps its axis."""
    return values if len(values) == 1 else values[scenario : scenario + 1]
