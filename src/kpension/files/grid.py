"""Tables by sex, year and age, whether tidy or laid out as KOSIS exports them."""

import logging
import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from kpension.files.columns import repeated_columns
from kpension.files.errors import InputError
from kpension.files.facets import Facets, Vocabulary, ages_in, is_total, sex_in, year_in
from kpension.files.rows import Rows, checked_frame
from kpension.files.table import Table

# The measure of columns and items that are known, but of no use.
UNUSED = "unused"
CELL = ["group", "sex", "year", "age", "age_to", "measure"]
_HEADERS_SHOWN = 8

_log = logging.getLogger("kpension")


def read_grid(
    table: Table, words: Vocabulary, only_measure: str | None = None, signed: bool = False
) -> pd.DataFrame:
    """A row for each number: the columns of CELL, `value`, and its `row` in the table.

    A sex or group that is not stated is "". Totals over ages, and groups of ages that have finer
    ones inside them, are left out.
    """
    keys, values = _columns(table, words)
    rows = _read_rows(table, keys, list(values))
    stated = _stated_by_rows(table, words, rows[[*keys]])
    parts = []
    for position, facets in values.items():
        own = {k: v for k, v in _as_columns(facets).items() if v is not None}
        parts.append(stated.assign(value=rows.loc[stated.index, f"value {position}"], **own))
    cells = pd.concat(parts).dropna(subset="value").rename_axis("row").reset_index()
    cells = cells.reindex(columns=[*CELL, "value", "row"]).astype(
        dict.fromkeys(("group", "sex", "measure"), object)
    )
    cells = cells.fillna(
        {"group": "", "sex": ""} | ({"measure": only_measure} if only_measure else {})
    )
    if (cells := cells[cells["measure"] != UNUSED]).empty:
        raise InputError(f"{table.name}: it has no numbers to use")
    for facet in ("year", "age", "measure"):
        if cells[facet].isna().any():
            raise InputError(f"{table.name}, header: nothing gives the {facet} ({_found(table)})")
    cells = cells.astype({"year": int, "age": int, "age_to": float})
    for _, cell in cells[cells.duplicated(CELL)].head(1).iterrows():
        raise InputError(f"{table.name}, {table.place(cell['row'])}: {_named(cell)} is given twice")
    for _, cell in cells[cells["value"] < 0].head(int(not signed)).iterrows():
        raise InputError(f"{table.name}, {table.place(cell['row'])}: {_named(cell)} is negative")
    return _finest(cells)


def _columns(table: Table, words: Vocabulary) -> tuple[dict[str, int], dict[int, Facets]]:
    keys: dict[str, int] = {}
    values, unknown = {}, []
    for position, label in enumerate(table.header):
        if (key := words.key(label)) == "group":
            keys[f"group {position}"] = position
        elif key:
            if key in keys:
                raise repeated_columns(table, [keys[key], position], key)
            keys[key] = position
        elif (facets := words.facets(label)) is None:
            unknown += [label] * bool(label.strip())
        elif facets.measure != UNUSED:
            values[position] = facets
    if not values or not keys:
        raise InputError(f"{table.name}, header: no column of numbers is known ({_found(table)})")
    if unknown:
        _log.warning(f"{table.name}: columns not used: {', '.join(unknown[:_HEADERS_SHOWN])}.")
    return keys, values


def _read_rows(table: Table, keys: dict[str, int], values: list[int]) -> pd.DataFrame:
    """By row number. A blank label repeats the one above, and rows without numbers are notes."""
    fields = {f"value {position}": position for position in values}

    def read(rows: Rows) -> pd.DataFrame:
        numbers = {field: rows.number(field, needed=False) for field in fields}
        return pd.DataFrame({**{key: rows.text(key) for key in keys}, **numbers})

    frame = checked_frame(table, keys | fields, read)
    for key in set(keys) - {"age_to"}:
        frame[key] = frame[key].mask(frame[key] == "").ffill().fillna("")
    return frame.dropna(subset=list(fields), how="all")


def _stated_by_rows(table: Table, words: Vocabulary, labels: pd.DataFrame) -> pd.DataFrame:
    if "age" in labels:
        labels = labels[~labels["age"].isin(filter(is_total, labels["age"].unique()))]
    if "age_to" in labels and "age" in labels:
        ends = labels["age_to"].map(lambda last: "+" if last in ("", "nan", "inf") else f"-{last}")
        labels = labels.assign(age=labels["age"] + ends.str.removesuffix(".0"))
    readers: dict[str, Callable[[str], Facets | None]] = {
        "sex": lambda text: Facets(sex=sex) if (sex := sex_in(text)) else None,
        "year": lambda text: Facets(year=year) if (year := year_in(text)) else None,
        "age": lambda text: Facets(ages=ages) if (ages := ages_in(text)) else None,
        "item": words.facets,
    }
    groups = [labels[key] for key in labels if str(key).startswith("group")]
    stated = pd.DataFrame(index=labels.index)
    if groups:
        stated["group"] = reduce(lambda words, more: words + " " + more, groups)
    for key in (key for key in readers if key in labels):
        meanings = {}
        texts = labels[key].drop_duplicates()
        for row, text in zip(texts.index, texts, strict=True):
            if (facets := readers[key](text)) is None:
                cause = f"'{text[:40]}' is no {key} that is known"
                raise InputError(f"{table.name}, {table.place(row)}: {cause}")
            meanings[text] = _as_columns(facets)
        found = pd.DataFrame(meanings).T.reindex(labels[key]).set_axis(labels.index)
        stated = found.dropna(axis=1, how="all").combine_first(stated)
    return stated


def _as_columns(facets: Facets) -> dict[str, Any]:
    first, last = facets.ages or (None, None)
    return {
        "sex": facets.sex,
        "year": facets.year,
        "age": first,
        "age_to": last,
        "measure": facets.measure,
    }


def _finest(cells: pd.DataFrame) -> pd.DataFrame:
    starts = np.append(np.unique(cells["age"]), math.inf)
    following = starts[np.searchsorted(starts, cells["age"], side="right")]
    coarse = (cells["age_to"].to_numpy() >= following) & np.isfinite(following)
    return cells.drop(cells.index[coarse])


def _named(cell: "pd.Series[Any]") -> str:
    who = " ".join(filter(None, [cell["group"], cell["sex"], cell["measure"]]))
    return f"{who} at age {cell['age']} in {cell['year']}"


def _found(table: Table) -> str:
    more = ", ..." if len(table.header) > _HEADERS_SHOWN else ""
    return f"found: {', '.join(table.header[:_HEADERS_SHOWN])}{more}"
