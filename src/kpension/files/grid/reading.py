"""From a table in any layout to a row for each of its numbers."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import pandas as pd

from kpension.files.columns import MissingColumnError
from kpension.files.errors import InputError, excerpt, listed
from kpension.files.grid.bands import finest
from kpension.files.grid.body import body_of
from kpension.files.grid.groups import groups_of_rows, of_all_causes, under_headings
from kpension.files.grid.headings import with_whole_labels
from kpension.files.grid.labels import as_columns, facts_of_rows
from kpension.files.grid.roles import Roles, roles_in
from kpension.files.grid.stating import (
    Advice,
    Stated,
    completed,
    lacking_error,
    table_followed,
    taken_from,
)
from kpension.files.grid.titles import Remark, remarks_on
from kpension.files.grid.vocabulary import KIND_NAMES, UNUSED, Vocabulary
from kpension.files.messages import Message, message, translated
from kpension.files.spellings import TOTAL, Facets
from kpension.files.table import Table
from kpension.files.unused import warn_of_unused

CELL = ["group", "sex", "year", "age", "age_to", "measure"]
_COUNTS, _RATES = ("deaths", "exposure", "people"), ("mx", "qx")
_TWICE = message(
    "is given twice; if a column tells populations apart, name it sex, country or group"
)
# From the clause or sentence that names a mapping file to the end.
_MAPPING_ADVICE = re.compile(r"(?<=; )[^;]*mapping file.*")
_KOREAN_MAPPING_ADVICE = re.compile(r"(?<=\. )((?!\. ).)*매핑 파일.*")

_log = logging.getLogger("kpension")


@dataclass(frozen=True)
class Subject:
    """What a reader looks for. `choose` picks the groups to read from those of a table."""

    words: Vocabulary
    advice: Advice
    only_measure: str | None = None
    signed: bool = False
    choose: Callable[[str, list[str], Stated], list[str]] | None = None


@dataclass(frozen=True)
class Grid:
    """`cells` has a row for each number: CELL, `year_to`, `place`, `value` and its `row`.

    A sex, group or place that nothing states is "". A period goes by its first year.
    """

    table: Table
    cells: pd.DataFrame
    remarks: list[Remark]
    sex_is_in_table: bool
    causes: list[str]


def read_grid(table: Table, subject: Subject, stated: Stated) -> Grid:
    """Totals over ages, and bands of ages that have finer ones inside them, are left out."""
    for notice in table.notices:
        _log.warning(table.name + ": " + notice)
    table = with_whole_labels(table, subject.words)
    remarks = remarks_on(table, subject.words)
    cells = _cells(table, subject, stated, remarks[0])
    causes = [cause for cause in cells.pop("cause").unique() if cause]
    sex_is_in_table, measure_is_in_table = cells["sex"].notna().any(), cells["measure"].notna()
    if subject.only_measure:
        cells["measure"] = subject.only_measure
    cells = completed(cells, table.name, stated.facets, remarks, subject.advice)
    for fact in ("age", "year", "measure"):
        if cells[fact].isna().any():
            raise lacking_error(table.name, fact, table.header, subject.advice)
    cells = cells.fillna({"sex": ""}).astype(
        {"year": int, "year_to": int, "age": int, "age_to": float, "scale": float}
    )
    cells["value"] *= _scales(table, cells, remarks[0], measure_is_in_table)
    cells["place"] = _places(table, cells["place"], remarks[0])
    if (cells["place"] == "").all() and not stated.group:
        cells["place"] = _country_mentioned(table, remarks)
    cells = finest(cells.drop(columns="scale"))
    _check(table, cells, subject.signed)
    if len(periods := cells[cells["year_to"] > cells["year"]]):
        first, last = periods[["year", "year_to"]].iloc[0]
        _log.warning(
            message(
                "{name}: a period such as {first}-{last} goes by its first year.",
                name=table.name,
                first=first,
                last=last,
            )
        )
    return Grid(table, cells, remarks, bool(sex_is_in_table), causes)


@contextmanager
def without_mapping_files(advice: Advice) -> Iterator[None]:
    """These tables take no mapping file, so an error that advises one must advise otherwise."""
    try:
        yield
    except InputError as error:
        english, korean = str(error), translated(error, "ko")
        if not _MAPPING_ADVICE.search(english):
            raise
        how: str = message("save it as a workbook with plain numbers")
        if isinstance(error, MissingColumnError):
            how = message("give it that name")
        elif sheet := re.search(r'sheet = "(.*)"', english):
            how = advice("sheet", sheet[1])
        refusal = Message(_MAPPING_ADVICE.sub("", english), _KOREAN_MAPPING_ADVICE.sub("", korean))
        raise InputError(refusal + how) from None


def _cells(table: Table, subject: Subject, stated: Stated, title: Remark) -> pd.DataFrame:
    """With only the facts that the table itself gives."""
    roles = roles_in(table, subject.words, stated.facets.measure is not None)
    if not roles.values or not roles.keys:
        how = message("name it population")
        if not subject.only_measure:
            how = message(
                "name it deaths, exposure, mx or qx, or {advice}",
                advice=subject.advice("measure", "mx"),
            )
        if roles.values:
            raise lacking_error(table.name, "age", table.header, subject.advice)
        raise InputError(
            message(
                "{name}, header: no column of numbers is known (found: {labels}); {how}",
                name=table.name,
                labels=listed(table.header),
                how=how,
            )
        )
    warn_of_unused(table, [*roles.keys, *roles.values, *roles.of_no_use])
    body = body_of(table, subject.words, roles)
    _check_row_names(table, roles, body.labels)
    labels = of_all_causes(table, roles, body.labels)
    first_place = title.place or title.country or title.proper_name or ""
    groups = under_headings(groups_of_rows(roles, labels), body.places, first_place)
    if subject.choose and len(labels):
        chosen = subject.choose(table.name, list(groups["group"].unique()), stated)
        labels = labels[groups["group"].isin(chosen)]

    facts = facts_of_rows(table, subject.words, roles, labels)
    facts = facts.where(facts.notna(), body.sections.loc[facts.index]).join(groups)
    parts = [
        _with_heading(table, facts, position, facets).assign(
            value=body.numbers.loc[facts.index, position]
        )
        for position, facets in roles.values.items()
    ]
    cells = pd.concat(parts).dropna(subset="value").rename_axis("row").reset_index()
    if (cells := cells[cells["measure"] != UNUSED]).empty:
        raise InputError(message("{name}: it has no numbers to use", name=table.name))
    return cells.astype({"sex": object, "measure": object})


def _with_heading(table: Table, rows: pd.DataFrame, position: int, heading: Facets) -> pd.DataFrame:
    """A "total" in either yields to a sex in the other."""
    own = as_columns(heading)
    if heading.sex == TOTAL:
        own["sex"] = rows["sex"].where(rows["sex"].notna(), TOTAL)
    for fact in {"sex", "year"} & set(own):
        differs = rows[fact].notna() & (rows[fact] != own[fact]) & (rows[fact] != TOTAL)
        if differs.any():
            row, label = rows.index[differs][0], excerpt(table.header[position])
            cause = message(
                "the {fact} is {value}, but the column is '{label}'",
                fact=KIND_NAMES[fact],
                value=rows[fact][row],
                label=label,
            )
            raise table.error_at(row, cause)
    return rows.assign(**own)


def _check_row_names(table: Table, roles: Roles, labels: pd.DataFrame) -> None:
    if not roles.row_names:
        return
    names, kind = list(labels[0]), roles.row_names
    if names == [str(number) for number in range(1, len(names) + 1)]:
        raise InputError(
            message(
                "{name}, header: the first column has no name, and may only count the rows; "
                "if it is the {kind}, name it so",
                name=table.name,
                kind=KIND_NAMES[kind],
            )
        )
    _log.warning(
        message(
            "{name}: the first column has no name, and is taken as the {kind}.",
            name=table.name,
            kind=KIND_NAMES[kind],
        )
    )


def _scales(
    table: Table, cells: pd.DataFrame, title: Remark, measure_is_in_table: "pd.Series[bool]"
) -> "pd.Series[float]":
    """Thousands apply only to counts, and "per 1,000" only to rates."""
    is_count, is_rate = cells["measure"].isin(_COUNTS), cells["measure"].isin(_RATES)
    scales = cells["scale"]
    if scale := title.facets.scale:
        # Of two counts, or of a rate with its own name, the title may mean something else.
        lone_count = is_count & (cells.loc[is_count, "measure"].nunique() == 1)
        meant = scales.isna() & (lone_count if scale > 1 else is_rate & ~measure_is_in_table)
        if meant.any():
            unit = (
                message("in thousands")
                if scale > 1
                else message("per {people:,.0f}", people=1 / scale)
            )
            _log.warning(
                message(
                    "{name}: the figures are taken as {unit}, from its title.",
                    name=table.name,
                    unit=unit,
                )
            )
            scales = scales.mask(meant, scale)
    return scales.where((is_count & (scales > 1)) | (is_rate & (scales < 1)), 1.0)


def _places(table: Table, places: "pd.Series[str]", title: Remark) -> "pd.Series[str]":
    if not title.place:
        return places
    name, held = excerpt(title.place), list(places.unique())
    if held == [""]:
        _log.warning(_place_taken(table, name, title))
        return pd.Series(title.place, places.index, dtype=object)
    if title.place not in held:
        _log.warning(table_followed(table.name, title.where, name, listed(held)))
    return places


def _country_mentioned(table: Table, remarks: list[Remark]) -> str:
    """The title comes before the names of the sheet and of the file."""
    for remark in remarks:
        if remark.country:
            _log.warning(_place_taken(table, remark.country, remark))
            return remark.country
    if name := remarks[0].proper_name:
        _log.warning(
            message(
                "{name}: its title names {place}, which is not known as a country; "
                "check that the table is for the population that you mean.",
                name=table.name,
                place=name,
            )
        )
    return ""


def _place_taken(table: Table, place: str, remark: Remark) -> Message:
    return taken_from(table.name, KIND_NAMES["place"], place, remark.where)


def _check(table: Table, cells: pd.DataFrame, signed: bool) -> None:
    faults = {_TWICE: cells.duplicated(CELL)}
    if not signed:
        faults[message("is negative")] = cells["value"] < 0
    for cause, faulty in faults.items():
        if faulty.any():
            cell = cells[faulty].iloc[0]
            raise table.error_at(cell["row"], named(cell) + " " + cause)


def named(cell: "pd.Series[Any]") -> str:
    who = " ".join(filter(None, [excerpt(cell["group"]), cell["sex"], cell["measure"]]))
    return message("{who} at age {age} in {year}", who=who, age=cell["age"], year=cell["year"])
