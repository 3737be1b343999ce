"""Who each row is about. Registers and careers share these columns."""

import math
import re
from typing import Any

import numpy as np
import pyarrow as pa

from kpension.arrays import Floats
from kpension.files.codes import code_key
from kpension.files.columns import missing_columns
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import month_number
from kpension.files.rows import Rows
from kpension.files.table import Table
from kpension.panel.reading.mapping import FileMapping
from kpension.panel.reading.resident_ids import BORN_FROM_2000, are_resident_numbers
from kpension.panel.reading.totals import set_totals_aside

EARLIEST_BIRTH_YEAR, LATEST_BIRTH_YEAR = 1900, 2100
# Tallies.
SYNTHETIC, RESIDENT_IDS = "synthetic", "resident numbers as ids"

_RESIDENT_NUMBER = re.compile(r"(\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([1-8])(\d{6}|[*x#]*)")
_BIRTH_DATE = re.compile(r"((?:19|20)\d\d)(\D.*|(0[1-9]|1[0-2])(\d\d)?(\.0)?)")
_SERIAL = 10**6
_IF_ONE_SEX = message(', or sex = "female" or "male" for everyone')


def person_positions(
    table: Table, mapping: FileMapping, row_is_person: bool = False
) -> dict[str, int]:
    fields = ("person_id", "birth_year", "sex", "weight", "data_origin")
    found = mapping.names.find(table, (), fields)
    if "birth_year" not in found:
        found |= mapping.names.find(table, (), ["birth_date"])
    supplied = {*found, *(["birth_year"] if "birth_date" in found else [])}
    if mapping.sex:
        if "sex" in found:
            raise InputError(
                message(
                    "{place}, sex: {name} has its own column for sex",
                    place=mapping.place,
                    name=table.name,
                )
            )
        supplied.add("sex")
    lacking = [field for field in fields[row_is_person:3] if field not in supplied]
    if lacking:
        found |= mapping.names.find(table, (), ["resident_number"])
        if "resident_number" not in found:
            raise missing_columns(
                table, ", ".join(lacking), _IF_ONE_SEX if "sex" in lacking else ""
            )
    return found


def person_columns(
    rows: Rows,
    mapping: FileMapping,
    row_is_person: bool = False,
    earliest_birth_year: int = EARLIEST_BIRTH_YEAR,
) -> dict[str, Any]:
    """A resident number stands in for whichever of id, birth year and sex has no column."""
    set_totals_aside(rows)
    ids = rows.identifier("person_id") if "person_id" in rows else None
    resident = _resident_numbers(rows) if "resident_number" in rows else np.empty(0)
    code = resident // _SERIAL % 10
    if "birth_year" in rows:
        born = rows.whole("birth_year", earliest_birth_year, LATEST_BIRTH_YEAR)
    elif "birth_date" in rows:
        born, unread = rows.parsed("birth_date", _year_of_date)
        cause = message("is not a date with its century, such as 1970-03-01")
        rows.reject(unread, "birth_date", cause)
    else:
        born = resident // 10**11 + np.where(np.isin(code, BORN_FROM_2000), 2000, 1900)
    if "sex" in rows:
        female = _female(rows, mapping)
    elif mapping.sex:
        female = np.full(len(born), float(mapping.sex == "female"))
    else:
        female = 1 - code % 2

    if ids is not None:
        rows.tally(are_resident_numbers(ids, born), RESIDENT_IDS)
    elif row_is_person:
        ids = pa.array(rows.numbers)
    else:
        cause = message("is not complete, so it cannot tell people apart; add a person_id column")
        rows.reject(resident % _SERIAL == 0, "resident_number", cause, ambiguous=True)
        rows.tally(rows.kept, RESIDENT_IDS)
        ids = pa.array(np.nan_to_num(resident).astype(np.int64))
    columns = {"id": ids, "row": rows.numbers, "birth_year": born, "female": female}
    if "weight" in rows:
        columns["weight"] = rows.amount("weight", needed=mapping.person_weight is None)
    if "data_origin" in rows:
        rows.tally(rows.parsed("data_origin", SYNTHETIC.__eq__, needed=False)[0] == 1, SYNTHETIC)
    return columns


def _female(rows: Rows, mapping: FileMapping) -> Floats:
    female, unread = rows.coded("sex", mapping.codes["sex"])
    if unread.any():
        if not mapping.codes["sex"].given:
            zero = rows.parsed("sex", lambda text: code_key(text) == "0")[0] == 1
            cause = message(
                "is a 0/1 code, in which either could be male; say which in a mapping file, as in "
                "[codes.sex] male = [0], female = [1]"
            )
            rows.reject(unread & zero, "sex", cause, ambiguous=True)
            rows.reject(unread, "sex", message("is not male (1) or female (2)"))
        rows.reject(unread, "sex", message("is not under [codes.sex] in the mapping"))
    return female


def _resident_numbers(rows: Rows) -> Floats:
    numbers, unread = rows.parsed("resident_number", _resident_number)
    cause = message("does not start with YYMMDD and a digit from 1 to 8")
    rows.reject(unread, "resident_number", cause)
    return numbers


def _resident_number(text: str) -> float:
    """All 13 digits, of which the last six are zero where only seven are given."""
    digits = re.sub(r"\.0$|[^\d*x#a-z]", "", text)
    # Stored as a number, that of someone born from 2000 to 2009 loses its leading zeros.
    padded = digits.zfill(7 if len(digits) < 7 else 13 if 9 <= len(digits) < 13 else 0)
    found = _RESIDENT_NUMBER.fullmatch(padded if digits.isdigit() else digits)
    if not found or (len(found[0]) > len(digits) and found[4] not in "3478"):
        return math.nan
    return float(found[0][:7] + (found[5] if found[5].isdigit() else "0" * 6))


def _year_of_date(text: str) -> float:
    found = _BIRTH_DATE.fullmatch(text)
    return float(found[1]) if found else month_number(text) // 12
