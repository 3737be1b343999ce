"""The rows of a civil servants' table that only add up, or average, its other rows."""

import logging
import math

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.spellings import ages_in, is_summary
from kpension.files.table import Table

# Published totals are rounded.
_ROUNDING = 0.001

_log = logging.getLogger("kpension")


def total_rows(
    table: Table, labels: pd.DataFrame, margin: "pd.Series[str]", figures: "pd.Series[float]"
) -> list[int]:
    """By row number. `figures` are the persons, or else the rates or the pay."""
    is_total = margin.map(is_summary).astype(bool) & (labels == "").any(axis=1)
    for field, column in labels.items():
        distinct = list(column.unique())
        summaries = [label for label in distinct if is_summary(label)]
        if field in ("age", "service"):
            summaries += _bands_over_finer_ones(distinct)
        is_total |= column.isin(summaries)
    if is_total.all():
        raise InputError(message("{name}: it has only totals", name=table.name))

    unlabelled = _unlabelled_totals(labels[~is_total], figures[~is_total])
    rows = sorted([*labels.index[is_total].tolist(), *unlabelled])
    if rows:
        _log.warning(
            message(
                "{name}: rows of totals or means are passed over: {count:,}, the first at {place}.",
                name=table.name,
                count=len(rows),
                place=table.place(rows[0]),
            )
        )
    return rows


def check_against_totals(table: Table, persons: float, totals: "pd.Series[float]") -> None:
    if totals.max() > (1 + _ROUNDING) * persons:
        _log.warning(
            message(
                "{name}: a total says {total:,.0f} people, but the other rows add up to "
                "{persons:,.0f}; these are used.",
                name=table.name,
                total=totals.max(),
                persons=persons,
            )
        )


def _bands_over_finer_ones(labels: list[str]) -> list[str]:
    """Those such as "30~34세" that have single years, or narrower bands, listed inside them."""
    spans = {}
    for label in labels:
        if span := ages_in(label.replace("년", "")):
            spans[label] = span.first, span.first if math.isnan(span.last) else span.last
    distinct = set(spans.values())
    return [
        label
        for label, (first, last) in spans.items()
        if any(first <= start and end <= last for start, end in distinct - {(first, last)})
    ]


def _unlabelled_totals(labels: pd.DataFrame, figures: "pd.Series[float]") -> list[int]:
    """Rows with blank labels, whose figures show them to be totals. Any other is a slip."""
    is_complete = (labels != "").all(axis=1)
    if not is_complete.any():
        return []
    details = labels[is_complete]
    detail_figures = figures[is_complete]
    is_a_total = _is_a_sum if figures.name == "persons" else _is_a_mean
    return [
        row
        for row in labels.index[~is_complete].tolist()
        if is_a_total(labels.loc[row], figures[row], details, detail_figures)
    ]


def _is_a_sum(
    own: "pd.Series[str]", persons: float, details: pd.DataFrame, counts: "pd.Series[float]"
) -> bool:
    """Of all the rows that share its labels, or of a group of them just above or below it."""
    given = own[own != ""]
    in_group = (details[given.index] == given).all(axis=1)
    sums = [counts[in_group].sum()]
    rows_above = int(np.count_nonzero(details.index < own.name))
    for _, neighbour in details.iloc[max(rows_above - 1, 0) : rows_above + 1].iterrows():
        agrees = (details == neighbour).cumprod(axis=1).astype(bool)
        sums += [counts[in_group & agrees[field]].sum() for field in details.columns[:-1]]
    return bool(np.isclose(sums, persons, rtol=_ROUNDING).any())


def _is_a_mean(
    own: "pd.Series[str]", figure: float, details: pd.DataFrame, figures: "pd.Series[float]"
) -> bool:
    """It has no label, stands above or below all the other rows, and lies within their range."""
    is_at_an_end = (details.index < own.name).all() or (details.index > own.name).all()
    return bool(is_at_an_end and (own == "").all() and figures.min() <= figure <= figures.max())
