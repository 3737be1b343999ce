"""A user's own inputs to the civil-service model, checked as they are read."""

import hashlib
import logging
import math
import os
import re
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.cells import evident_mark, number, tidy
from kpension.files.errors import InputError, excerpt
from kpension.files.messages import AND, Message, joined, message, translated
from kpension.files.opening import open_table
from kpension.files.rows import Rows, checked_frame
from kpension.files.spellings import ages_in, is_sum
from kpension.files.table import Dialect, Table
from kpension.files.unused import warn_of_unused
from kpension.scenario.civil.columns import (
    CELL,
    CODES,
    LAYOUTS,
    LONGEST_SERVICE,
    NAMES,
    RANGES,
    YOUNGEST,
    Layout,
)
from kpension.scenario.civil.texts import MARGIN, texts_of, unmerged, with_cells
from kpension.scenario.civil.totals import check_against_totals, total_rows
from kpension.scenario.civil.units import PERCENT_SIGN, scales_of
from kpension.scenario.own_mortality import without_folder

_ADVICE = {
    "; a mapping file": "",
    "; put sheet": message("; keep one"),
    "; set decimal": message("; write it without a thousands mark"),
    "; rename one": message("; rename one"),
}
_KOREAN_ADVICE = re.compile(r"[.;] (?:(?![.;] ).)*매핑 파일.*")
_IN_MONTHS = re.compile(r"월\W*$")
_NARROWEST_BAND = 5

_log = logging.getLogger("kpension")


@dataclass(frozen=True)
class OwnInput:
    """An occupation, a sex or a kind is 0 or 1: general, men and retirement come first.

    Figures are fractions, people and won.
    """

    name: str
    sha256: str
    rows: pd.DataFrame = field(compare=False, repr=False)

    def __str__(self) -> str:
        return str(self.name)


def own_input(key: str, source: object, place: str) -> OwnInput:
    """The table that a scenario key names."""
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        raise InputError(
            message(
                "{place}: expected a file or a DataFrame, but found {source!r}",
                place=place,
                source=source,
            )
        )
    try:
        table = open_table(source, NAMES.field, Dialect())
        for notice in table.notices:
            _log.warning(message("{name}: {notice}", name=table.name, notice=notice))
        rows = _rows_of(table, LAYOUTS[key])
        _check_whole(rows, LAYOUTS[key], table)
    except InputError as error:
        raise InputError(
            message("{place}: {cause}", place=place, cause=_without_mapping_files(error))
        ) from None
    sha256 = hashlib.sha256(rows.to_csv(index=False).encode()).hexdigest()
    return OwnInput(without_folder(table.name), sha256, rows)


def _rows_of(table: Table, layout: Layout) -> pd.DataFrame:
    """The table is read twice: as text, to see how it is laid out, and then for its figures."""
    positions = NAMES.find(table, (*layout.needed, *layout.figures), layout.optional)
    warn_of_unused(table, positions.values())
    texts = texts_of(table, positions)
    label_fields = sorted(positions.keys() - layout.figures, key=positions.__getitem__)
    _reject_months(table, [positions[name] for name in label_fields])
    labels = unmerged(texts.cells[label_fields])
    figures = texts.cells[list(layout.figures)]
    scales = pd.DataFrame(
        {
            name: scales_of(table, name, positions[name], figures[name], texts.remarks)
            for name in layout.figures
        }
    )
    if "rate" in figures:
        figures = figures.assign(rate=figures["rate"].str.replace(PERCENT_SIGN, "", regex=True))

    # A column that says "all" throughout divides nothing, and so marks no total.
    undivided = [name for name in label_fields if _says_all(labels[name])]
    margin = texts.cells.get(MARGIN, pd.Series("", labels.index))
    main_figure = layout.figures[0]
    amounts = _numbers_in(figures[main_figure]) * scales[main_figure]
    totals = total_rows(table, labels.drop(columns=undivided), margin, amounts)

    plain_table = with_cells(table, positions, labels.join(figures))
    for name in set(undivided) & set(layout.optional):
        del positions[name]
    has_bands = "age_to" in layout.optional and "age_to" not in positions
    has_bands = has_bands and any(map(_is_a_band, labels["age"].drop(totals)))
    read = partial(_read, layout, scales, totals + texts.note_rows, has_bands)
    rows = checked_frame(plain_table, positions, read)
    if "persons" in rows:
        check_against_totals(table, rows["persons"].sum(), amounts.loc[totals])
    return rows


def _reject_months(table: Table, positions: list[int]) -> None:
    for position in positions:
        if _IN_MONTHS.search(label := table.header[position]):
            raise InputError(
                message(
                    "{name}, header: '{label}' is in months; give years",
                    name=table.name,
                    label=excerpt(label),
                )
            )


def _says_all(labels: "pd.Series[str]") -> bool:
    written = set(labels) - {""}
    return bool(written) and all(map(is_sum, written))


def _numbers_in(cells: "pd.Series[str]") -> "pd.Series[float]":
    """NaN for what is no number, which the second reading refuses."""
    texts = cells.map(tidy)
    mark = evident_mark(texts) or "."
    return texts.map(lambda text: number(text, mark)).astype(float)


def _is_a_band(label: str) -> bool:
    ages = ages_in(label)
    return ages is not None and not math.isnan(ages.last)


def _read(
    layout: Layout, scales: pd.DataFrame, passed_over: list[int], has_bands: bool, rows: Rows
) -> pd.DataFrame:
    rows.set_aside(np.isin(rows.numbers, passed_over), "total")
    bands = _bands(rows, layout.oldest) if has_bands else {}
    columns: dict[str, Floats] = {}
    for name in rows.selection.positions:
        if name in CODES:
            columns[name], unknown = rows.coded(name, CODES[name])
            rows.reject(unknown, name, message("is not a known {name}", name=name))
        elif name in RANGES:
            scale = scales[name].reindex(rows.numbers, fill_value=1).to_numpy()
            # Nobody's mean pension may be written as zero.
            is_checked = columns["persons"] > 0 if name == "monthly_pension" else True
            columns[name] = _figures(rows, name, scale, is_checked)
        elif name == "service":
            columns[name] = rows.whole(name, 0, LONGEST_SERVICE)
        else:
            columns[name] = bands[name] if bands else rows.whole(name, YOUNGEST, layout.oldest)
    columns |= bands

    if "age_to" in columns:
        rows.reject(columns["age_to"] < columns["age"], "age_to", message("is under the age"))
    if "deaths" in columns:
        rows.reject(
            columns["deaths"] > columns["persons"], "deaths", message("is more than the persons")
        )
    if layout.needed == CELL:
        is_too_long = columns["service"] > columns["age"] - YOUNGEST
        has_people = columns["persons"] > 0
        rows.reject(
            is_too_long & has_people,
            "service",
            message("began before age {youngest}", youngest=YOUNGEST),
        )
    return pd.DataFrame(columns)


def _figures(rows: Rows, name: str, scales: Floats, is_checked: np.ndarray | bool) -> Floats:
    """A refusal states the range in the unit in which the figure is written."""
    written = rows.number(name)
    # Rounding makes 0.7% the very number that 0.007 is.
    figures = np.where(scales == 1, written, np.round(written * scales, 12))
    lowest, highest = RANGES[name]
    is_outside = is_checked & ((figures < lowest) | (figures > highest))
    for scale in np.unique(scales[is_outside]):
        cause = message(
            "is not from {lowest:,.10g} to {highest:,.10g}",
            lowest=lowest / scale,
            highest=highest / scale,
        )
        rows.reject(is_outside & (scales == scale), name, cause)
    return figures


def _bands(rows: Rows, oldest: int) -> dict[str, Floats]:
    """`age` and `age_to`, from labels such as 60-64. An open band has no middle age to go by."""
    spans = [ages_in(label) for label in rows.text("age")]
    first = np.array([span.first if span else np.nan for span in spans], float)
    last = np.array([span.last if span else np.nan for span in spans], float)
    is_open = rows.kept & (np.isinf(last) | ((first == 0) & (last >= YOUNGEST)))
    if is_open.any():
        table = rows.selection.table
        _log.warning(
            message(
                "{name}: open bands of ages have no middle age, and are passed over: "
                "{count:,}, the first at {place}.",
                name=table.name,
                count=is_open.sum(),
                place=table.place(rows.numbers[is_open][0]),
            )
        )
    rows.set_aside(is_open, "open band")
    last = np.where(np.isnan(last), first, last)
    is_valid = (first >= YOUNGEST) & (last <= oldest)
    rows.reject(
        ~is_valid,
        "age",
        message(
            "is not an age or a band from {youngest} to {oldest}", youngest=YOUNGEST, oldest=oldest
        ),
    )
    return {"age": first, "age_to": last}


def _check_whole(rows: pd.DataFrame, layout: Layout, table: Table) -> None:
    """What no single row can show."""
    labels = [str(name) for name in rows if name not in layout.figures]
    is_repeated = rows.duplicated(labels) if labels else np.arange(len(rows)) > 0
    for row in rows.index[is_repeated][:1]:
        raise InputError(
            message(
                "{name}, {place}: this cell is given twice", name=table.name, place=table.place(row)
            )
        )
    coded = [name for name in labels if name in CODES]
    if coded and len(rows[coded].drop_duplicates()) < 2 ** len(coded):
        raise InputError(
            message(
                "{name}: it needs rows for every {labels}",
                name=table.name,
                labels=joined(AND, coded),
            )
        )
    if "persons" not in rows:
        return
    if not rows["persons"].any():
        raise InputError(message("{name}: it has nobody", name=table.name))
    if "age_to" in rows:
        return
    for name in ("age", "service"):
        steps = np.diff(np.unique(rows.get(name, 0)))
        if len(steps) > 2 and steps.min() >= _NARROWEST_BAND:
            advice = (
                message("add age_to")
                if "age_to" in layout.optional
                else message("give single years")
            )
            raise InputError(
                message(
                    "{name}: {column} seems to be in bands; {advice}",
                    name=table.name,
                    column=name,
                    advice=advice,
                )
            )


def _without_mapping_files(error: InputError) -> str:
    """These tables take none, so they need other advice."""
    korean = translated(error, "ko")
    for start, advice in _ADVICE.items():
        cause, marker, rest = str(error).partition(start)
        if marker and "mapping file" in marker + rest:
            return Message(cause, _KOREAN_ADVICE.sub("", korean)) + advice
    return Message(str(error), korean)
