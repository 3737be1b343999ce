"""The account of what was wrong in a table, and of what was set aside."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kpension.files.errors import InputError
from kpension.files.messages import THEN, Message, joined, message
from kpension.files.table import Table

FAULTS_SHOWN = 3

Unit = Literal["rows", "people", "months", "person-years"]


class Fault(NamedTuple):
    row: int
    cause: str
    other_row: int = 0
    remedy: str = ""


class Tally(NamedTuple):
    number: int
    first_row: int


@dataclass
class Audit:
    """An `ambiguous` fault casts doubt on a whole column, so dropping its row cannot mend it.

    `tallies` counts whatever else a reader must know about the table as a whole.
    """

    rows: int = 0
    faults: list[Fault] = field(default_factory=list)
    invalid: Counter[tuple[Unit, str]] = field(default_factory=Counter)
    set_aside: Counter[tuple[Unit, str]] = field(default_factory=Counter)
    tallies: dict[str, Tally] = field(default_factory=dict)
    ambiguous: list[Fault] = field(default_factory=list)

    def add(self, other: "Audit") -> None:
        self.rows += other.rows
        self.faults = sorted(self.faults + other.faults)[:FAULTS_SHOWN]
        self.invalid += other.invalid
        self.set_aside += other.set_aside
        for what, tally in other.tallies.items():
            self.tally(what, tally)
        self.ambiguous = sorted(self.ambiguous + other.ambiguous)[:1]

    def tally(self, what: str, more: Tally) -> None:
        number, first_row = self.tallies.get(what, (0, more.first_row))
        self.tallies[what] = Tally(number + more.number, min(first_row, more.first_row))

    def stop_if_invalid(self, table: Table, drop_invalid: bool | None = None) -> None:
        """`drop_invalid` is None for a reader that has no such option."""
        if self.ambiguous:
            raise InputError(table.name + ", " + _listed(self.ambiguous, table))
        if self.faults and not drop_invalid:
            refusal = table.name + ", " + _listed(self.faults, table)
            if self.invalid.total() > FAULTS_SHOWN:
                refusal += THEN + message("and more")
            if remedies := self.remedies():
                refusal += remedies
            elif drop_invalid is not None:
                refusal += THEN + message("--drop-invalid sets such rows aside")
            raise InputError(refusal)

    def remedies(self) -> Message:
        """For the end of a message: what would mend the faults, each said once."""
        remedies = dict.fromkeys(THEN + fault.remedy for fault in self.faults if fault.remedy)
        return joined("", remedies)

    def left_out(self) -> Counter[tuple[Unit, str]]:
        dropped: dict[tuple[Unit, str], int] = {
            (unit, message("invalid, {cause}", cause=cause)): count
            for (unit, cause), count in self.invalid.items()
        }
        return self.set_aside + Counter(dropped)


def _listed(faults: list[Fault], table: Table) -> Message:
    return joined(THEN, (_placed(fault, table) for fault in faults))


def _placed(fault: Fault, table: Table) -> str:
    text = table.place(fault.row) + ": " + fault.cause
    if fault.other_row:
        text += message(" (see {place})", place=table.place(fault.other_row))
    return text
