"""Finding the header among a table's first rows, below any title, on one row or two."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from kpension.files import limits
from kpension.files.table import Recogniser

SEARCHED_ROWS = 50


class Header(NamedTuple):
    """Of two readings of a file, the one with more `merit` is right."""

    labels: tuple[str, ...]
    last_row: int
    merit: tuple[int, int]
    preamble: tuple[tuple[str, ...], ...]


def find_header(rows: Mapping[int, Sequence[str]], recognise: Recogniser, name: str) -> Header:
    """`rows` are by number. With no known label anywhere, the fullest row is the best guess."""

    def header(labels: Sequence[str], first_row: int, last_row: int) -> Header:
        limits.check_columns(len(labels), name)
        known = len({recognise(label) for label in labels} - {None})
        filled = sum(1 for label in labels if label.strip())
        merit = (known, 0 if known else filled)
        above = (row for number, row in rows.items() if number < first_row)
        preamble = tuple(tuple(row) for row in above if "".join(row).strip())
        return Header(tuple(labels) if filled else (), last_row, merit, preamble)

    single = [header(row, number, number) for number, row in rows.items()]
    best = max(single, key=lambda found: found.merit, default=header((), 0, 0))
    double = [
        header(_stacked(rows[upper], rows[lower]), upper, lower)
        for upper, lower in pairwise(rows)
        if best.last_row in (upper, lower)
    ]
    return max([best, *double], key=lambda found: found.merit[0])


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """An upper label spans the blank cells to its right, as a merged cell does."""
    labels, span = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        span = above.strip() or (span if below.strip() else "")
        labels.append(" ".join(dict.fromkeys([span, below.strip()])).strip())
    return labels
