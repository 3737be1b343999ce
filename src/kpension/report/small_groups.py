"""Which cells of a table with totals must be blank, so that it tells of no small group."""

import numpy as np

from kpension.arrays import Booleans, Floats


def are_small(sizes: Floats, min_size: int) -> Booleans:
    """An empty group tells of nobody. The margin allows for rounding in a sum of weights."""
    return np.asarray((sizes > 0) & (sizes + 1e-9 < min_size))


def cells_to_blank(sizes: Floats, min_size: int) -> Booleans:
    """The small cells, and enough others that no total gives one back by subtraction.

    The last row and the last column of `sizes` are the totals of the others.
    """
    blank = are_small(sizes, min_size)
    # These are views, so a cell that is blanked in its row is blank in its column too.
    lines = [*zip(sizes, blank, strict=True), *zip(sizes.T, blank.T, strict=True)]
    while True:
        blank_before = blank.sum()
        for line_sizes, line_blank in lines:
            candidates = np.flatnonzero(~line_blank & (line_sizes > 0))
            if len(candidates) and _gives_away(line_sizes, line_blank, min_size):
                line_blank[candidates[line_sizes[candidates].argmin()]] = True
        if blank.sum() == blank_before:
            return blank


def _gives_away(sizes: Floats, blank: Booleans, min_size: int) -> bool:
    """Whether a row or column shows what its one blank holds, or a small sum of its blanks."""
    total_is_shown = not blank[-1]
    return bool(blank.sum() == 1 or (total_is_shown and are_small(sizes[blank].sum(), min_size)))
