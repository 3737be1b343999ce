"""The kinds of arrays that calculations take and give, and a division that many need."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]


def share_of(part: Floats, whole: Floats) -> Floats:
    """`part` over `whole`, and zero where there is no whole."""
    return np.asarray(part / np.where(whole > 0, whole, np.inf))
