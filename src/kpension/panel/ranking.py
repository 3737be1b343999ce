"""Cutting people into equal groups by income."""

import numpy as np

from kpension.arrays import Floats, Integers

QUINTILES = 5
# Numbers that differ by less than this share differ only by rounding, and count as equal.
_TIE = 1e-11


def upper_limits(income: Floats, weight: Floats, groups: int = QUINTILES) -> Floats:
    """The highest income in each group but the last, by the rule of Stata's `xtile`."""
    order = np.argsort(income)
    reached = np.cumsum(weight[order])
    targets = reached[-1] * np.arange(1, groups) / groups
    return np.asarray(income[order[np.searchsorted(reached, targets * (1 - _TIE))]] * (1 + _TIE))


def group_of(income: Floats, limits: Floats) -> Integers:
    """Each person's group, from 1. People who tie share the lower group."""
    return np.asarray(1 + np.searchsorted(limits, income))
