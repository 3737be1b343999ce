"""The rows below the header: their labels, their numbers, and the headings between them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from kpension.files.grid.labels import FACTS, as_columns
from kpension.files.grid.roles import Roles
from kpension.files.grid.titles import heading_facets, heading_place
from kpension.files.grid.vocabulary import Vocabulary
from kpension.files.rows import Rows, checked_frame
from kpension.files.spellings import is_sum
from kpension.files.table import Batch, Table

# What Eurostat, the UN, Statistics Canada and e-Stat write for no figure.
_NO_FIGURE = r"^\s*(:( [a-z]+)?|\.{2,3}|…|\*{3}|・)\s*$"
# Eurostat's flags, as in "1234 p" for a provisional figure.
_FLAGGED = r"^(\s*[\d.]+) [bdepsu]{1,3}\s*$"


@dataclass(frozen=True)
class Body:
    """By row number, and by the column's position.

    `sections` has the columns of FACTS. `places` are those that headings name, and else "".
    """

    labels: pd.DataFrame
    numbers: pd.DataFrame
    sections: pd.DataFrame
    places: "pd.Series[str]"


def body_of(table: Table, words: Vocabulary, roles: Roles) -> Body:
    """A blank label repeats the one above, and rows without numbers are headings or notes."""
    keys, values = sorted(roles.keys), list(roles.values)
    fields = {f"label {position}": position for position in keys}
    fields |= {f"value {position}": position for position in values}

    def read(rows: Rows) -> pd.DataFrame:
        texts = {position: rows.text(f"label {position}") for position in keys}
        numbers = {position: rows.number(f"value {position}", needed=False) for position in values}
        return pd.DataFrame({**texts, **numbers})

    frame = checked_frame(_without_marks(table, values), fields, read)
    labels, has_numbers = frame[keys].astype(object), frame[values].notna().any(axis=1)
    kept = has_numbers & ~_totals_without_an_age(labels, roles)
    notes = _lone_cells(labels[~has_numbers])
    headings = _sections(notes, words, roles)
    sections = pd.DataFrame({fact: _carried_down(headings[fact], frame.index) for fact in headings})
    headed = pd.Series({row: heading_place(text) for row, text in notes.items()}, dtype=object)
    places = _carried_down(headed, frame.index, above_all="")
    for position in set(keys) - set(roles.positions("age_to", "unit")):
        written = labels[position][labels[position] != ""]
        labels[position] = _carried_down(written, frame.index, above_all="")
    return Body(labels[kept], frame.loc[kept, values], sections[kept], places[kept])


def _carried_down(
    cells: "pd.Series[Any]", rows: pd.Index, above_all: Any = math.nan
) -> "pd.Series[Any]":
    """Each row gets the nearest of `cells` that is in it or above it."""
    return cells.dropna().reindex(rows, method="ffill", fill_value=above_all)


def _totals_without_an_age(labels: pd.DataFrame, roles: Roles) -> "pd.Series[bool]":
    """Rows that say "Total" on the left, and so must not repeat the age above."""
    totals = pd.Series(False, labels.index)
    if ages := roles.positions("age"):
        ageless = labels[labels[ages[0]] == ""]
        for position in range(ages[0]):
            if position in ageless:
                totals[ageless.index[ageless[position].map(is_sum).astype(bool)]] = True
    return totals


def _lone_cells(labels: pd.DataFrame) -> dict[int, str]:
    lone = labels[(labels != "").sum(axis=1) == 1]
    return dict(zip(lone.index, map("".join, lone.to_numpy()), strict=True))


def _sections(notes: dict[int, str], words: Vocabulary, roles: Roles) -> pd.DataFrame:
    """What rows such as a lone "Females" say of the rows that follow."""
    headings = {}
    for row, text in notes.items():
        facets = heading_facets(text, words)
        if facets and not facets.ages and not is_sum(text):
            headings[row] = as_columns(facets)
        elif facets and facets.sex:
            headings[row] = {"sex": facets.sex}
    sections = pd.DataFrame(list(headings.values()), list(headings), FACTS, dtype=object)
    if roles.positions("year"):
        sections[["year", "year_to"]] = None
    return sections


def _without_marks(table: Table, values: list[int]) -> Table:
    def plain(column: pa.Array) -> pa.Array:
        if not (pa.types.is_string(column.type) or pa.types.is_large_string(column.type)):
            return column
        unflagged = pc.replace_substring_regex(column, _FLAGGED, r"\1")
        return pc.if_else(pc.match_substring_regex(column, _NO_FIGURE), None, unflagged)

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        for batch in table.batches(columns, cells):
            pairs = zip(columns, batch.columns, strict=True)
            arrays = [plain(column) if place in values else column for place, column in pairs]
            yield replace(batch, columns=arrays)

    return replace(table, batches=batches)
