"""What every format's reader gives: a header, and the rows below it in batches."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

# How many of a row's cells are known column names. The best row near the top is the header.
HeaderScore = Callable[[Sequence[str]], int]
HEADER_SEARCH_ROWS = 100


@dataclass(frozen=True)
class Batch:
    """Some columns of some rows, as stored. `numbers` are the rows' places in the source."""

    columns: Sequence[pa.Array]
    numbers: NDArray[np.int64]
    overlong: NDArray[np.bool_] | None = None


@dataclass(frozen=True)
class Table:
    """`batches(columns, cells)` reads the columns at these positions, about `cells` at a time."""

    name: str
    header: tuple[str, ...]
    batches: Callable[[Sequence[int], int], Iterator[Batch]]
    place: Callable[[int], str] = "row {}".format
    typed: bool = True
    delimiter: str | None = None


def numbered(parts: Iterator[Sequence[pa.Array]]) -> Iterator[Batch]:
    """Batches whose rows are counted from 1."""
    first = 1
    for columns in parts:
        count = len(columns[0])
        yield Batch(columns, np.arange(first, first + count))
        first += count


def text_batch(
    rows: Sequence[Sequence[str | None]], numbers: Sequence[int], columns: Sequence[int]
) -> Batch:
    """A batch from rows of text. Cells past the end of a short row are blank."""
    arrays = [
        pa.array([row[column] if column < len(row) else None for row in rows], pa.string())
        for column in columns
    ]
    return Batch(arrays, np.array(numbers, dtype=np.int64))
