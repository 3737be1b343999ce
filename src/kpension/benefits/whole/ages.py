"""Steps on arrays of age by person. With the age first, a sum over the ages is quick."""

import numpy as np

from kpension.arrays import Booleans, Floats, Integers


def from_careers(by_person: Floats, ages: int) -> Floats:
    """From person by age, filled up with zeros to this many ages."""
    by_age = np.empty((ages, len(by_person)))
    by_age[: by_person.shape[1]] = by_person.T
    by_age[by_person.shape[1] :] = 0
    return by_age


def has_reached(times: Integers, start: Integers) -> Booleans:
    """Whether each of these ages or years is at or after each person's `start`."""
    return np.asarray(times.astype(np.int16)[:, None] >= start.astype(np.int16))


def accumulate(by_age: Floats) -> Floats:
    """Turns it into the sums up to and including each age. NumPy's own way is far slower."""
    rows = iter(by_age)
    before = next(rows, None)
    for row in rows:
        row += before
        before = row
    return by_age


def sums_before(by_age: Floats) -> Floats:
    """The sums over the earlier ages."""
    earlier = np.empty(by_age.shape)
    earlier[0] = 0
    earlier[1:] = by_age[:-1]
    return accumulate(earlier)
