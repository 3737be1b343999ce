"""What every layout does."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar

import pyarrow as pa

from kpension.files.audit import Unit
from kpension.files.errors import listed
from kpension.files.messages import message
from kpension.files.rows import Rows
from kpension.files.selection import kind_of
from kpension.files.table import Table
from kpension.panel.reading.layouts.payments import GATES, STATUS_FIELDS
from kpension.panel.reading.mapping import FileMapping
from kpension.panel.reading.persons import person_positions

_UNUSED_SHOWN = 6


class Layout(ABC):
    """`positions` are the columns to read, by field."""

    name: ClassVar[str]
    # What an entry is counted as when it is set aside, and what two for the same time are called.
    unit: ClassVar[Unit] = "rows"
    clash: ClassVar[str]

    def __init__(self, table: Table, mapping: FileMapping, survey: bool) -> None:
        self.table, self.mapping, self.survey = table, mapping, survey
        self.positions = (
            person_positions(table, mapping, self.name == "wide") | self.own_positions()
        )

    @abstractmethod
    def own_positions(self) -> dict[str, int]:
        """The columns that say what was paid, and when."""

    @abstractmethod
    def entries(self, rows: Rows) -> pa.RecordBatch: ...

    def find(self, required: Sequence[str], optional: Sequence[str] = GATES) -> dict[str, int]:
        return self.mapping.names.find(self.table, required, optional)

    def unknown_columns(self) -> list[str]:
        return [label for label in self.table.header if not self.mapping.names.field(label)]

    def notices(self) -> Iterator[str]:
        """An unknown column could be a weight, or the status that tells exempt months from paid."""
        unknown = [label for label in self.unknown_columns() if label.strip()]
        if not unknown:
            return
        yield message(
            "Columns not used: {columns}. If one is a weight, or says which months were paid "
            "or refunded, name it in a mapping file.",
            columns=listed(unknown, _UNUSED_SHOWN),
        )
        if not set(map(kind_of, self.positions)) & {*STATUS_FIELDS, "months_paid"}:
            yield message(
                "No status column was recognised, so every month with an income counts as paid."
            )
