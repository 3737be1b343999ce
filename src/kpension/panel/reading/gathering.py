"""Bringing each person's rows together, wherever in the table they stand."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.files import cells, limits
from kpension.files.audit import Audit
from kpension.files.errors import InputError, masked
from kpension.files.hashes import sha256
from kpension.files.messages import joined, message
from kpension.files.rows import Rows
from kpension.files.selection import Selection, kind_of
from kpension.files.table import Batch
from kpension.panel.people import People
from kpension.panel.provenance import Provenance
from kpension.panel.reading.persons import RESIDENT_IDS, SYNTHETIC
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.panel.reading.weights import PersonWeight
from kpension.panel.streaming.buckets import Buckets, Dealt
from kpension.panel.streaming.computing import as_they_come, on_threads, on_workers, read_ahead
from kpension.panel.streaming.partitions import Partitions, parts_and_rest
from kpension.panel.streaming.progress import tracked
from kpension.panel.streaming.runs import runs

Part = TypeVar("Part", bound=People)
Prepared = TypeVar("Prepared")
Watch = Callable[[pa.RecordBatch], None]

_PLAIN_INTEGER, _PADDED_INTEGER = r"^(0|[1-9]\d{0,17})$", r"^0\d+$"


class Gathering:
    """Reads a table's entries in one of two ways; `assemble` then gives its people."""

    def __init__(
        self,
        selection: Selection,
        entries_of: Callable[[Rows], pa.RecordBatch],
        drop_invalid: bool,
        person_weight: PersonWeight | None,
    ) -> None:
        self._entries_of, self._person_weight = entries_of, person_weight
        self.audit = Audit()
        self._selection, self._table, self._drop_invalid = selection, selection.table, drop_invalid
        self._buckets = Buckets()
        self._built_in_runs: tuple[Partitions[Any], list[Audit]] | None = None
        self._ids_are_numbers_in_text, self._pseudonymous = not self._table.typed, False
        self._shortest_id, self._longest_padded_id = limits.LINE_BYTES, 0

    def read_into_buckets(self, watch: Watch | None = None) -> None:
        """For rows in any order. `watch` sees each batch of entries."""
        for dealt in self._checked(Dealt.of, watch):
            self._buckets.add(dealt)

    def read_in_runs(self, build: Callable[[RowsByPerson], People], watch: Watch | None) -> None:
        """Builds people as their rows pass, or raises `Scattered` if their order forbids it."""
        assemblies = set()

        def loaders() -> Iterator[Callable[[], tuple[_Assembly, pa.Table]]]:
            for run in runs(self._checked(lambda entries: entries, watch)):
                assemblies.add(assembly := self._assembly())
                yield partial(_loaded, assembly, run)

        self._built_in_runs = parts_and_rest(as_they_come(partial(_built, build), loaders()))
        if assemblies != {self._assembly()}:
            # A late id showed that the earlier ones must be written in another way too.
            self._built_in_runs = None
            self.read_in_runs(build, watch=None)

    def assemble(
        self, build: Callable[[RowsByPerson], Part]
    ) -> tuple[Partitions[Part], Provenance]:
        parts, audits = self._built_in_runs or self._built_from_buckets(build)
        for audit in audits:
            self.audit.add(audit)
        self.audit.stop_if_invalid(self._table, self._drop_invalid)
        if not parts.people:
            reasons = joined("; ", (reason for _, reason in self.audit.left_out()))
            raise InputError(
                message(
                    "{name}: everyone was set aside ({reasons}){remedies}",
                    name=self._table.name,
                    reasons=reasons,
                    remedies=self.audit.remedies(),
                )
            )
        provenance = Provenance(
            masked(Path(self._table.name).name),
            synthetic=SYNTHETIC in self.audit.tallies,
            sha256=sha256(*self._table.files) if self._table.files else None,
            rows_read=self.audit.rows,
            reading={"columns": self._columns(), "drop_invalid": self._drop_invalid},
        ).setting_aside(self.audit.left_out())
        return parts.in_order_of_id(), provenance.noting(*self._table.notices, *self._about_ids())

    def _checked(
        self, prepare: Callable[[pa.RecordBatch], Prepared], watch: Watch | None
    ) -> Iterator[Prepared]:
        """One pass through the table, which starts a new audit."""

        def check(batch: Batch) -> tuple[Audit, pa.RecordBatch, Prepared]:
            rows = Rows(self._selection, batch)
            entries = self._entries_of(rows)
            return rows.audit, entries, prepare(entries)

        _keep_freed_memory()
        self.audit = Audit()
        checked = on_threads(check, read_ahead(self._selection.batches()))
        label = message("Reading")
        shown = tracked(checked, label, self._table.row_count, lambda done: done[0].rows)
        id_types = set()
        for audit, entries, prepared in shown:
            self.audit.add(audit)
            self.audit.stop_if_invalid(self._table, self._drop_invalid)
            self._pseudonymous |= RESIDENT_IDS in audit.tallies
            if len(ids := entries["id"]):
                id_types.add(ids.type)
                if len(id_types) > 1:
                    place = self._table.place(int(np.min(entries["row"])))
                    raise InputError(
                        message(
                            "{name}, {place}: ids change between text and numbers",
                            name=self._table.name,
                            place=place,
                        )
                    )
                self._look_at(ids)
                if watch:
                    watch(entries)
                yield prepared
        if not id_types:
            self.audit.stop_if_invalid(self._table)
            raise InputError(
                message("{name}: there are no rows below the header", name=self._table.name)
            )

    def _assembly(self) -> "_Assembly":
        """As the ids read so far require."""
        return _Assembly(self._ids_are_numbers_in_text, self._pseudonymous, self._person_weight)

    def _built_from_buckets(
        self, build: Callable[[RowsByPerson], Part]
    ) -> tuple[Partitions[Part], list[Audit]]:
        groups = self._buckets.groups()
        # The files go with the groups.
        del self._buckets
        work = partial(self._assembly(), build)
        return parts_and_rest(on_workers(work, groups, message("Gathering people")))

    def _about_ids(self) -> Iterator[str]:
        if self._pseudonymous:
            yield message(
                "The ids could be resident numbers, so each is replaced by the number of the "
                "person's first row in the table."
            )
        if self._shortest_id < self._longest_padded_id:
            yield message(
                "Some ids have leading zeros and others are shorter. Ids such as 0001 and 1 "
                "are taken as different people; if they are the same, write them alike."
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
        entries = entries.combine_chunks()
        if self.ids_are_numbers_in_text:
            texts = cells.encoded(entries["id"].chunk(0))
            ids = pa.DictionaryArray.from_arrays(texts.indices, texts.dictionary.cast(pa.int64()))
            entries = entries.set_column(0, "id", ids)
        by_person = RowsByPerson(entries, self.pseudonymous, self.person_weight)
        return build(by_person), by_person.audit


def _keep_freed_memory() -> None:
    """Linux's allocator keeps twice the largest block, up to 32 MiB, that it has seen freed.

    Otherwise it hands back each batch's temporary arrays, and getting them again is slow.
    """
    np.empty(30 << 20, np.uint8)


def _loaded(assembly: _Assembly, run: pa.Table) -> tuple[_Assembly, pa.Table]:
    return assembly, run


def _built(
    build: Callable[[RowsByPerson], Part], loaded: tuple[_Assembly, pa.Table]
) -> tuple[Part, Audit]:
    assembly, run = loaded
    return assembly(build, run)
