"""One member's contribution statement (가입내역): a row for each spell."""

import logging
import math
import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from kpension.files.audit import Audit
from kpension.files.columns import simplified, unused_columns
from kpension.files.errors import InputError
from kpension.files.facets import is_total
from kpension.files.months import spelled
from kpension.files.opening import Source, open_table
from kpension.files.rows import Rows, checked_frame
from kpension.law.statute import FIRST_YEAR
from kpension.panel.reading.layouts.payments import GATES, doubts_about_units, paid_and_income
from kpension.panel.reading.layouts.spells import spell_ends
from kpension.panel.reading.mapping import MappingSource, load_mapping

_OWN_ACCOUNT = re.compile("지역|임의|regional|voluntary")
_NOTES, _UNPAID = ("비고", "note", "notes", "remarks"), re.compile("예외|미납|체납|exempt|unpaid")
_WORKPLACE = re.compile("사업장|직장|workplace")

_log = logging.getLogger("kpension")


class Statement(NamedTuple):
    """An entry for each paid month, in order. A month is 12 x year + month - 1."""

    name: str
    months: NDArray[np.int64]
    income: NDArray[np.float64]
    regional: NDArray[np.bool_]


def read_statement(source: Source, mapping: MappingSource = None) -> Statement:
    rules = load_mapping(mapping)
    table, tallies = open_table(source, rules.names.field, rules.dialect), Audit()
    ends = ["period"] if rules.names.find(table, (), ["period"]) else ["first_month", "last_month"]
    optional = ("months_paid", "member_type", "person_id", *GATES)
    positions = rules.names.find(table, (*ends, "monthly_income"), optional)
    notes = [at for at, label in enumerate(table.header) if simplified(label) in _NOTES]
    positions |= {"note": notes[-1]} if notes else {}
    unused = unused_columns(table, positions)
    if unused and "months_paid" not in positions:
        _log.warning(
            f"{table.name}: it has no months_paid, so whole spells count. "
            f"Not used: {', '.join(unused)}."
        )

    def spells(rows: Rows) -> pd.DataFrame:
        _set_notes_aside(rows, ends[0])
        first, last = spell_ends(rows)
        rows.reject(last < first, ends[-1], "ends before it starts")
        length, counted = last - first + 1, None
        if "months_paid" in rows:
            counted = np.nan_to_num(rows.whole("months_paid", 0, 1200, needed=False))
            rows.reject(counted > length, "months_paid", "is more than the spell's length")
        elif "note" in rows:
            length = np.where([bool(_UNPAID.search(note)) for note in rows.text("note")], 0, length)
        months, total = paid_and_income(rows, rules, counted, length)
        rows.reject(
            (months > 0) & (first < 12 * FIRST_YEAR), ends[0], f"has payments before {FIRST_YEAR}"
        )
        who = rows.text("person_id") if "person_id" in rows else ""
        found = {"first": first, "months": months, "income": total / np.maximum(months, 1)}
        tallies.tallies |= rows.audit.tallies
        return pd.DataFrame(found | {"regional": _regional(rows, months > 0), "who": who})

    paid = checked_frame(table, positions, spells).query("months > 0")
    for notice in doubts_about_units(tallies, table):
        _log.warning(notice)
    if paid.empty or paid["who"].nunique() > 1:
        cause = "no month was paid" if paid.empty else "it has more than one person"
        raise InputError(f"{table.name}: {cause}")
    each = paid.loc[paid.index.repeat(paid["months"].astype(int))]
    each = each.assign(
        month=each["first"].astype(int) + each.groupby(level=0).cumcount().to_numpy()
    )
    each = each.sort_values("month", kind="stable")
    for at in np.flatnonzero(np.diff(each["month"]) == 0)[:1]:
        one, other = map(table.place, each.index[at : at + 2])
        month = spelled(each["month"].iloc[at])
        raise InputError(f"{table.name}, {other}: this paid spell overlaps {one}, from {month}")
    return Statement(
        table.name, *(each[name].to_numpy() for name in ("month", "income", "regional"))
    )


def _set_notes_aside(rows: Rows, field: str) -> None:
    """Page footers have no figures, and a total has no period."""
    bare = rows.blank("monthly_income") & (
        rows.blank("months_paid") if "months_paid" in rows else True
    )
    rows.set_aside(bare | np.array([is_total(text) for text in rows.text(field)], bool), "note")


def _regional(rows: Rows, paid: NDArray[np.bool_]) -> NDArray[np.bool_]:
    if "member_type" not in rows:
        return np.zeros(len(paid), bool)
    kinds, unknown = rows.parsed(
        "member_type",
        lambda text: 1 if _OWN_ACCOUNT.search(text) else 0 if _WORKPLACE.search(text) else math.nan,
        needed=False,
    )
    rows.reject(unknown & paid, "member_type", "is not 사업장, 지역 or 임의")
    return np.asarray(kinds == 1)
