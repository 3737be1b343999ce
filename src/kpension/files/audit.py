"""The account of what was wrong in a table, and of what was set aside."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kpension.files.errors import InputError
from kpension.files.table import Table

FAULTS_SHOWN = 3

Unit = Literal["rows", "people"]


class Fault(NamedTuple):
    row: int
    cause: str
    other_row: int = 0


@dataclass
class Audit:
    rows: int = 0
    faults: list[Fault] = field(default_factory=list)
    invalid: Counter[tuple[Unit, str]] = field(default_factory=Counter)
    set_aside: Counter[tuple[Unit, str]] = field(default_factory=Counter)

    def add(self, other: "Audit") -> None:
        self.rows += other.rows
        self.faults = sorted(self.faults + other.faults)[:FAULTS_SHOWN]
        self.invalid += other.invalid
        self.set_aside += other.set_aside

    def stop_if_invalid(self, table: Table) -> None:
        if not self.faults:
            return
        listed = "; ".join(
            f"{table.place(fault.row)}: {fault.cause}"
            + (f" (see {table.place(fault.other_row)})" if fault.other_row else "")
            for fault in sorted(self.faults)[:FAULTS_SHOWN]
        )
        more = "; and more" if self.invalid.total() > FAULTS_SHOWN else ""
        raise InputError(f"{table.name}, {listed}{more}")
