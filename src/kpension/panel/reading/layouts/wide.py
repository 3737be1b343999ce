"""The register's own layout: one row for each person, with a block of columns for each month."""

import math
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from kpension.files.cells import tidy
from kpension.files.columns import (
    WON_IN,
    ColumnNames,
    missing_columns,
    repeated_columns,
    simplified,
)
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import meaning_of_point_one, month_in_label, month_number, spelled
from kpension.files.rows import Rows
from kpension.panel.reading.entries import entry_batch, repeated
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.payments import GATES, paid_and_income, reject_early_payments
from kpension.panel.reading.persons import person_columns
from kpension.panel.register import LATEST_YEAR, UNOBSERVED

MISCOUNTED = message(
    "people's own count of months paid differs from their monthly columns, which are used"
)

_BLOCK = ("monthly_income", *GATES)
# What may stand beside a bare month. R puts an X before a name that starts with a digit.
_NO_NAME = ("", "x", *WON_IN)


def block_column(label: str, names: ColumnNames) -> tuple[str, str] | None:
    """The field and the month's text, for a label such as 기준소득월액_198801 or just 1988-01."""
    if not (found := month_in_label(tidy(label))):
        return None
    month, stem = found
    bare = simplified(stem) in _NO_NAME
    field = "monthly_income" if bare and "monthly_income" not in names.given else names.field(stem)
    return (field, month) if field in _BLOCK else None


class Wide(Layout):
    name = "wide"
    unit = "person-years"
    clash = message("two rows")

    def own_positions(self) -> dict[str, int]:
        header = self.table.header
        found = {at: block_column(label, self.mapping.names) for at, label in enumerate(header)}
        columns = {at: column for at, column in found.items() if column}
        point_one = meaning_of_point_one(text for _, text in columns.values())
        positions: dict[str, int] = {}
        months = set()
        for at, (kind, text) in columns.items():
            month = month_number(text, point_one)
            if math.isnan(month) or month // 12 > LATEST_YEAR:
                raise InputError(
                    message(
                        "{name}, header: '{label}' (column {column}) does not name a month up to "
                        "{year}, written as 2015-01",
                        name=self.table.name,
                        label=header[at],
                        column=at + 1,
                        year=LATEST_YEAR,
                    )
                )
            months.add(int(month))
            if positions.setdefault(field := f"{kind} {spelled(int(month))}", at) != at:
                raise repeated_columns(self.table, [positions[field], at], field)
        self._months = sorted(months)
        if not months:
            raise missing_columns(
                self.table, message("monthly_income for each month, as in income_198801")
            )
        for kind in sorted({"monthly_income", *(kind for kind, _ in columns.values())}):
            for field in (f"{kind} {spelled(month)}" for month in self._months):
                if field not in positions:
                    raise missing_columns(self.table, field)
        return positions | self.find((), ["months_paid"])

    def entries(self, rows: Rows) -> pa.RecordBatch:
        person = person_columns(rows, self.mapping, row_is_person=True)
        years = np.unique(np.array(self._months) // 12)
        months, income = np.zeros((2, len(years), len(rows.numbers)))
        answered, calendar = np.zeros(months.shape, bool), np.zeros(len(years))
        for month in self._months:
            at, suffix = np.searchsorted(years, month // 12), f" {spelled(month)}"
            paid, earned = paid_and_income(rows, self.mapping, None, 1, suffix)
            field = f"monthly_income{suffix}"
            reject_early_payments(rows, field, paid > 0, month // 12, person["birth_year"])
            months[at] += paid
            income[at] += earned
            calendar[at] += 2 ** (month % 12)
            for name in _BLOCK if self.survey else ():
                answered[at] |= name + suffix in rows and ~rows.blank(name + suffix)
        if "months_paid" in rows:
            own_count = rows.number("months_paid", needed=False)
            rows.tally(np.abs(own_count - months.sum(axis=0)) > 0, MISCOUNTED)

        row, year = np.divmod(np.arange(months.size), len(years))
        payments = {
            "year": years[year],
            "months": np.where(answered | (not self.survey), months, UNOBSERVED).T.ravel(),
            "income": income.T.ravel(),
            "calendar": calendar[year],
        }
        return entry_batch(repeated(person, row) | payments, rows.kept[row])

    def unknown_columns(self) -> list[str]:
        """A monthly column goes by its name without the month."""
        dated = {label: month_in_label(tidy(label)) for label in self.table.header}
        stems = (found[1].strip("_-. ") if found else label for label, found in dated.items())
        return [
            stem
            for stem in dict.fromkeys(stems)
            if simplified(stem) not in _NO_NAME and not self.mapping.names.field(stem)
        ]

    def notices(self) -> Iterator[str]:
        yield from super().notices()
        if gaps := sorted(set(range(self._months[0], self._months[-1])) - set(self._months)):
            yield message(
                "{months} months, from {first_month}, have no columns and are unpaid.",
                months=len(gaps),
                first_month=spelled(gaps[0]),
            )
