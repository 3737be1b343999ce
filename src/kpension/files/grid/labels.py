"""What the labels at the side of a table say about each row."""

import logging
import math
import re
from collections.abc import Callable
from typing import Any

import pandas as pd

from kpension.files.errors import excerpt, listed
from kpension.files.grid.roles import Roles
from kpension.files.grid.vocabulary import KIND_NAMES, UNUSED, Vocabulary
from kpension.files.messages import message
from kpension.files.spellings import (
    OLDEST,
    Ages,
    Facets,
    ages_in,
    is_sum,
    is_summary,
    is_unknown,
    sex_in_column,
    without_unit,
    years_in,
)
from kpension.files.table import Table

FACTS = ["sex", "year", "year_to", "age", "age_to", "measure", "scale"]
# Stands for the first age of Eurostat's open class, which follows the last age that is given.
AFTER_THE_LAST = OLDEST + 1

_OPEN_CLASS = re.compile(r"(?i)y_open|open-ended")
# As in "Working age (15-64)".
_NAMED_BAND = re.compile(r"[^\d(]+\((\d+ ?[-~+\u2013][^)]*)\)")
_BEFORE_A_BORDER_CHANGE = re.compile(r"\d{4}-")

_log = logging.getLogger("kpension")


def as_columns(facets: Facets) -> dict[str, Any]:
    """Those of FACTS that are stated."""
    columns: dict[str, Any] = {"sex": facets.sex, "measure": facets.measure, "scale": facets.scale}
    if facets.years:
        columns |= {"year": facets.years.first, "year_to": facets.years.last}
    if facets.ages:
        columns |= {"age": facets.ages.first, "age_to": facets.ages.last}
    return {name: value for name, value in columns.items() if value is not None}


def facts_of_rows(
    table: Table, words: Vocabulary, roles: Roles, labels: pd.DataFrame
) -> pd.DataFrame:
    """The columns of FACTS, for the rows that count. `labels` has a column for each key."""
    texts = {
        kind: labels[positions[0]]
        for kind in ("sex", "year", "item", "unit")
        if (positions := roles.positions(kind))
    }
    if roles.positions("age"):
        texts["age"] = _age_labels(table, roles, labels)
    counted = _counted(table, texts, labels.index)
    readers: dict[str, Callable[[str], Facets | None]] = {
        "unit": lambda text: Facets(scale=without_unit(text)[1]),
        "sex": lambda text: Facets(sex=sex) if (sex := sex_in_column(text)) else None,
        "year": _year,
        "age": _age,
    }
    if "item" in texts:
        readers["item"] = _item_reader(table, words, texts["item"][counted])

    facts = pd.DataFrame(index=labels.index[counted], columns=FACTS, dtype=object)
    for kind, read in readers.items():
        if kind in texts:
            meanings = _meanings(table, kind, texts[kind][counted], read)
            for name, column in meanings.items():
                facts[name] = column.where(column.notna(), facts[name])
    return facts


def _meanings(
    table: Table, kind: str, texts: "pd.Series[str]", read: Callable[[str], Facets | None]
) -> pd.DataFrame:
    meanings = {}
    firsts = texts.drop_duplicates()
    for row, text in zip(firsts.index, firsts, strict=True):
        if (facets := read(text)) is None:
            cause = message(
                "'{label}' is no {kind} that is known", label=excerpt(text), kind=KIND_NAMES[kind]
            )
            raise table.error_at(row, cause)
        meanings[text] = as_columns(facets)
    known = pd.DataFrame(list(meanings.values()), index=list(meanings), dtype=object)
    return known.reindex(texts).set_axis(texts.index)


def _year(text: str) -> Facets | None:
    years = years_in(text.removesuffix("+"))
    return Facets(years=years) if years else None


def _age(text: str) -> Facets | None:
    if named := _NAMED_BAND.fullmatch(text):
        text = named[1]
    ages = Ages(AFTER_THE_LAST, math.inf) if _OPEN_CLASS.match(text) else ages_in(text)
    return Facets(ages=ages) if ages else None


def _item_reader(
    table: Table, words: Vocabulary, items: "pd.Series[str]"
) -> Callable[[str], Facets | None]:
    """Strange items are passed over beside known ones. A lone one leaves the measure open."""
    known = {item: words.facets(item) or words.facets(item.partition(":")[0]) for item in {*items}}
    strange = sorted(item for item, facets in known.items() if facets is None)
    if strange and len(strange) < len(known):
        _log.warning(
            message("{name}: items not used: {items}.", name=table.name, items=listed(strange))
        )
        return lambda item: known[item] or Facets(measure=UNUSED)
    if len(strange) == 1:
        _log.warning(
            message(
                "{name}: the item '{item}' is not known.", name=table.name, item=listed(strange)
            )
        )
        return lambda _: Facets()
    return known.get


def _counted(table: Table, texts: dict[str, "pd.Series[str]"], rows: pd.Index) -> "pd.Series[bool]":
    """Not totals and means, people of unknown age or sex, or a country before its border moved."""

    def where(kind: str, test: Callable[[str], object]) -> "pd.Series[bool]":
        if kind not in texts:
            return pd.Series(False, rows)
        return texts[kind].isin([text for text in texts[kind].unique() if test(text)])

    left_out = where("age", is_summary) | where("year", is_summary)
    for kind in ("age", "sex"):
        if (unknown := where(kind, is_unknown)).any():
            _log.warning(
                message(
                    "{name}: the rows of unknown {kind} are left out.",
                    name=table.name,
                    kind=KIND_NAMES[kind],
                )
            )
            left_out |= unknown
    if (earlier := where("year", _BEFORE_A_BORDER_CHANGE.fullmatch)).any():
        years = [text.rstrip("-") for text in texts["year"][earlier].unique()]
        _log.warning(
            message(
                "{name}: the territory changed in {years}; the rows marked + are used.",
                name=table.name,
                years=listed(years),
            )
        )
    return ~(left_out | earlier)


def _age_labels(table: Table, roles: Roles, labels: pd.DataFrame) -> "pd.Series[str]":
    """From one column, from a first and a last age, or from levels such as 80+ and then 80-84."""
    first, *finer = roles.positions("age")
    ages: pd.Series[str] = labels[first]
    for position in finer:
        pairs = pd.DataFrame({"outer": ages, "inner": labels[position]})
        for row, outer, inner in pairs.drop_duplicates().itertuples():
            if not (is_sum(inner) or is_sum(outer) or _lies_within(inner, outer)):
                cause = message(
                    "the columns of ages differ ({ages}); keep one", ages=listed([outer, inner])
                )
                raise table.error_at(row, cause)
        ages = pairs["inner"].mask(pairs["inner"].map(is_sum).astype(bool), ages)
    for position in roles.positions("age_to"):
        ends = labels[position].map(lambda last: "+" if last in ("", "nan", "inf") else f"-{last}")
        ages = ages.where(ages.map(is_summary).astype(bool), ages + ends.str.removesuffix(".0"))
    return ages


def _lies_within(inner: str, outer: str) -> bool:
    narrow, wide = ages_in(inner), ages_in(outer)
    return inner == outer or bool(narrow and wide and wide.first <= narrow.first <= wide.last)
