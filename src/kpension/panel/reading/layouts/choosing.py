"""Telling a register's layout from its header."""

from collections.abc import Hashable

from kpension.files.columns import ColumnNames
from kpension.files.table import Table
from kpension.panel.reading.layouts.layout import Layout
from kpension.panel.reading.layouts.monthly import Monthly
from kpension.panel.reading.layouts.spells import Spells
from kpension.panel.reading.layouts.wide import Wide, block_column
from kpension.panel.reading.layouts.yearly import Yearly
from kpension.panel.reading.mapping import FileMapping

_LAYOUTS: dict[str, type[Layout]] = {
    layout.name: layout for layout in (Yearly, Monthly, Wide, Spells)
}


def recognise(label: str, names: ColumnNames) -> Hashable | None:
    """A bare month is no sign of a header, since an income of 200,101 won looks like one."""
    if field := names.field(label):
        return field
    return block_column(label, names) if not label.strip().isdigit() else None


def layout_of(table: Table, mapping: FileMapping, survey: bool) -> Layout:
    return _LAYOUTS[mapping.layout or _evident(table, mapping.names)](table, mapping, survey)


def _evident(table: Table, names: ColumnNames) -> str:
    fields = {names.field(label) for label in table.header}
    if "monthly_income" not in fields and any(block_column(label, names) for label in table.header):
        return "wide"
    if "month" in fields and not {"first_month", "last_month"} <= fields:
        return "monthly"
    if {"year", "months_paid"} <= fields or not fields & {"first_month", "last_month", "period"}:
        return "yearly"
    return "spells"
