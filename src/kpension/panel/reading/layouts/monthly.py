"""One row for each person and month."""

import numpy as np
import pyarrow as pa

from kpension.arrays import Floats
from kpension.files.cells import number
from kpension.files.messages import message
from kpension.files.rows import Rows
from kpension.panel.reading.entries import entry_batch
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.payments import GATES, paid_and_income, reject_early_payments
from kpension.panel.reading.persons import EARLIEST_BIRTH_YEAR, person_columns
from kpension.panel.register import LATEST_YEAR

_MORE_THAN_A_MONTH = message(
    'is over 1 in a monthly row; in a mapping file, put layout = "yearly" if rows are years, or '
    'months_paid = "" under [columns] if this is a total'
)


class Monthly(Layout):
    """`month` is a date such as 2015-03 or, beside a `year`, a number from 1 to 12."""

    name = "monthly"
    clash = message("a duplicate month")

    def own_positions(self) -> dict[str, int]:
        return self.find(("month", "monthly_income"), ("year", "months_paid", *GATES))

    def entries(self, rows: Rows) -> pa.RecordBatch:
        person = person_columns(rows, self.mapping)
        year, month = np.divmod(np.nan_to_num(_months(rows)), 12)
        rows.reject(year > LATEST_YEAR, "month", message("is after {year}", year=LATEST_YEAR))
        counted = None
        if "months_paid" in rows:
            rows.reject(rows.number("months_paid") > 1, "months_paid", _MORE_THAN_A_MONTH)
            counted = rows.whole("months_paid", 0, 1)
        months, income = paid_and_income(rows, self.mapping, counted, 1)
        reject_early_payments(rows, "month", months > 0, year, person["birth_year"])
        payments = {"year": year, "months": months, "income": income, "calendar": 2**month}
        return entry_batch(person | payments, rows.kept)


def _months(rows: Rows) -> Floats:
    if "year" not in rows:
        return rows.month("month")
    year = rows.whole("year", EARLIEST_BIRTH_YEAR, LATEST_YEAR)
    of_the_year = rows.parsed("month", lambda text: number(text, "."))[0]
    alone = np.isin(of_the_year, np.arange(1, 13))
    dated = rows.month("month", among=~alone)
    rows.reject(~alone & (dated // 12 != year), "month", message("is not in the row's year"))
    return np.where(alone, 12 * year + of_the_year - 1, dated)
