"""Steps on arrays of year by person. With the year first, a sum over the years is quick."""

from itertools import pairwise

import numpy as np

from kpension.arrays import Booleans, Floats, Integers


def has_reached(years: Integers | Floats, start: Integers) -> Booleans:
    """Whether each of these years is at or after each person's `start`."""
    return np.asarray(years.astype(np.int16)[:, None] >= start.astype(np.int16))


def filled_up(by_year: Floats, years: int) -> Floats:
    """With zeros after its end, to this many years."""
    missing = years - len(by_year)
    return np.concatenate([by_year, np.zeros((missing, by_year.shape[1]))]) if missing else by_year


def accumulate(by_year: Floats) -> Floats:
    """Turns it into the sums up to and including each year. `cumsum` takes four times as long."""
    for row_before, row in pairwise(by_year):
        row += row_before
    return by_year


def sums_before(by_year: Floats) -> Floats:
    """The sums over the earlier years."""
    earlier = np.empty(by_year.shape)
    earlier[0] = 0
    for row_before, to_add, row in zip(earlier, by_year, earlier[1:], strict=False):
        np.add(row_before, to_add, out=row)
    return earlier
