"""What separates the cells of a text file, and where its header stands."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from statistics import mode
from typing import TYPE_CHECKING, NamedTuple

from kpension.files import limits
from kpension.files.header import Header, find_header
from kpension.files.table import Recogniser

if TYPE_CHECKING:
    from _csv import Reader

SPACE = " "
_MARKS = ",\t;|"


class Shape(NamedTuple):
    """R's write.table starts each row with its name, which has no cell in the header."""

    delimiter: str
    header: Header
    has_row_names: bool


def cell_reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> "Reader":
    """Any run of spaces is one delimiter, and there R puts a backslash before a quotation mark."""
    if delimiter == SPACE:
        lines = (line.expandtabs(1).strip().replace('\\"', '""') for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def evident_shape(head: list[str], recognise: Recogniser, name: str) -> Shape:
    """The reading of a file's first lines under which its header means most."""
    shapes = [_shape(dict(_rows(head, mark)), mark, recognise, name) for mark in _MARKS]
    marked = max(shapes, key=lambda shape: shape.header.merit)
    words = dict(_rows(head, SPACE))
    if not _could_be_columns(words, marked):
        return marked
    spaced = _shape(words, SPACE, recognise, name)
    known_spaced, known_marked = spaced.header.merit[0], marked.header.merit[0]
    return spaced if known_spaced > known_marked and _fits_its_rows(words, spaced) else marked


def _shape(
    rows: Mapping[int, list[str]], delimiter: str, recognise: Recogniser, name: str
) -> Shape:
    header = find_header(rows, recognise, name)
    return Shape(delimiter, header, _have_names(_below(rows, header), header.labels))


def _rows(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line on which it ends."""
    reader = cell_reader(lines, delimiter)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error:
        return


def _below(rows: Mapping[int, list[str]], header: Header) -> list[list[str]]:
    return [row for number, row in rows.items() if number > header.last_row and any(row)]


def _have_names(rows: list[list[str]], labels: tuple[str, ...]) -> bool:
    """Names never repeat. A delimiter at the end of each line is no further cell."""
    # A footnote fills one cell or two.
    rows = [row for row in rows if len(row) > 2 or len(labels) < 2]
    if not rows or any(len(row) != len(labels) + 1 for row in rows):
        return False
    names = {row[0] for row in rows} - {""}
    past_the_labels = max((place for place, label in enumerate(labels, 1) if label), default=0)
    return len(names) == len(rows) and any(row[past_the_labels].strip() for row in rows)


def _could_be_columns(words: Mapping[int, list[str]], marked: Shape) -> bool:
    """Spaces are tried only where no other delimiter has given a header of known columns."""
    has_columns = len(marked.header.labels) > 1 and marked.header.merit[0] > 1
    return not has_columns and all(len(row) <= limits.COLUMNS for row in words.values())


def _fits_its_rows(rows: Mapping[int, list[str]], shape: Shape) -> bool:
    """A title has known words too, but the rows below it do not have a cell for each."""
    widths = [len(row) for row in _below(rows, shape.header)]
    width = len(shape.header.labels) + shape.has_row_names
    return bool(widths) and width > 1 and mode(widths) == width
