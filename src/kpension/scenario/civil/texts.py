"""A civil servants' table as text, with the labels of merged cells written out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd
import pyarrow as pa

from kpension.files.cells import as_text
from kpension.files.grid.vocabulary import key_of
from kpension.files.rows import Rows, checked_frame
from kpension.files.table import Batch, Table

# The first column, where it is no field. It may hold the word "total", or a footnote.
MARGIN = "margin"
# A column of units, as KOSIS writes one.
_UNIT = "unit"
_NOTE = re.compile(r"(?i)[*※]|(주|자료|출처|notes?|sources?)\s*\d?\s*[:)]|[(\[]?(단위|units?)\s*:")
_NAMES_A_UNIT = re.compile(r"(?i)단위|\bunits?\b|\bin (per ?cent|%|thousands)")


@dataclass(frozen=True)
class Texts:
    """`cells` has a column for each field and the MARGIN, by row number, and no footnotes.

    `remarks` are the title, and whatever else speaks of the whole table's units.
    """

    cells: pd.DataFrame
    note_rows: list[int]
    remarks: list[str]


def texts_of(table: Table, positions: Mapping[str, int]) -> Texts:
    fields = dict(positions)
    unused_labels = []
    for position, label in enumerate(table.header):
        if position in positions.values():
            continue
        unused_labels.append(label)
        if (key := key_of(label)) and key.kind == _UNIT:
            fields[_UNIT] = position
        elif position == 0:
            fields[MARGIN] = position

    def read(rows: Rows) -> pd.DataFrame:
        return pd.DataFrame({field: rows.text(field) for field in fields}, dtype=object)

    cells = checked_frame(table, fields, read)
    has_one_cell = (cells != "").sum(axis=1) == 1
    is_note = has_one_cell & cells.map(_NOTE.match).notna().any(axis=1)
    notes = ["".join(row) for row in cells[is_note].to_numpy()]

    # A title in a CSV file is cut into cells at its commas.
    remarks = [",".join(row) for row in table.preamble]
    remarks += [text for text in notes + unused_labels if _NAMES_A_UNIT.search(text)]
    if _UNIT in cells:
        remarks += list(cells.pop(_UNIT)[~is_note].unique())
    return Texts(cells[~is_note], cells.index[is_note].tolist(), remarks)


def unmerged(labels: pd.DataFrame) -> pd.DataFrame:
    """The blanks before a row's first label repeat the row above. Columns are in the file's order.

    Other blanks stay, since they mark a total or a slip.
    """
    filled = labels.to_numpy().tolist()
    above = [""] * labels.shape[1]
    for row in filled:
        leading_blanks = next((column for column, label in enumerate(row) if label), None)
        if leading_blanks is not None:
            row[:leading_blanks] = above[:leading_blanks]
            above = row
    return pd.DataFrame(filled, labels.index, labels.columns, dtype=object)


def with_cells(table: Table, positions: Mapping[str, int], cells: pd.DataFrame) -> Table:
    """The table, with these texts in place of its own. They are by row number and field."""
    by_position = {positions[str(field)]: texts.to_dict() for field, texts in cells.items()}

    def rewritten(batch: Batch, position: int, column: pa.Array) -> pa.Array:
        if position not in by_position:
            return column
        stored = zip(batch.numbers.tolist(), as_text(column).to_pylist(), strict=True)
        texts = [by_position[position].get(row, text) for row, text in stored]
        return pa.array(texts, pa.string())

    def batches(wanted: Sequence[int], size: int) -> Iterator[Batch]:
        for batch in table.batches(wanted, size):
            pairs = zip(wanted, batch.columns, strict=True)
            yield replace(batch, columns=[rewritten(batch, *pair) for pair in pairs])

    return replace(table, batches=batches)
