"""The rows of a civil servants' table that only add up, or average, its other rows."""

import logging
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from kpension.files.cells import number, tidy
from kpension.files.errors import InputError
from kpension.files.rows import Rows, checked_frame
from kpension.files.spellings import ages_in, is_sum, is_summary
from kpension.files.table import Table

# Published totals are rounded.
_ROUNDING = 0.001
_NOTE = re.compile(r"(?i)[*※]|(주|자료|출처|notes?|sources?)\s*\d?\s*[:)]")

_log = logging.getLogger("kpension")


@dataclass(frozen=True)
class Totals:
    """`rows` are by number, and include footnotes.

    An `undivided` column says "all" throughout, and so marks no total.
    """

    rows: list[int]
    undivided: list[str]
    most_persons: float


def totals_in(table: Table, positions: Mapping[str, int], values: Sequence[str]) -> Totals:
    fields = dict(positions)
    if 0 not in positions.values():
        fields["margin"] = 0

    def read(rows: Rows) -> pd.DataFrame:
        return pd.DataFrame({field: rows.text(field) for field in fields}, dtype=object)

    texts = checked_frame(table, fields, read)
    is_note = texts.map(_NOTE.match).notna().any(axis=1) & ((texts != "").sum(axis=1) == 1)
    notes, texts = [int(row) for row in texts.index[is_note]], texts[~is_note]
    keys = [name for name in positions if name not in values]
    undivided = [name for name in keys if all(map(is_sum, texts[name].unique()))]
    divided = [name for name in keys if name not in undivided]

    is_total = pd.Series(False, texts.index)
    for name in divided:
        labels = list(texts[name].unique())
        summaries = [label for label in labels if is_summary(label)]
        if name in ("age", "service"):
            summaries += _bands_over_single_years(labels)
        is_total |= texts[name].isin(summaries)
    if "margin" in texts:
        is_total |= texts["margin"].map(is_summary) & (texts[divided] == "").any(axis=1)
    if is_total.all():
        raise InputError(f"{table.name}: it has only totals")

    rows = [int(row) for row in texts.index[is_total]]
    if rows:
        _log.warning(
            f"{table.name}: rows of totals or means are passed over: {len(rows):,}, "
            f"the first at {table.place(rows[0])}."
        )
    persons: list[str] = list(texts["persons"][is_total]) if "persons" in texts else []
    counts = [number(tidy(text), ".") for text in persons]
    return Totals(rows + notes, undivided, float(np.nanmax([0, *counts])))


def _bands_over_single_years(labels: list[str]) -> list[str]:
    """Those such as "30~34세" that have single years listed inside them."""
    spans = {label: span for label in labels if (span := ages_in(label.replace("년", "")))}
    singles = [span.first for span in spans.values() if math.isnan(span.last)]
    return [
        label
        for label, span in spans.items()
        if any(span.first <= single <= span.last for single in singles)
    ]


def check_against_totals(table: Table, rows: pd.DataFrame, totals: Totals) -> None:
    if "persons" in rows and totals.most_persons > (1 + _ROUNDING) * rows["persons"].sum():
        _log.warning(
            f"{table.name}: a total says {totals.most_persons:,.0f} people, but the other rows "
            f"add up to {rows['persons'].sum():,.0f}; these are used."
        )
