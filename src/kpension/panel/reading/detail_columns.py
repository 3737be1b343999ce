"""The columns of a careers file that give details: which are meant as such, and their cells."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files import cells
from kpension.files.errors import InputError, excerpt, masked
from kpension.files.messages import message
from kpension.files.rows import Mask, Rows
from kpension.files.selection import Selection
from kpension.law.national import FIRST_YEAR
from kpension.panel.details import MOST_CHILDREN, MemberType
from kpension.panel.reading.mapping import FileMapping
from kpension.panel.reading.persons import person_columns

_EVENTS = ("refunded", "repaid", "bought_years", "births")
DETAILS = ("member_type", *_EVENTS, "partner_id")

# In place of a number of births, for a blank.
NOT_STATED = -1
# Tallies.
BIRTHS_STATED = "births stated"
UNTYPED = message("paid rows have no member_type, and are taken as a workplace member's")
LONG_BUYBACKS = message(
    "buy-backs are of ten years or more, which the Act no longer allows; check the unit"
)

_ROWS_LOOKED_AT = 20_000
# A number above this is an amount in won or a calendar year.
_LARGEST_COUNT = 1000
# Two marks for one person could be a slip. As many as this, and no other row, are a habit.
_FEWEST_REPEATS = 3
_LONGEST_BUYBACK_YEARS = 10
_MONTHS_IN_A_LABEL = re.compile(r"개월|월수|[(\[]\s*월|month", re.IGNORECASE)


def how_to_ignore(field: str) -> str:
    """The remedy for a column that only shares its name with ours."""
    return message(
        'if {field} means something else here, put {field} = "" under [columns] in a mapping',
        field=field,
    )


def reject_bought_months(selection: Selection) -> None:
    """A few months would pass for as many years, so a label that speaks of months is refused."""
    if "bought_years" not in selection.positions:
        return
    label = selection.label("bought_years")
    if _MONTHS_IN_A_LABEL.search(label):
        raise InputError(
            message(
                "{name}: the column '{label}' seems to count months, but a buy-back is given in "
                "years; divide it by 12 and name it bought_years",
                name=selection.table.name,
                label=masked(excerpt(label)),
            )
        )


def unrelated_columns(selection: Selection, mapping: FileMapping) -> dict[str, str]:
    """A notice for each column that has a detail's name, but whose first rows show another use.

    A column that the mapping names, or gives codes for, is never doubted.
    """
    stated = {*mapping.names.given, *(field for field, c in mapping.codes.items() if c.given)}
    doubted = [
        field
        for field in ("member_type", *_EVENTS)
        if field in selection.positions and field not in stated
    ]
    if not doubted:
        return {}
    samples = list(_first_rows(selection, mapping, doubted))
    notices: dict[str, str] = {}
    for field in doubted if samples else ():
        if sign := _sign_of_another_use(pd.concat(sample[field] for sample in samples), field):
            label = masked(excerpt(selection.label(field)))
            notices[field] = message(
                "The column '{label}' is not used, since {sign}.", label=label, sign=sign
            )
    return notices


def _first_rows(
    selection: Selection, mapping: FileMapping, fields: list[str]
) -> Iterator[dict[str, pd.DataFrame]]:
    """For each field and row: the person, the cell's `value` if understood, and its `number`."""
    positions = list(selection.positions.values())
    rows_left = _ROWS_LOOKED_AT
    for batch in selection.table.batches(positions, _ROWS_LOOKED_AT * len(positions)):
        rows = Rows(selection, batch)
        person = person_columns(rows, mapping)["id"].to_numpy(zero_copy_only=False)
        looked_at = np.flatnonzero(rows.kept[:rows_left])
        sample = {}
        for field in fields:
            as_number = partial(cells.number, mark=selection.decimal_mark(field) or ".")
            number, is_unread = rows.parsed(field, as_number, needed=False)
            value = number
            if field in mapping.codes:
                value, is_unread = _coded(rows, mapping, field)
            columns = {"person": person, "value": value, "number": number, "is_unread": is_unread}
            sample[field] = pd.DataFrame(columns).iloc[looked_at]
        yield sample
        rows_left -= len(person)
        if rows_left <= 0:
            return


def _sign_of_another_use(sample: pd.DataFrame, field: str) -> str:
    if sample["is_unread"].any() and sample["value"].isna().all():
        if field in ("bought_years", "births"):
            return message("it holds no numbers")
        return message(
            "its codes are unknown; to use it, list them under [codes.{field}] in a mapping",
            field=field,
        )
    if field not in _EVENTS:
        return ""
    numbers = sample["number"][sample["number"] > 0]
    if len(numbers) and (numbers > _LARGEST_COUNT).all():
        return message("it seems to hold amounts or dates")
    by_person = sample["value"].fillna(0).groupby(sample["person"].to_numpy())
    spread = by_person.agg(["min", "max", "size"])
    is_repeated = (spread["min"] > 0) & (spread["size"] >= _FEWEST_REPEATS)
    if is_repeated.any() and (spread["min"] == spread["max"]).all():
        return message("it is the same in all of a person's rows, and so does not tell the age")
    return ""


def detail_columns(
    rows: Rows, mapping: FileMapping, *, year: Floats, is_paid: Mask, income: Floats
) -> dict[str, Any]:
    """The details that the table has, checked row by row. A blank means that nothing happened."""
    columns: dict[str, Any] = {}
    if "member_type" in rows:
        columns["member_type"] = _member_types(rows, mapping, year, is_paid)
    for field in filter(rows.__contains__, ("refunded", "repaid")):
        columns[field] = np.nan_to_num(_known_codes(rows, mapping, field, message("is not 1 or 0")))
    if "bought_years" in rows:
        columns["bought_years"] = _bought_years(rows, year, income)
    if "births" in rows:
        births = rows.whole("births", 0, MOST_CHILDREN, needed=False)
        rows.tally(~np.isnan(births), BIRTHS_STATED)
        columns["births"] = np.nan_to_num(births, nan=NOT_STATED)
    if "partner_id" in rows:
        columns["partner_id"] = cells.as_text(rows.identifier("partner_id", needed=False))
    return columns


def _member_types(rows: Rows, mapping: FileMapping, year: Floats, is_paid: Mask) -> Floats:
    cause = message("is not workplace, regional, voluntary, exempt or none")
    types = _known_codes(rows, mapping, "member_type", cause)
    cannot_pay = np.isin(types, [MemberType.NONE, MemberType.EXEMPT])
    cause = message("pays nothing, but the density is over 0")
    rows.reject(is_paid & cannot_pay, "member_type", cause)
    rows.tally(is_paid & np.isnan(types), UNTYPED)
    usual = np.where(is_paid, MemberType.WORKPLACE, MemberType.NONE)
    types = np.where(np.isnan(types), usual, types)
    return np.where(year < FIRST_YEAR, MemberType.NONE, types)


def _bought_years(rows: Rows, year: Floats, income: Floats) -> Floats:
    years = np.nan_to_num(rows.amount("bought_years", needed=False))
    buys = years > 0
    cause = message("is bought before the scheme began in {year}", year=FIRST_YEAR)
    rows.reject(buys & (year < FIRST_YEAR), "bought_years", cause)
    cause = message("has no relative_income to set its price")
    rows.reject(buys & (income == 0), "bought_years", cause)
    rows.tally(years >= _LONGEST_BUYBACK_YEARS, LONG_BUYBACKS)
    return years


def _known_codes(rows: Rows, mapping: FileMapping, field: str, cause: str) -> Floats:
    values, is_unread = _coded(rows, mapping, field)
    remedy = message(
        "a mapping can list other codes under [codes.{field}]; {other_remedy}",
        field=field,
        other_remedy=how_to_ignore(field),
    )
    rows.reject(is_unread, field, cause, remedy=remedy)
    return values


def _coded(rows: Rows, mapping: FileMapping, field: str) -> tuple[Floats, Mask]:
    values, is_unread = rows.coded(field, mapping.codes[field], needed=False)
    if field == "member_type":
        # Everywhere else this word is a blank.
        values[rows.matches(field, r"(?i)^\s*none\s*$")] = MemberType.NONE
    return values, is_unread
