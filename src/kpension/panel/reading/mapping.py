"""The mapping: how a user's file names its columns, codes its values and counts its money."""

import math
import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import msgspec

from kpension.files.cells import tidy
from kpension.files.codes import SEXES, Codes, code_key
from kpension.files.columns import WON_IN, ColumnNames, simplified
from kpension.files.errors import InputError
from kpension.files.messages import Message, message
from kpension.files.months import month_number
from kpension.files.settings import read_toml, reject_newer_format, reject_unknown_keys, to_record
from kpension.files.table import Dialect, Table
from kpension.panel.reading.weights import PersonWeight

FORMAT_VERSION = 1
_DATA = Path(__file__).parent / "data"
_ALIASES = read_toml(_DATA / "columns.toml")
_CODES = {"sex": SEXES} | read_toml(_DATA / "codes.toml")
_DETAILS = read_toml(_DATA / "details.toml")
_LAYOUTS = ("yearly", "monthly", "wide", "spells")
_MOST_MONTHS = 600

MappingSource = str | os.PathLike[str] | Mapping[str, Any] | None


class MappingFile(msgspec.Struct):
    format_version: int = FORMAT_VERSION
    layout: str | None = None
    income_unit: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    blank: list[float] = []
    sex: Literal["male", "female"] | None = None
    person_weight: PersonWeight | None = None
    refunded_months: int | None = None
    bought_back_months: int | None = None
    bought_back_in: str | None = None
    columns: dict[str, str] = {}
    codes: dict[str, dict[str, list[int | str]]] = {}


@dataclass(frozen=True)
class FileMapping:
    """`content` is what the user wrote, and `place` where."""

    content: dict[str, Any]
    place: str
    names: ColumnNames
    codes: dict[str, Codes]
    dialect: Dialect
    layout: str | None
    won_in_unit: int | None
    # Everyone's, in a table of one sex that has no column for it.
    sex: str | None
    person_weight: PersonWeight | None
    # For a statement. The month is counted as 12 x year + month - 1.
    refunded_months: int | None
    bought_back_months: int | None
    bought_back_in: int | None


def load_mapping(source: MappingSource, *, of_careers: bool = False) -> FileMapping:
    """Only careers know the names of the details, since `refunded` has another use elsewhere."""
    aliases = _ALIASES | _DETAILS["columns"] if of_careers else _ALIASES
    codes = _CODES | _DETAILS["codes"] if of_careers else _CODES
    place: str
    if source is None or isinstance(source, Mapping):
        content, place = dict(source or {}), Message("mapping", "매핑")
    else:
        content, place = read_toml(Path(source)), str(source)
    reject_newer_format(content, FORMAT_VERSION, place)
    file = to_record(content, MappingFile, place)
    unit = file.income_unit and simplified(file.income_unit)
    for key, value, valid in (
        ("layout", file.layout, _LAYOUTS),
        ("income_unit", unit, tuple(WON_IN)),
        ("decimal", file.decimal, (".", ",")),
    ):
        if value is not None and value not in valid:
            choices = ", ".join(f'"{choice}"' for choice in valid)
            raise InputError(
                message(
                    "{place}, {key}: '{value}' is not one of {choices}",
                    place=place,
                    key=key,
                    value=value,
                    choices=choices,
                )
            )
    _check_encoding(file.encoding, place)
    _check_columns(file.columns, aliases, place)
    _check_codes(file.codes, codes, place)
    return FileMapping(
        content,
        place,
        ColumnNames(aliases, file.columns),
        {field: Codes.of(usual, file.codes.get(field, {})) for field, usual in codes.items()},
        Dialect(file.encoding, file.decimal, file.sheet, tuple(file.blank)),  # type: ignore[arg-type]
        file.layout,
        WON_IN[unit] if unit else None,
        sex=file.sex,
        person_weight=file.person_weight,
        refunded_months=_count_of_months(file.refunded_months, place + ", refunded_months"),
        bought_back_months=_count_of_months(
            file.bought_back_months, place + ", bought_back_months"
        ),
        bought_back_in=_month(file.bought_back_in, place + ", bought_back_in"),
    )


def reject_unused_names(mapping: FileMapping, table: Table, used: set[str]) -> None:
    """Otherwise a mistyped name of an optional column, such as the weight, would go unnoticed."""
    present = used | {mapping.names.field(label) for label in table.header}
    for field, name in mapping.names.given.items():
        if name and field not in present:
            raise InputError(
                message(
                    "{place}, {field}: {name} has no column '{label}'",
                    place=mapping.place,
                    field=field,
                    name=table.name,
                    label=name,
                )
            )


def _count_of_months(count: int | None, place: str) -> int | None:
    if count is not None and not 0 <= count <= _MOST_MONTHS:
        raise InputError(
            message(
                "{place}: expected a number of months from 0 to {most}",
                place=place,
                most=_MOST_MONTHS,
            )
        )
    return count


def _month(text: str | None, place: str) -> int | None:
    if text is None:
        return None
    month = month_number(tidy(text), point_one=math.nan)
    if math.isnan(month):
        raise InputError(
            message("{place}: '{text}' is not a month, such as 2023-05", place=place, text=text)
        )
    return int(month)


def _check_encoding(encoding: str | None, place: str) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except LookupError:
        raise InputError(
            message(
                "{place}, encoding: '{encoding}' is unknown; try \"cp949\"",
                place=place,
                encoding=encoding,
            )
        ) from None


def _check_columns(columns: dict[str, str], aliases: dict[str, Any], place: str) -> None:
    reject_unknown_keys(columns, aliases, place + ", [columns]")
    for name, count in Counter(map(simplified, columns.values())).items():
        if name and count > 1:
            raise InputError(
                message(
                    "{place}, [columns]: '{label}' is given for {count} fields",
                    place=place,
                    label=name,
                    count=count,
                )
            )


def _check_codes(
    codes: dict[str, dict[str, list[int | str]]], usual: dict[str, Any], place: str
) -> None:
    reject_unknown_keys(codes, usual, place + ", [codes]")
    for field, meanings in codes.items():
        reject_unknown_keys(meanings, usual[field], place + f", [codes.{field}]")
        keys = Counter(key for listed in meanings.values() for key in set(map(code_key, listed)))
        for key, count in keys.items():
            if count > 1:
                raise InputError(
                    message(
                        "{place}, [codes.{field}]: {code} has {count} meanings",
                        place=place,
                        field=field,
                        code=key,
                        count=count,
                    )
                )
