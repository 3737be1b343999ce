"""Bringing each person's rows together, wherever in the table they stand."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.files import limits
from kpension.files.audit import Audit
from kpension.files.errors import InputError, masked
from kpension.files.hashes import sha256
from kpension.files.rows import Rows
from kpension.files.selection import Selection, kind_of
from kpension.files.table import Batch
from kpension.panel.people import People
from kpension.panel.provenance import Provenance
from kpension.panel.reading.persons import RESIDENT_IDS, SYNTHETIC
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.panel.reading.weights import PersonWeight
from kpension.panel.streaming.buckets import Buckets, Dealt
from kpension.panel.streaming.computing import on_threads, on_workers
from kpension.panel.streaming.partitions import Partitions, parts_and_rest
from kpension.panel.streaming.progress import tracked

Part = TypeVar("Part", bound=People)

_PLAIN_INTEGER, _PADDED_INTEGER = r"^(0|[1-9]\d{0,17})$", r"^0\d+$"


class Gathering:
    """`read` deals a table's entries into buckets; `assemble` then turns them into people."""

    def __init__(
        self, selection: Selection, drop_invalid: bool, person_weight: PersonWeight | None
    ) -> None:
        self._person_weight = person_weight
        self.audit = Audit()
        self._selection, self._table, self._drop_invalid = selection, selection.table, drop_invalid
        self._buckets = Buckets()
        self._ids_are_numbers_in_text = not self._table.typed
        self._shortest_id, self._longest_padded_id = limits.LINE_BYTES, 0

    def read(self, entries_of: Callable[[Rows], pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        """Gives each batch of entries as it passes."""

        def check(batch: Batch) -> tuple[Dealt, Audit]:
            rows = Rows(self._selection, batch)
            return Dealt.of(entries_of(rows)), rows.audit

        checked = on_threads(check, self._selection.batches())
        id_types = set()
        for dealt, audit in tracked(checked, "Reading", self._table.row_count, lambda x: x[1].rows):
            self.audit.add(audit)
            self.audit.stop_if_invalid(self._table, self._drop_invalid)
            if len(ids := dealt.rows["id"]):
                id_types.add(ids.type)
                if len(id_types) > 1:
                    place = self._table.place(int(np.min(dealt.rows["row"])))
                    raise InputError(
                        f"{self._table.name}, {place}: ids change between text and numbers"
                    )
                self._look_at(ids)
                self._buckets.add(dealt)
                yield dealt.rows
        if not self._buckets.rows:
            self.audit.stop_if_invalid(self._table)
            raise InputError(f"{self._table.name}: there are no rows below the header")

    def assemble(
        self, build: Callable[[RowsByPerson], Part]
    ) -> tuple[Partitions[Part], Provenance]:
        pseudonymous = RESIDENT_IDS in self.audit.tallies
        work = _Assembly(self._ids_are_numbers_in_text, pseudonymous, self._person_weight)
        groups = self._buckets.groups()
        parts, audits = parts_and_rest(on_workers(partial(work, build), groups, "Gathering people"))
        for audit in audits:
            self.audit.add(audit)
        self.audit.stop_if_invalid(self._table, self._drop_invalid)
        if not parts.people:
            reasons = "; ".join(reason for _, reason in self.audit.left_out())
            raise InputError(
                f"{self._table.name}: everyone was set aside ({reasons}){self.audit.remedies()}"
            )
        del groups, self._buckets
        provenance = Provenance(
            masked(Path(self._table.name).name),
            synthetic=SYNTHETIC in self.audit.tallies,
            sha256=sha256(*self._table.files) if self._table.files else None,
            rows_read=self.audit.rows,
            reading={"columns": self._columns(), "drop_invalid": self._drop_invalid},
        ).setting_aside(self.audit.left_out())
        return parts.in_order_of_id(), provenance.noting(*self._table.notices, *self._about_ids())

    def _about_ids(self) -> Iterator[str]:
        if RESIDENT_IDS in self.audit.tallies:
            yield (
                "The ids could be resident numbers, so each is replaced by the number of the "
                "person's first row in the table."
            )
        if self._shortest_id < self._longest_padded_id:
            yield (
                "Some ids have leading zeros and others are shorter. Ids such as 0001 and 1 are "
                "taken as different people; if they are the same, write them alike."
            )

    def _look_at(self, ids: pa.Array) -> None:
        if pa.types.is_integer(ids.type):
            return
        distinct = pc.unique(ids)
        plain, padded = (
            pc.binary_length(
                distinct.filter(pc.match_substring_regex(distinct, pattern))
            ).to_numpy()
            for pattern in (_PLAIN_INTEGER, _PADDED_INTEGER)
        )
        # Only then do the ids lose nothing, such as a leading zero, by becoming numbers.
        self._ids_are_numbers_in_text &= len(plain) == len(distinct)
        self._shortest_id = int(np.append(plain, padded).min(initial=self._shortest_id))
        self._longest_padded_id = int(padded.max(initial=self._longest_padded_id))

    def _columns(self) -> dict[str, str]:
        """The label that was taken for each field; of a wide layout's, the first."""
        fields = reversed(list(self._selection.positions))
        return dict(sorted({kind_of(f): masked(self._selection.label(f)) for f in fields}.items()))


@dataclass(frozen=True)
class _Assembly:
    ids_are_numbers_in_text: bool
    pseudonymous: bool
    person_weight: PersonWeight | None

    def __call__(
        self, build: Callable[[RowsByPerson], Part], entries: pa.Table
    ) -> tuple[Part, Audit]:
        if self.ids_are_numbers_in_text:
            entries = entries.set_column(0, "id", entries["id"].cast(pa.int64()))
        by_person = RowsByPerson(entries, self.pseudonymous, self.person_weight)
        return build(by_person), by_person.audit
