"""Matching each person with their partner, who may be anywhere in the table."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Integers
from kpension.files import cells
from kpension.files.audit import FAULTS_SHOWN, Audit, Fault
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.rows import Mask
from kpension.files.table import Table
from kpension.panel.details import DetailedCareers
from kpension.panel.provenance import Provenance
from kpension.panel.reading.detail_columns import how_to_ignore
from kpension.panel.reading.rows_by_person import RowsByPerson
from kpension.panel.streaming.partitions import Partitions

# In place of a person's position among everyone.
_NOBODY = -1


@dataclass(frozen=True, kw_only=True)
class UnmatchedCareers(DetailedCareers):
    """These hold ids as the table wrote them, which can be resident numbers, until `matched`."""

    written_ids: pa.Array
    written_partners: pa.Array
    # The first row that names a partner, and 0 if none does.
    partner_rows: Integers

    @classmethod
    def naming_partners(cls, careers: DetailedCareers, by_person: RowsByPerson) -> Self:
        """A partner need be named in only one of a person's rows."""
        written = by_person.as_stored("partner_id")
        entries = np.flatnonzero(written.is_valid().to_numpy(zero_copy_only=False))
        people, first = np.unique(by_person.person[entries], return_index=True)
        naming_entry = np.full(len(careers), _NOBODY)
        naming_entry[people] = entries[first]

        firsts = naming_entry[by_person.person[entries]]
        differs = pc.not_equal(written.take(entries), written.take(firsts))
        is_another = differs.to_numpy(zero_copy_only=False)
        by_person.reject(
            entries[is_another],
            firsts[is_another],
            message("two partners"),
            lambda _: message("but can have only one"),
            how_to_ignore("partner_id"),
        )
        return cls(
            **{field.name: getattr(careers, field.name) for field in fields(DetailedCareers)},
            written_ids=cells.as_text(by_person.written_ids),
            written_partners=_taken(written, naming_entry),
            partner_rows=by_person.column("row")[naming_entry] * (naming_entry != _NOBODY),
        )


def matched(
    parts: Partitions[UnmatchedCareers], provenance: Provenance, table: Table, drop_invalid: bool
) -> tuple[Partitions[DetailedCareers], Provenance]:
    """With partners under their final ids. It holds a few ids for everyone at once.

    If only one of a couple names the other, they are a couple all the same.
    """
    names = ("ids", "written_ids", "written_partners", "partner_rows")
    everyone = pa.concat_tables(
        pa.table({name: getattr(part, name) for name in names}) for part in parts
    ).combine_chunks()
    written_partners = everyone["written_partners"].chunk(0)
    partner = _positions(written_partners, everyone["written_ids"].chunk(0))

    audit = Audit()
    is_kept = ~_rejected(partner, everyone["partner_rows"].to_numpy(), audit)
    audit.stop_if_invalid(table, drop_invalid)
    if not is_kept.any():
        raise InputError(
            message(
                "{name}: everyone was set aside; {remedy}",
                name=table.name,
                remedy=how_to_ignore("partner_id"),
            )
        )

    names_one = written_partners.is_valid().to_numpy(zero_copy_only=False)
    has_partner = is_kept & (partner != _NOBODY) & is_kept[partner]
    is_unanswered = has_partner & ~names_one[partner]
    partner = np.where(has_partner, partner, _NOBODY)
    partner[partner[is_unanswered]] = np.flatnonzero(is_unanswered)
    partner_ids = _taken(everyone["ids"].chunk(0), partner)

    def finished() -> Iterator[DetailedCareers]:
        start = 0
        for part in parts:
            own = slice(start, start + len(part))
            start += len(part)
            details = {field.name: getattr(part, field.name) for field in fields(DetailedCareers)}
            careers = replace(DetailedCareers(**details), partner_ids=partner_ids[own])
            yield careers.take(np.flatnonzero(is_kept[own]))

    notices = _notices(int((is_kept & names_one & ~has_partner).sum()), int(is_unanswered.sum()))
    provenance = provenance.setting_aside(audit.left_out()).noting(*notices)
    return Partitions(finished()).in_order_of_id(), provenance


def _positions(wanted: pa.Array, ids: pa.Array) -> Integers:
    """An id is found as it is written or, if that names one person only, as a number."""
    as_written = pc.index_in(wanted, ids)
    numbers = _as_numbers(ids)
    counts = pc.value_counts(numbers)
    shared = counts.field("values").filter(pc.greater(counts.field("counts"), 1))
    wanted_numbers = _as_numbers(wanted)
    as_number = pc.if_else(
        pc.is_in(wanted_numbers, shared), None, pc.index_in(wanted_numbers, numbers)
    )
    return np.asarray(pc.coalesce(as_written, as_number).fill_null(_NOBODY).to_numpy(), np.int64)


def _as_numbers(ids: pa.Array) -> pa.Array:
    """Without leading zeros, zeros after a decimal mark, or a resident number's hyphen."""
    joined = pc.replace_substring_regex(ids, r"^(\d{6})[- ]+(\d{7})$", r"\1\2")
    return pc.replace_substring_regex(joined, r"^0*(\d+)(\.0+|,00?)?$", r"\1")


def _rejected(partner: Integers, rows: Integers, audit: Audit) -> Mask:
    """Those whose partner cannot be theirs. The messages quote no id, since it may be secret."""
    own = np.arange(len(partner))
    is_here = partner != _NOBODY
    is_one_sided = is_here & (partner[partner] != own)
    suitors = np.bincount(partner[is_one_sided], minlength=len(partner))
    is_taken = is_one_sided & (rows[partner] > 0)
    is_contested = is_one_sided & (suitors[partner] > 1)
    causes = {
        message("is their own partner"): partner == own,
        message("has a partner whose own partner is someone else"): is_taken,
        message("has a partner whom someone else names too"): is_contested,
    }
    is_rejected = np.zeros(len(partner), bool)
    for cause, is_wrong in causes.items():
        people = np.flatnonzero(is_wrong & ~is_rejected)
        is_rejected |= is_wrong
        audit.invalid["people", message("someone who {cause}", cause=cause)] += len(people)
        for person in people[np.argsort(rows[people])[:FAULTS_SHOWN]]:
            other_row = 0 if partner[person] == person else int(rows[partner[person]])
            text = message("this person {cause}", cause=cause)
            audit.faults.append(Fault(int(rows[person]), text, other_row))
    audit.faults = sorted(audit.faults)[:FAULTS_SHOWN]
    return is_rejected


def _taken(values: pa.Array, positions: Integers) -> pa.Array:
    return values.take(pa.array(positions, mask=positions == _NOBODY))


def _notices(absent: int, unanswered: int) -> Iterator[str]:
    if absent:
        yield message(
            "People whose partner is not in the table, or was set aside, count as single: "
            "{people:,} in all.",
            people=absent,
        )
    if unanswered:
        yield message(
            "People with a blank partner_id are given the partner who names them: {people:,} "
            "in all.",
            people=unanswered,
        )
