"""What every format's reader gives: a header, and the rows below it in batches."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pyarrow as pa

from kpension.arrays import Booleans, Integers
from kpension.files.errors import InputError
from kpension.files.messages import Message, message

DecimalMark = Literal[".", ","]
# What a column's label means to a reader, or None. The row that means most is the header.
Recogniser = Callable[[str], Hashable | None]


@dataclass(frozen=True)
class Dialect:
    """What a user can state about a file, where it cannot be told or is told wrongly."""

    encoding: str | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None
    blank: tuple[float, ...] = ()


@dataclass(frozen=True)
class Batch:
    """Some columns of some rows, as stored. `numbers` are the rows' places in the source."""

    columns: Sequence[pa.Array]
    numbers: Integers
    overlong: Booleans | None = None


class Line(NamedTuple):
    number: int
    text: str


def row_place(row: int) -> Message:
    return message("row {row}", row=row)


def line_place(line: int) -> Message:
    return message("line {line}", line=line)


@dataclass(frozen=True)
class Table:
    """`batches(columns, cells)` reads the columns at these positions, about `cells` at a time.

    `typed` says whether the format tells numbers from text. `value_labels` are by position.
    `preamble` holds the rows above the header that are not empty, and `sheet` names the sheet of
    a workbook that was read. `lines()` gives all of a text file or a sheet, whose cells are then
    joined by tabs. `descriptions` are the variable labels of a Stata, SPSS or SAS file.
    `rows_shown_as_percent(position)` are those in which a sheet shows a fraction with a % sign.
    """

    name: str
    header: tuple[str, ...]
    batches: Callable[[Sequence[int], int], Iterator[Batch]]
    place: Callable[[int], str] = row_place
    typed: bool = True
    delimiter: str | None = None
    row_count: int | None = None
    value_labels: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    files: tuple[Path, ...] = ()
    dialect: Dialect = field(default_factory=Dialect)
    notices: tuple[str, ...] = ()
    preamble: tuple[tuple[str, ...], ...] = ()
    sheet: str | None = None
    lines: Callable[[], Iterator[Line]] | None = None
    descriptions: tuple[str, ...] = ()
    rows_shown_as_percent: Callable[[int], list[int]] = lambda position: []

    def error_at(self, row: int, cause: str) -> InputError:
        return InputError(self.name + ", " + self.place(row) + ": " + cause)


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
