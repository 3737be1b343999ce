"""Checked access to a table's rows, batch by batch."""

import math
import re
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Booleans, Floats, Integers
from kpension.files import cells
from kpension.files.audit import FAULTS_SHOWN, Audit, Fault, Tally
from kpension.files.codes import Codes
from kpension.files.errors import InputError, excerpt, masked
from kpension.files.messages import joined, message
from kpension.files.months import month_number
from kpension.files.selection import Selection, kind_of
from kpension.files.table import Batch, DecimalMark, Table

_SHOWN_CHARACTERS = 40
_LONG_FRACTION = re.compile(r"^(-?\d{1,5}\.\d{6})\d+$")
_LONG_NUMBER = re.compile(r"\d(\W{0,3}\d){12}|\d{1,3}([,. ]\d{3}){3}")
# Messages never quote these fields.
_CONFIDENTIAL = ("resident_number", "partner_id")

Mask = Booleans


class Rows:
    """One batch. Reading a field checks it; `kept` marks the rows that have passed so far."""

    def __init__(self, selection: Selection, batch: Batch) -> None:
        self.selection = selection
        self.numbers = batch.numbers
        self._columns = selection.columns(batch)
        self.kept = np.ones(len(batch.numbers), bool)
        self.audit = Audit(rows=len(batch.numbers))
        if batch.overlong is not None:
            self.reject(batch.overlong, None, message("there are more cells than the header has"))
        self.set_aside(self._empty(), message("empty row"))
        if not selection.table.typed:
            self.set_aside(self._repeated_header(), message("repeated header"))

    def __contains__(self, field: str) -> bool:
        return field in self._columns

    def set_aside(self, rows: Mask, reason: str) -> None:
        if count := int(np.count_nonzero(rows & self.kept)):
            self.audit.set_aside["rows", reason] += count
            self.kept &= ~rows

    def reject(
        self, rows: Mask, field: str | None, cause: str, ambiguous: bool = False, remedy: str = ""
    ) -> None:
        if not rows.any():
            return
        offending = np.flatnonzero(rows & self.kept)
        if len(offending):
            self.kept[offending] = False
            reason = _said_of(kind_of(field), cause) if field else cause
            self.audit.invalid["rows", reason] += len(offending)
            (self.audit.ambiguous if ambiguous else self.audit.faults).extend(
                Fault(
                    int(self.numbers[at]),
                    _said_of(self._quote(field, at), cause),
                    remedy=remedy,
                )
                for at in offending[:FAULTS_SHOWN]
            )

    def tally(self, rows: Mask, what: str) -> None:
        counted = rows & self.kept
        if count := int(np.count_nonzero(counted)):
            self.audit.tally(what, Tally(count, int(self.numbers[counted.argmax()])))

    def text(self, field: str) -> list[str]:
        texts = cells.as_text(self._columns[field]).to_pylist()
        return [cells.normalised(text or "") for text in texts]

    def blank(self, field: str) -> Mask:
        return cells.blanks(self._columns[field])

    def matches(self, field: str, pattern: str) -> Mask:
        """Where the cell is text in which Arrow finds this regular expression."""
        column = self._columns[field]
        if not cells.is_numeric(column):
            texts = cells.encoded(column)
            is_match = pc.match_substring_regex(texts.dictionary, pattern)
            if is_match.true_count:
                by_row = is_match.take(texts.indices).fill_null(False)
                return np.asarray(by_row.to_numpy(zero_copy_only=False))
        return np.zeros(len(column), bool)

    def number(self, field: str, needed: Mask | bool = True) -> Floats:
        """Finite numbers. A blank is NaN, and is allowed only in rows where it is not `needed`."""
        column = self._columns[field]
        if cells.is_complete_integers(column):
            return cells.as_floats(column)
        mark = "." if cells.is_numeric(column) else self.selection.decimal_mark(field)
        plain = _plain_numbers(column, mark)
        if plain is not None:
            values, blank = plain, np.isnan(plain)
        else:
            values, blank = cells.parsed(column, lambda text: cells.number(text, mark))
        if (unread := ~(np.isfinite(values) | blank)).any():
            if mark is None:
                doubtful = np.isfinite(cells.parsed(column, lambda t: cells.number(t, "."))[0])
                cause = message(
                    "could have a decimal or a thousands mark; set decimal in a mapping file"
                )
                self.reject(unread & doubtful, field, cause, ambiguous=True)
            self.reject(unread, field, message("is not a number"))
            values = np.where(unread, math.nan, values)
        self._reject_blanks(blank, field, needed)
        return values

    def amount(self, field: str, needed: Mask | bool = True) -> Floats:
        """A number from zero up. Any other that has a value label is a code, such as 99999999."""
        values = self.number(field, needed)
        for code, label in self.selection.value_labels(field).items():
            if code.lstrip("-").isdigit() and int(code):
                cause = message(
                    "is the code for '{label}'; put blank = [{code}] in a mapping file",
                    label=label,
                    code=code,
                )
                self.reject(values == int(code), field, cause, ambiguous=True)
        remedy = message(
            "if that is a code for no answer, list it as in blank = [-1] in a mapping file"
        )
        self.reject(values < 0, field, message("is negative"), remedy=remedy)
        return values

    def whole(self, field: str, low: int, high: int, needed: Mask | bool = True) -> Floats:
        values = self.number(field, needed)
        wrong = (values < low) | (values > high)
        if not cells.is_complete_integers(self._columns[field]):
            wrong |= values > np.floor(values)
        cause = message("is not a whole number from {low} to {high}", low=low, high=high)
        self.reject(wrong, field, cause)
        return values

    def parsed(
        self, field: str, parse: Callable[[str], float], needed: Mask | bool = True
    ) -> tuple[Floats, Mask]:
        """`parse` of each cell's tidy text, and where it gave NaN, for the caller to reject."""
        values, blank = cells.parsed(self._columns[field], parse)
        self._reject_blanks(blank, field, needed)
        return values, np.isnan(values) & ~blank

    def coded(self, field: str, codes: Codes, needed: Mask | bool = True) -> tuple[Floats, Mask]:
        labels = self.selection.value_labels(field)
        return self.parsed(field, partial(codes.value, labels=labels), needed)

    def month(self, field: str, among: Mask | bool = True) -> Floats:
        parse = partial(month_number, point_one=self.selection.point_one)
        months, unread = self.parsed(field, parse)
        if (unread := unread & among).any():
            cause = message("could be January or October; write months with two digits, as 2015-01")
            doubtful = np.isfinite(self.parsed(field, month_number)[0])
            self.reject(unread & doubtful, field, cause, ambiguous=True)
            self.reject(unread, field, message("is not a month, such as 2015-03"))
        return months

    def identifier(self, field: str, needed: bool = True) -> pa.Array:
        """Whole numbers where they were stored as such, and otherwise text, zeros and all.

        A blank is null where an id is not `needed`.
        """
        if cells.is_numeric(self._columns[field]):
            ids = self._numeric_identifier(field, needed)
        else:
            ids = self._text_identifier(field, needed)
        return ids if needed else pc.if_else(self.blank(field), None, ids)

    def _reject_blanks(self, blank: Mask, field: str, needed: Mask | bool) -> None:
        if blank.any():
            self.reject(blank & needed, field, message("is empty"))

    def _text_identifier(self, field: str, needed: bool) -> pa.Array:
        column = self._columns[field]
        encoded = pc.dictionary_encode(cells.as_text(column).fill_null(""))
        texts = pc.utf8_trim_whitespace(encoded.dictionary)
        if not pc.all(pc.string_is_ascii(texts), min_count=0).as_py():
            texts = pa.array(map(cells.normalised, texts.to_pylist()), pa.string())
        texts = pc.replace_substring_regex(texts, r"^(\d+)\.0$", r"\1")
        if pc.any(pc.match_substring(texts, "+0")).as_py():
            texts = pa.array(map(_written_out, texts.to_pylist()), pa.string())
        for pattern, cause in (
            *([(cells.BLANK_PATTERN, message("is empty"))] if needed else []),
            (r"^#[A-Z/0]+[!?]$|^#{3,}$", message("is a spreadsheet's error")),
            (r"^\d([.,]\d+)?[eE]\+\d+$", message("has lost its digits in a spreadsheet")),
        ):
            found = pc.match_substring_regex(texts, pattern).take(encoded.indices)
            self.reject(found.to_numpy(zero_copy_only=False), field, cause)
        return texts.take(encoded.indices)

    def _numeric_identifier(self, field: str, needed: bool) -> pa.Array:
        column = self._columns[field]
        if cells.is_complete_integers(column) and _are_short(column.to_numpy()):
            return pc.cast(column, pa.int64())
        values = self.number(field, needed)
        is_integer = pa.types.is_integer(column.type)
        exact = 2.0 ** (63 if is_integer else 24 if column.type == pa.float32() else 53)
        cause = message("is too long for its number type; store it as text")
        self.reject(np.abs(values) >= exact, field, cause, ambiguous=True)
        if is_integer:
            return pc.cast(column.fill_null(0), pa.int64(), safe=False)
        self.reject(values > np.floor(values), field, message("is not a whole number"))
        return pa.array(np.where(self.kept & ~np.isnan(values), values, 0).astype(np.int64))

    def _repeated_header(self) -> Mask:
        """Pages of a printout, and files joined end to end, each bring their own."""
        field, column = next(iter(self._columns.items()))
        same = pc.equal(pc.utf8_trim(column, "\ufeff "), self.selection.label(field))
        return np.asarray(same.fill_null(False).to_numpy(zero_copy_only=False))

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
        label = excerpt(self.selection.label(field))
        text = "" if value is None else masked(_LONG_FRACTION.sub(r"\1...", str(value)))
        text = _LONG_NUMBER.sub("*", text).strip().removesuffix(".0")
        return (
            label
            if text in ("", "nan") or field in _CONFIDENTIAL
            else f"{label} '{text[:_SHOWN_CHARACTERS]}'"
        )


def checked_frame(
    table: Table, positions: Mapping[str, int], read: Callable[[Rows], pd.DataFrame]
) -> pd.DataFrame:
    """All that `read` makes of a table that fits in memory, by row number."""
    selection, audit, parts = Selection(table, positions), Audit(), []
    for batch in selection.batches():
        rows = Rows(selection, batch)
        parts.append(read(rows).set_axis(rows.numbers)[rows.kept])
        audit.add(rows.audit)
    audit.stop_if_invalid(table)
    if not sum(map(len, parts)):
        raise InputError(message("{name}: there are no rows below the header", name=table.name))
    return pd.concat(parts)


def _said_of(cell: str, cause: str) -> str:
    return joined(" ", [cell, cause]) if cell else cause


def _are_short(ids: Integers) -> bool:
    """Whether all are far inside what any check of their length allows."""
    return bool(ids.min(initial=0) > -(10**18) and ids.max(initial=0) < 10**18)


def _written_out(text: str) -> str:
    """An id with an exponent, if no digit was lost: R's 1e+05, or NumPy's 1.200000000e+01."""
    written = re.fullmatch(r"\d(?:\.(\d+))?([eE])\+(0\d)", text)
    if not written or not float(text).is_integer():
        return text
    fraction, letter, exponent = written.groups(default="")
    is_from_r = letter == "e" and not fraction
    return f"{float(text):.0f}" if is_from_r or len(fraction) >= int(exponent) else text


def _plain_numbers(column: pa.Array, mark: DecimalMark | None) -> Floats | None:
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
