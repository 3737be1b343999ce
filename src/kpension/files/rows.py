"""Checked access to a table's rows, batch by batch."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from kpension.files import cells
from kpension.files.audit import FAULTS_SHOWN, Audit, Fault
from kpension.files.cells import DecimalMark
from kpension.files.table import Batch, Table

BATCH_CELLS = 1 << 22
_SAMPLE_CELLS = 1 << 17
_SHOWN_CHARACTERS = 40
_LARGEST_EXACT_FLOAT = 2**53

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Selection:
    """The columns of a table that a reader uses, by field name."""

    table: Table
    positions: Mapping[str, int]

    def batches(self, size: int = BATCH_CELLS) -> Iterator["Rows"]:
        for batch in self.table.batches(list(self.positions.values()), size):
            yield Rows(self, batch)

    def label(self, field: str) -> str:
        return " ".join(self.table.header[self.positions[field]].split())

    def decimal_mark(self, field: str) -> DecimalMark | None:
        """A column's own evidence decides. Without any, semicolons leave 1,234 open to doubt."""
        usual: DecimalMark | None = None if self.table.delimiter == ";" else "."
        return self._evident_marks.get(field) or usual

    @cached_property
    def _evident_marks(self) -> dict[str, DecimalMark | None]:
        texts: dict[str, set[str]] = {field: set() for field in self.positions}
        seen = 0
        for batch in self.table.batches(list(self.positions.values()), _SAMPLE_CELLS):
            for field, column in zip(self.positions, batch.columns, strict=True):
                if not cells.is_numeric(column):
                    texts[field].update(pc.unique(cells.as_text(column).drop_null()).to_pylist())
            seen += len(batch.numbers) * len(texts)
            if seen >= _SAMPLE_CELLS:
                break
        return {field: cells.evident_mark(distinct) for field, distinct in texts.items()}


class Rows:
    """One batch. Reading a field checks it; `kept` marks the rows that have passed so far."""

    def __init__(self, selection: Selection, batch: Batch) -> None:
        self.selection = selection
        self.numbers = batch.numbers
        self._columns = dict(zip(selection.positions, batch.columns, strict=True))
        self.kept = np.ones(len(batch.numbers), bool)
        self.audit = Audit(rows=len(batch.numbers))
        if batch.overlong is not None:
            self.reject(batch.overlong, None, "there are more cells than the header has")
        self.set_aside(self._empty(), "empty row")

    def __contains__(self, field: str) -> bool:
        return field in self._columns

    def set_aside(self, rows: Mask, reason: str) -> None:
        if count := int(np.count_nonzero(rows & self.kept)):
            self.audit.set_aside["rows", reason] += count
            self.kept &= ~rows

    def reject(self, rows: Mask, field: str | None, cause: str) -> None:
        if not rows.any():
            return
        offending = np.flatnonzero(rows & self.kept)
        if len(offending):
            self.kept[offending] = False
            self.audit.invalid["rows", f"{field} {cause}" if field else cause] += len(offending)
            self.audit.faults += [
                Fault(int(self.numbers[at]), f"{self._quote(field, at)} {cause}".strip())
                for at in offending[:FAULTS_SHOWN]
            ]

    def number(self, field: str, needed: Mask | bool = True) -> NDArray[np.float64]:
        """Finite numbers. A blank is NaN, and is allowed only in rows where it is not `needed`."""
        column = self._columns[field]
        mark = "." if cells.is_numeric(column) else self.selection.decimal_mark(field)
        plain = _plain_numbers(column, mark)
        if plain is not None:
            values, blank = plain, np.isnan(plain)
        else:
            values, blank = cells.parsed(column, lambda text: cells.number(text, mark))
        if (unread := ~(np.isfinite(values) | blank)).any():
            if mark is None:
                doubtful = np.isfinite(cells.parsed(column, lambda t: cells.number(t, "."))[0])
                self.reject(unread & doubtful, field, "could have a decimal or a thousands mark")
            self.reject(unread, field, "is not a number")
            values = np.where(unread, math.nan, values)
        self.reject(blank & needed, field, "is empty")
        return values

    def whole(self, field: str, low: int, high: int, needed: bool = True) -> NDArray[np.float64]:
        values = self.number(field, needed)
        wrong = (values < low) | (values > high) | (values > np.floor(values))
        self.reject(wrong, field, f"is not a whole number from {low} to {high}")
        return values

    def coded(
        self, field: str, parse: Callable[[str], float], cause: str, needed: Mask | bool = True
    ) -> NDArray[np.float64]:
        """`parse` of each cell's tidy text. Where it gives NaN, the row is rejected for `cause`."""
        values, blank = cells.parsed(self._columns[field], parse)
        self.reject(blank & needed, field, "is empty")
        self.reject(np.isnan(values) & ~blank, field, cause)
        return values

    def identifier(self, field: str) -> pa.Array:
        """Whole numbers where they were stored as such, and otherwise text, zeros and all."""
        column = self._columns[field]
        if pa.types.is_dictionary(column.type):
            column = column.dictionary_decode()
        if pa.types.is_integer(column.type):
            self.reject(cells.blanks(column), field, "is empty")
            return pc.cast(column.fill_null(0), pa.int64(), safe=False)
        if cells.is_numeric(column):
            values = self.whole(field, -_LARGEST_EXACT_FLOAT, _LARGEST_EXACT_FLOAT)
            return pa.array(np.where(self.kept, values, 0).astype(np.int64))
        encoded = pc.dictionary_encode(cells.as_text(column).fill_null(""))
        texts = pc.utf8_trim_whitespace(encoded.dictionary)
        for pattern, cause in (
            ("^$", "is empty"),
            (r"^\d([.,]\d+)?[eE]\+\d+$", "has lost its digits in a spreadsheet"),
        ):
            found = pc.match_substring_regex(texts, pattern).take(encoded.indices)
            self.reject(found.to_numpy(zero_copy_only=False), field, cause)
        return texts.take(encoded.indices)

    def _empty(self) -> Mask:
        empty = np.ones(len(self.numbers), bool)
        # Looking at numbers first is quick, and usually settles it.
        for column in sorted(self._columns.values(), key=cells.is_numeric, reverse=True):
            empty &= cells.blanks(column)
            if not empty.any():
                break
        return empty

    def _quote(self, field: str | None, at: int) -> str:
        if field is None:
            return ""
        value = self._columns[field][at].as_py()
        label = self.selection.label(field)
        text = "" if value is None else str(value).strip().removesuffix(".0")
        return label if text in ("", "nan") else f"{label} '{text[:_SHOWN_CHARACTERS]}'"


def _plain_numbers(column: pa.Array, mark: DecimalMark | None) -> NDArray[np.float64] | None:
    """The fast way, where Arrow's own reading of the cells is sure to be right."""
    if cells.is_numeric(column):
        return cells.as_floats(column)
    try:
        text = cells.as_text(column)
        if mark != "." and pc.any(pc.match_substring(text, ".")).as_py():
            return None
        return cells.as_floats(text)
    except pa.ArrowInvalid:
        return None
