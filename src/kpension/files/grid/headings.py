"""One label for each column, however many rows of headings a table has."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import pyarrow as pa
import pyarrow.compute as pc

from kpension.files.cells import as_text, normalised
from kpension.files.errors import listed
from kpension.files.grid.vocabulary import Vocabulary, key_of
from kpension.files.messages import message
from kpension.files.spellings import Facets
from kpension.files.table import Batch, Table

_MOST_ROWS_BELOW = 6
_SEX_LETTERS = {"m": "male", "f": "female", "t": "total", "b": "total"}
_KEY_OF_FACET = {"sex": "sex", "years": "year", "ages": "age", "measure": "item"}


def with_whole_labels(table: Table, words: Vocabulary) -> Table:
    """Rows of headings join the header. What is left of the preamble is titles."""
    table = _with_rows_below(_with_keys_apart(table), words)
    header, titles = _with_sexes_spelt(table.header), list(table.preamble)
    for row in reversed(table.preamble):
        if joined := _joined_above(row, header, words):
            header = joined
            titles.remove(row)
    return replace(table, header=header, preamble=tuple(titles))


def _with_sexes_spelt(header: Sequence[str]) -> tuple[str, ...]:
    """M is men only beside F."""
    letters = [label.strip().casefold() for label in header]
    if not {"m", "f"} <= set(letters):
        return tuple(header)
    return tuple(_SEX_LETTERS.get(*pair) for pair in zip(letters, header, strict=True))


def _joined_above(
    row: Sequence[str], header: Sequence[str], words: Vocabulary
) -> tuple[str, ...] | None:
    """None if the row is a title, or says what the header or a column of labels says."""
    if not "".join(row[1:]).strip():
        return None
    keyed = {key.kind for label in header if (key := key_of(label))}
    # A lone cell heads all the numbers or none, wherever it stands.
    is_lone = sum(1 for cell in row if cell.strip() and not key_of(cell)) == 1
    joined = list(header)
    for position, heading in enumerate(_spread(_with_sexes_spelt(row), len(header))):
        label = header[position]
        if key_of(label) or not label.strip():
            continue
        if not heading or key_of(heading):
            if is_lone and words.facets(label):
                return None
            continue
        if (above := words.facets(heading)) is None:
            return None
        if keyed & {_KEY_OF_FACET.get(facet) for facet in _stated(above)}:
            return None
        if (own := words.facets(label)) is None:
            continue
        if _stated(above) & _stated(own):
            return None
        joined[position] = f"{heading} {label}"
        if words.facets(joined[position]) is None:
            return None
    return tuple(joined) if joined != list(header) else None


def _with_rows_below(table: Table, words: Vocabulary) -> Table:
    if table.typed:
        return table
    header, last_heading = table.header, 0
    for number, row in _first_rows(table):
        if not any(row):
            continue
        if not _is_heading(row := _with_sexes_spelt(row), header, words):
            _warn_if_passed_over(table, number, row, words)
            break
        pairs = zip(_spread(header, len(header)), row, header, strict=True)
        header = tuple(_joined_below(*labels) for labels in pairs)
        last_heading = number
    if not last_heading:
        return table

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        for batch in table.batches(columns, cells):
            kept = batch.numbers > last_heading
            overlong = None if batch.overlong is None else batch.overlong[kept]
            yield Batch([cut.filter(kept) for cut in batch.columns], batch.numbers[kept], overlong)

    return replace(table, header=header, batches=batches)


def _joined_below(spanning: str, below: str, own: str) -> str:
    if not below or key_of(own) or below == own:
        return own
    return below if key_of(below) else f"{spanning} {below}".strip()


def _is_heading(row: Sequence[str], header: Sequence[str], words: Vocabulary) -> bool:
    """It has no labels of a row, and headings where the numbers will be.

    Some headings may be strange if the row names a column of labels, as no row of figures does.
    """
    known, strange = 0, 0
    for position, (cell, label) in enumerate(zip(row, header, strict=True)):
        if not cell or key_of(cell):
            continue
        if key_of(label) or (position == 0 and not label.strip()):
            return False
        if words.recognise(cell) in (None, "ages"):
            strange += 1
        else:
            known += 1
    return known > 0 and (strange == 0 or any(map(key_of, row)))


def _warn_if_passed_over(table: Table, number: int, row: Sequence[str], words: Vocabulary) -> None:
    """A row that names the same column of labels is later set aside as a repeated header."""
    if any(cell == label and key_of(cell) for cell, label in zip(row, table.header, strict=True)):
        strange = dict.fromkeys(cell for cell in row if cell and not words.recognise(cell))
        if strange:
            notice = message(
                "{name}, {place}: headings not used: {headings}.",
                name=table.name,
                place=table.place(number),
                headings=listed(strange),
            )
            logging.getLogger("kpension").warning(notice)


def _first_rows(table: Table) -> list[tuple[int, Sequence[str]]]:
    width = len(table.header)
    for batch in table.batches(range(width), 100 * width):
        columns = [as_text(column[:_MOST_ROWS_BELOW]).to_pylist() for column in batch.columns]
        rows = [[normalised(cell or "") for cell in row] for row in zip(*columns, strict=True)]
        return list(zip(batch.numbers.tolist(), rows, strict=False))
    return []


def _spread(row: Sequence[str], width: int) -> list[str]:
    """A heading spans the blank cells to its right, as a merged cell does."""
    headings, heading = [], ""
    for cell, _ in zip_longest(row[:width], range(width), fillvalue=""):
        heading = cell.strip() or ("" if key_of(heading) else heading)
        headings.append(heading)
    return headings


def _stated(facets: Facets) -> set[str]:
    return {name for name, value in facets._asdict().items() if value is not None}


def _with_keys_apart(table: Table) -> Table:
    r"""Eurostat packs the labels into one column, headed as "unit,sex,age,geo\TIME_PERIOD"."""
    if not table.header or not re.fullmatch(r"\w+(,\w+)+\\\w+", table.header[0].strip()):
        return table
    names = table.header[0].strip().partition("\\")[0].split(",")
    pattern = "^" + ",".join(f"(?P<part{number}>[^,]*)" for number in range(len(names))) + "$"

    def unpacked(column: pa.Array, position: int) -> pa.Array:
        if position >= len(names):
            return column
        labels = pc.struct_field(pc.extract_regex(as_text(column), pattern), [position])
        # A cell with too few or too many labels stays whole, and is refused as no label.
        return pc.coalesce(labels, as_text(column))

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        stored = [max(position - len(names) + 1, 0) for position in columns]
        distinct = sorted(set(stored))
        for batch in table.batches(distinct, cells):
            read = dict(zip(distinct, batch.columns, strict=True))
            arrays = [unpacked(read[old], new) for old, new in zip(stored, columns, strict=True)]
            yield replace(batch, columns=arrays)

    return replace(table, header=(*names, *table.header[1:]), batches=batches)
