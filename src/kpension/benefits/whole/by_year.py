"""Steps on arrays of year by person. With the year first, a sum over the years is quick."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import numpy as np

from kpension.arrays import Booleans, Floats, Integers

_SHORTER_THAN_A_ROW = 512
# So few that BLAS does not start threads of its own, which would hold up ours.
_PEOPLE_IN_A_PRODUCT = 64


@contextmanager
def row_by_row() -> Iterator[None]:
    """For work on such arrays. It changes no digit.

    NumPy copies a row or a column into a buffer before it applies it to a whole array, unless the
    rows are longer than the buffer. That copy takes as long as the arithmetic.
    """
    usual_size = np.setbufsize(_SHORTER_THAN_A_ROW)
    try:
        yield
    finally:
        np.setbufsize(usual_size)


def of_columns(by_year: np.ndarray, columns: Integers) -> np.ndarray:
    """These columns, which must be there: checking that in every row would take as long."""
    return by_year.take(columns, axis=1, mode="clip")


def of_cohort_and_sex(by_year: Floats, cohort: Integers, female: Booleans) -> Floats:
    """From year by cohort by sex, men first: a column for each of these places and sexes."""
    years, _, sexes = by_year.shape
    return of_columns(by_year.reshape(years, -1), sexes * cohort + female)


def has_reached(years: Integers | Floats, start: Integers) -> Booleans:
    """Whether each of these years is at or after each person's `start`."""
    return np.asarray(years.astype(np.int16)[:, None] >= start.astype(np.int16))


def filled_up(by_year: Floats, years: int) -> Floats:
    """This many years of it, with zeros after its end."""
    if years <= len(by_year):
        return by_year[:years]
    return np.concatenate([by_year, np.zeros((years - len(by_year), by_year.shape[1]))])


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


def products_of_years(some: Floats, others: Floats) -> Floats:
    """Year of the first by year of the second: the sum over people of the two multiplied."""
    in_blocks = some.shape[1] - some.shape[1] % _PEOPLE_IN_A_PRODUCT
    shape = len(some), in_blocks // _PEOPLE_IN_A_PRODUCT, _PEOPLE_IN_A_PRODUCT
    of_some = some[:, :in_blocks].reshape(shape).transpose(1, 0, 2)
    of_others = others[:, :in_blocks].reshape(shape).transpose(1, 2, 0)
    of_the_rest = some[:, in_blocks:] @ others[:, in_blocks:].T
    return np.asarray((of_some @ of_others).sum(axis=0) + of_the_rest)
