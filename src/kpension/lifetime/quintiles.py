"""Income groups by the rule of Stata's `xtile`, with frequency weights."""

import numpy as np
from numpy.typing import NDArray

QUINTILES = 5

# Numbers that differ by less than this share differ only by rounding, and count as equal.
_TIE = 1e-11


def upper_limits(
    income: NDArray[np.float64], weight: NDArray[np.float64], groups: int = QUINTILES
) -> NDArray[np.float64]:
    """The highest income in each group but the last. People who tie share the lower group."""
    order = np.argsort(income)
    reached = np.cumsum(weight[order])
    targets = reached[-1] * np.arange(1, groups) / groups
    return np.asarray(income[order[np.searchsorted(reached, targets * (1 - _TIE))]] * (1 + _TIE))


def group_of(income: NDArray[np.float64], limits: NDArray[np.float64]) -> NDArray[np.int64]:
    """Each person's group, from 1, given each person's row of limits."""
    return np.asarray(1 + np.count_nonzero(income[:, None] > limits, axis=1))
