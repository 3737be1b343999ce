"""One row for each person and year."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from kpension.files.columns import missing_columns
from kpension.files.messages import message
from kpension.files.rows import Rows
from kpension.panel.reading.entries import entry_batch
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.payments import (
    GATES,
    STATUS_FIELDS,
    paid_and_income,
    reject_early_payments,
)
from kpension.panel.reading.persons import EARLIEST_BIRTH_YEAR, person_columns
from kpension.panel.register import LATEST_YEAR

_IF_A_SURVEY = message(
    ', and a survey without months is read with --missing-years unknown (missing_years="unknown")'
)


class Yearly(Layout):
    """In place of months, a survey may have a status or only an income. A blank is unknown."""

    name = "yearly"
    clash = message("a duplicate year")

    def own_positions(self) -> dict[str, int]:
        positions = self.find(("year", "monthly_income"), ("months_paid", *GATES))
        if "months_paid" not in positions and not self.survey:
            raise missing_columns(self.table, "months_paid", _IF_A_SURVEY)
        return positions

    def entries(self, rows: Rows) -> pa.RecordBatch:
        person = person_columns(rows, self.mapping)
        year = rows.whole("year", EARLIEST_BIRTH_YEAR, LATEST_YEAR)
        if self.survey:
            answers = [rows.blank(field) for field in self._evidence_of_paying()]
            rows.set_aside(np.all(answers, axis=0), message("no answer on paying"))
        counted = rows.whole("months_paid", 0, 12) if "months_paid" in rows else None
        months, income = paid_and_income(rows, self.mapping, counted, 12)
        reject_early_payments(rows, "year", months > 0, year, person["birth_year"])
        return entry_batch(person | {"year": year, "months": months, "income": income}, rows.kept)

    def notices(self) -> Iterator[str]:
        yield from super().notices()
        if self._evidence_of_paying() == ["monthly_income"]:
            yield message(
                "There is no months_paid column, so a year with an income has 12 paid months, "
                "whether or not the job was covered. An income of 0 is an unpaid year, and a "
                "blank one is unknown."
            )
        elif "months_paid" not in self.positions:
            yield message(
                "There is no months_paid column, so a year whose status is paid has 12 months."
            )

    def _evidence_of_paying(self) -> list[str]:
        if "months_paid" in self.positions:
            return ["months_paid"]
        return [field for field in STATUS_FIELDS if field in self.positions] or ["monthly_income"]
