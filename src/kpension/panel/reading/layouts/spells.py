"""One row for each run of months on one income, as on a member's statement."""

import math
import re
from functools import partial

import numpy as np
import pyarrow as pa

from kpension.arrays import Floats
from kpension.files.messages import message
from kpension.files.months import month_number
from kpension.files.rows import Rows
from kpension.panel.reading.entries import entry_batch, repeated
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.payments import GATES, paid_and_income, reject_early_payments
from kpension.panel.reading.persons import person_columns
from kpension.panel.register import LATEST_YEAR

PARTLY_PAID = message(
    "spells that were paid in part cross a new year; their first months count as the paid ones"
)

_BETWEEN = re.compile(r"\s*[~\u223c\u301c\u2013\u2014]\s*|\s+(?:-|to)\s+|-(?=(?:19|20)\d\d)")


class Spells(Layout):
    """Both ends belong to the spell. Only paid spells may not overlap."""

    name = "spells"
    unit = "person-years"
    clash = message("overlapping paid spells")

    def own_positions(self) -> dict[str, int]:
        ends = ["first_month", "last_month"]
        if len(self.find((), ends)) < len(ends) and self.find((), ["period"]):
            ends = ["period"]
        return self.find((*ends, "monthly_income"), ("months_paid", *GATES))

    def entries(self, rows: Rows) -> pa.RecordBatch:
        person = person_columns(rows, self.mapping)
        start_field, end_field = (
            ("period",) * 2 if "period" in rows else ("first_month", "last_month")
        )
        first, last = spell_ends(rows)
        rows.reject(last < first, end_field, message("ends before it starts"))
        cause = message("is after {year}", year=LATEST_YEAR)
        rows.reject(last // 12 > LATEST_YEAR, end_field, cause)
        length, counted = last - first + 1, None
        if "months_paid" in rows:
            # A statement leaves the count of an exempt spell blank.
            counted = np.nan_to_num(rows.whole("months_paid", 0, 1200, needed=False))
            rows.reject(counted > length, "months_paid", message("is more than the spell's length"))
        months, income = paid_and_income(rows, self.mapping, counted, length)
        reject_early_payments(rows, start_field, months > 0, first // 12, person["birth_year"])
        rows.tally((months > 0) & (months < length) & (first // 12 < last // 12), PARTLY_PAID)

        years = np.where(rows.kept, last // 12 - first // 12 + 1, 0).astype(np.int64)
        row = np.repeat(np.arange(len(years)), years)
        year = first[row] // 12 + np.arange(len(row)) - (np.cumsum(years) - years)[row]
        start, end = (np.clip(month[row] - 12 * year, 0, 12) for month in (first, first + months))
        payments = {
            "year": year,
            "months": end - start,
            "income": income[row] / np.maximum(months[row], 1) * (end - start),
            "calendar": 2**end - 2**start,
        }
        return entry_batch(repeated(person, row) | payments, np.ones(len(row), bool))


def spell_ends(rows: Rows) -> tuple[Floats, Floats]:
    if "period" not in rows:
        return rows.month("first_month"), rows.month("last_month")
    (first, no_first), (last, no_last) = (
        rows.parsed("period", partial(_end, side)) for side in (0, 1)
    )
    cause = message("is not two months, such as 2015-03 ~ 2016-06")
    rows.reject(no_first | no_last, "period", cause)
    return first, last


def _end(side: int, period: str) -> float:
    ends = _BETWEEN.split(period)
    return month_number(ends[side]) if len(ends) == 2 else math.nan
