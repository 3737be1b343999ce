"""One row for each person and year."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from kpension.files.rows import Rows
from kpension.panel.reading.entries import entry_batch
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.payments import (
    STATUS_FIELDS,
    paid_and_income,
    reject_early_payments,
)
from kpension.panel.reading.persons import EARLIEST_BIRTH_YEAR, person_columns
from kpension.panel.register import LATEST_YEAR


class Yearly(Layout):
    """A survey may have a status in place of months, and leave either blank for "unknown"."""

    name = "yearly"
    clash = "a duplicate year"

    def own_positions(self) -> dict[str, int]:
        by_status = (
            self.survey and self.find((), STATUS_FIELDS) and not self.find((), ["months_paid"])
        )
        if by_status:
            return self.find(("year", "monthly_income"))
        return self.find(("year", "months_paid", "monthly_income"))

    def entries(self, rows: Rows) -> pa.RecordBatch:
        person = person_columns(rows, self.mapping)
        year = rows.whole("year", EARLIEST_BIRTH_YEAR, LATEST_YEAR)
        if self.survey:
            asked = ["months_paid"] if "months_paid" in rows else STATUS_FIELDS
            answers = [rows.blank(name) for name in asked if name in rows]
            rows.set_aside(np.all(answers, axis=0), "no answer on paying")
        counted = rows.whole("months_paid", 0, 12) if "months_paid" in rows else None
        months, income = paid_and_income(rows, self.mapping, counted, 12)
        reject_early_payments(rows, "year", months > 0, year, person["birth_year"])
        return entry_batch(person | {"year": year, "months": months, "income": income}, rows.kept)

    def notices(self) -> Iterator[str]:
        yield from super().notices()
        if "months_paid" not in self.positions:
            yield "There is no months_paid column, so a year whose status is paid has 12 months."
