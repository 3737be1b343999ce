"""One member's contribution statement (가입내역): a row for each spell."""

import logging
import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from kpension.arrays import Booleans, Floats, Integers
from kpension.files.audit import Audit
from kpension.files.columns import ColumnNames, MissingColumnError, simplified, unused_columns
from kpension.files.errors import InputError, listed, presentable
from kpension.files.messages import message
from kpension.files.months import spelled
from kpension.files.opening import Source, open_table
from kpension.files.rows import Mask, Rows, checked_frame
from kpension.files.selection import BATCH_CELLS
from kpension.files.table import Line, Table
from kpension.law.national import FIRST_YEAR
from kpension.panel.reading.layouts.payments import (
    BEFORE_THE_SCHEME,
    STATUS_FIELDS,
    doubts_about_units,
    gate,
    paid_and_income,
)
from kpension.panel.reading.layouts.spells import spell_ends
from kpension.panel.reading.mapping import FileMapping, MappingSource, load_mapping
from kpension.panel.reading.statements.copied import copied_table, has_spells
from kpension.panel.reading.statements.counting import counted_months
from kpension.panel.reading.statements.summary import SUMMARY_LABEL, read_summary
from kpension.panel.reading.totals import TOTAL

_OWN_ACCOUNT = re.compile("지역|임의|regional|voluntary")
_WORKPLACE = re.compile("사업장|직장|workplace")
_NOTES = ("비고", "note", "notes", "remarks")
_UNPAID_NOTE = "예외|미납|체납|exempt|unpaid"
_REFUNDED_NOTE, _REPAID_NOTE = r"(?i)반환\s*일시금|refunded", "(?i)반납|repaid"
_BOUGHT_BACK_NOTE = r"(?i)추납|추후\s*납부|bought.back"
# A whole working life has some 600 months.
_MOST_CHARACTERS = 1_000_000

_log = logging.getLogger("kpension")


class Statement(NamedTuple):
    """An entry for each month that counts, in order. A month is 12 x year + month - 1.

    Bought-back months all carry the month in which they were bought.
    """

    name: str
    months: Integers
    income: Floats
    regional: Booleans


def read_statement(source: Source, mapping: MappingSource = None) -> Statement:
    rules = load_mapping(mapping)
    table = open_table(source, rules.names.field, rules.dialect)
    lines = _lines(table)
    if table.lines and _has_lost_its_columns(table, rules.names) and has_spells(lines):
        table = copied_table(table, lines)
        rules = replace(rules, names=load_mapping(None).names)
    paid = _paid_months(table, rules)
    counted = counted_months(paid, read_summary(lines, table.name), rules, table.name)
    for notice in (*table.notices, *counted.notices):
        _log.warning(presentable(notice))
    return Statement(
        name=table.name,
        months=counted.months["month"].to_numpy(),
        income=counted.months["income"].to_numpy(),
        regional=counted.months["regional"].to_numpy(),
    )


def _lines(table: Table) -> list[Line]:
    """Those that are not empty, without full-width forms."""
    lines, characters = [], 0
    for line in table.lines() if table.lines else _rows_as_lines(table):
        if line.text.strip("\t ,;"):
            lines.append(Line(line.number, unicodedata.normalize("NFKC", line.text)))
            characters += len(line.text)
        if characters > _MOST_CHARACTERS:
            raise InputError(
                message(
                    "{name}: it is over the limit of {most:,} characters for one member's "
                    "statement",
                    name=table.name,
                    most=_MOST_CHARACTERS,
                )
            )
    return lines


def _rows_as_lines(table: Table) -> Iterator[Line]:
    for batch in table.batches(range(len(table.header)), BATCH_CELLS) if table.header else ():
        cells = zip(*(column.to_pylist() for column in batch.columns), strict=True)
        for number, row in zip(batch.numbers, cells, strict=True):
            yield Line(int(number), "\t".join("" if cell is None else str(cell) for cell in row))


def _has_lost_its_columns(table: Table, names: ColumnNames) -> bool:
    try:
        positions = _positions(table, names)
    except MissingColumnError:
        return True
    has_merged_label = any("납부한보험료" in simplified(label) for label in table.header)
    return has_merged_label and "months_paid" not in positions


def _positions(table: Table, names: ColumnNames) -> dict[str, int]:
    ends = ["period"] if names.find(table, (), ["period"]) else ["first_month", "last_month"]
    optional = ("months_paid", "member_type", "person_id", *STATUS_FIELDS)
    positions = names.find(table, (*ends, "monthly_income"), optional)
    # Under its own field, so that refunded months can be counted against the summary's.
    if refund := names.find(table, (), ["refund"]):
        positions["refund marks"] = refund["refund"]
    for position, label in enumerate(table.header):
        if simplified(label) in _NOTES:
            positions["note"] = position
    return positions


def _paid_months(table: Table, mapping: FileMapping) -> pd.DataFrame:
    """A row for each month that was paid, in order, the refunded ones included."""
    positions = _positions(table, mapping.names)
    unused = unused_columns(table, positions)
    if unused and "months_paid" not in positions:
        notice = message(
            "{name}: it has no months_paid, so whole spells count. Not used: {columns}.",
            name=table.name,
            columns=listed(unused),
        )
        _log.warning(presentable(notice))
    audit = Audit()

    def read(rows: Rows) -> pd.DataFrame:
        spells = _spells(rows, mapping)
        audit.tallies |= rows.audit.tallies
        return spells

    spells = checked_frame(table, positions, read).query("months > 0")
    for doubt in doubts_about_units(audit, table):
        _log.warning(doubt)
    if spells.empty:
        raise InputError(message("{name}: no month was paid", name=table.name))
    if spells["who"].nunique() > 1:
        raise InputError(message("{name}: it has more than one person", name=table.name))
    # Copied text can have several spells on one line, so the line does not identify a spell.
    spells = spells.reset_index(names="row")
    paid = spells.loc[spells.index.repeat(spells["months"].astype(int))]
    months_into_spell = paid.groupby(level=0).cumcount().to_numpy()
    paid = paid.assign(month=paid["first"].astype(int) + months_into_spell)
    paid = paid.sort_values("month", kind="stable")
    _reject_overlaps(paid[~paid["refunded"]], table)
    return paid


def _spells(rows: Rows, mapping: FileMapping) -> pd.DataFrame:
    start, end = ("period", "period") if "period" in rows else ("first_month", "last_month")
    _set_notes_aside(rows, start)
    first, last = spell_ends(rows)
    rows.reject(last < first, end, message("ends before it starts"))
    rows.reject(last - first >= 1200, end, message("is over 100 years long"))
    length, counted = last - first + 1, None
    if "months_paid" in rows:
        counted = np.nan_to_num(rows.whole("months_paid", 0, 1200, needed=False))
        rows.reject(counted > length, "months_paid", message("is more than the spell's length"))
    else:
        length = np.where(_noted(rows, _UNPAID_NOTE), 0, length)
    months, total = paid_and_income(rows, mapping, counted, length)
    is_early = (months > 0) & (first < 12 * FIRST_YEAR)
    rows.reject(is_early, start, BEFORE_THE_SCHEME)
    refunded = _noted(rows, _REFUNDED_NOTE) & ~_noted(rows, _REPAID_NOTE)
    if "refund marks" in rows:
        refunded = gate(rows, mapping, "refund marks") == 0
    return pd.DataFrame(
        {
            "first": first,
            "months": months,
            "income": total / np.maximum(months, 1),
            "regional": _regional(rows, (months > 0) & ~refunded),
            "refunded": refunded,
            "bought_back": _noted(rows, _BOUGHT_BACK_NOTE),
            "who": rows.text("person_id") if "person_id" in rows else "",
        }
    )


def _noted(rows: Rows, pattern: str) -> Mask:
    return rows.matches("note", pattern) if "note" in rows else np.zeros(len(rows.numbers), bool)


def _set_notes_aside(rows: Rows, period: str) -> None:
    """Page footers and repeated headers have no figures. Totals and the summary have a label."""
    has_no_figures = rows.blank("monthly_income")
    if "months_paid" in rows:
        has_no_figures &= rows.blank("months_paid") | rows.matches("months_paid", r"^\s*월수\s*$")
    is_summary = rows.matches(period, SUMMARY_LABEL) & ~rows.matches(period, r"(19|20)\d\d\D+\d")
    is_labelled = is_summary | rows.matches(period, TOTAL)
    for field in rows.selection.positions:
        is_labelled |= rows.blank(period) & rows.matches(field, TOTAL)
    rows.set_aside(has_no_figures | is_labelled, message("note"))


def _regional(rows: Rows, paid: Mask) -> Mask:
    if "member_type" not in rows:
        return np.zeros(len(paid), bool)
    kinds, unknown = rows.parsed(
        "member_type",
        lambda text: 1 if _OWN_ACCOUNT.search(text) else 0 if _WORKPLACE.search(text) else math.nan,
        needed=False,
    )
    rows.reject(unknown & paid, "member_type", message("is not 사업장, 지역 or 임의"))
    return np.asarray(kinds == 1)


def _reject_overlaps(paid: pd.DataFrame, table: Table) -> None:
    repeats = np.flatnonzero(np.diff(paid["month"]) == 0)
    if len(repeats):
        earlier, later = paid.iloc[repeats[0]], paid.iloc[repeats[0] + 1]
        raise InputError(
            message(
                "{name}, {place}: this paid spell overlaps {other_place}, from {month}",
                name=table.name,
                place=table.place(later["row"]),
                other_place=table.place(earlier["row"]),
                month=spelled(later["month"]),
            )
        )
