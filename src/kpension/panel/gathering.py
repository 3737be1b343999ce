"""Bringing each person's rows together, wherever in the file they stand."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import pyarrow as pa
import pyarrow.compute as pc

from kpension.files.audit import Audit
from kpension.files.errors import InputError
from kpension.files.opening import sha256
from kpension.files.rows import Rows, Selection
from kpension.panel.entries import Roll, says_synthetic
from kpension.panel.partitions import Partitions
from kpension.panel.people import People
from kpension.panel.provenance import Provenance

Part = TypeVar("Part", bound=People)

_PLAIN_INTEGER = r"^(0|[1-9]\d{0,17})$"


class Gathering:
    """Reads a table's entries at once; `assemble` then turns them into people."""

    def __init__(self, selection: Selection, read: Callable[[Rows], pa.Table]) -> None:
        self._table = selection.table
        self._audit = Audit()
        self._synthetic = False
        tables = []
        for rows in selection.batches():
            tables.append(read(rows))
            self._synthetic |= says_synthetic(rows)
            self._audit.add(rows.audit)
            self._audit.stop_if_invalid(self._table)
        if not any(tables):
            raise InputError(f"{self._table.name}: there are no rows below the header")
        self._entries = pa.concat_tables(tables)
        ids = self._entries["id"]
        if (
            not self._table.typed
            and pc.all(pc.match_substring_regex(pc.unique(ids), _PLAIN_INTEGER)).as_py()
        ):
            self._entries = self._entries.set_column(0, "id", pc.cast(ids, pa.int64()))

    def span(self, column: str) -> tuple[int, int]:
        extremes = pc.min_max(self._entries[column])
        return extremes["min"].as_py(), extremes["max"].as_py()

    def assemble(self, build: Callable[[Roll], Part]) -> tuple[Partitions[Part], Provenance]:
        roll = Roll(self._entries)
        parts = Partitions([build(roll)])
        self._audit.add(roll.audit)
        self._audit.stop_if_invalid(self._table)
        if not parts.people:
            reasons = ", ".join(reason for _, reason in self._audit.set_aside)
            raise InputError(f"{self._table.name}: everyone was set aside ({reasons})")
        path = Path(self._table.name)
        provenance = Provenance(path.name, self._synthetic, sha256(path), None, self._audit.rows)
        return parts, provenance.setting_aside(self._audit.set_aside)
