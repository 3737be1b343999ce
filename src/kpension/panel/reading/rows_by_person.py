"""The people in a table of entries, and the checks that span a person's rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Floats, Integers
from kpension.files import cells
from kpension.files.audit import FAULTS_SHOWN, Audit, Fault, Unit
from kpension.files.messages import message
from kpension.files.rows import Mask
from kpension.panel.people import People, id_order
from kpension.panel.reading.weights import HOW_TO_CHOOSE, PersonWeight, person_weights

# What is the same in all of a person's rows, and the fault if it is not.
_PERSONAL = {
    "birth_year": message("two birth years"),
    "female": message("two sexes"),
    "quintile": message("two quintiles"),
    "claim_offset": message("two claim offsets"),
    "children": message("two numbers of children"),
    "military_months": message("two lengths of military service"),
}
_SEXES = (message("male"), message("female"))


class RowsByPerson:
    """`person` gives each entry's person, counted in order of id.

    With `pseudonymous`, a person's id becomes the number of their first row.
    """

    def __init__(
        self, entries: pa.Table, pseudonymous: bool, person_weight: PersonWeight | None
    ) -> None:
        self._entries, self._pseudonymous = entries, pseudonymous
        encoded = cells.encoded(self.as_stored("id"))
        seen_order = encoded.indices.to_numpy().astype(np.int64)
        first = np.full(len(encoded.dictionary), len(entries))
        np.minimum.at(first, seen_order, np.arange(len(entries)))
        ids = pa.array(self.column("row")[first]) if pseudonymous else encoded.dictionary
        by_id = id_order(ids)
        self.ids = ids.take(by_id)
        self.written_ids = encoded.dictionary.take(by_id)
        self._first_entry = first[by_id]
        self.person: Integers = np.argsort(by_id).take(seen_order)
        self.kept = np.ones(len(self.ids), bool)
        self.audit = Audit()
        for name, cause in _PERSONAL.items():
            if name in self:
                self._reject_disagreement(name, cause)
        self._weights = self._one_weight_each(person_weight)
        self.set_aside(self._weights == 0, message("weight of zero"))
        self.set_aside(np.isnan(self._weights), message("no weight in any row"))

    def __contains__(self, name: str) -> bool:
        return name in self._entries.column_names

    def column(self, name: str) -> NDArray[Any]:
        return np.asarray(self._entries[name].to_numpy())

    def as_stored(self, name: str) -> pa.Array:
        column = self._entries[name]
        return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()

    def personal(self, name: str) -> NDArray[Any]:
        return np.asarray(self.column(name)[self._first_entry])

    def people(self) -> People:
        return People(
            self.ids,
            self.personal("birth_year").astype(np.int64),
            self.personal("female").astype(bool),
            self._weights,
        )

    def set_aside(self, people: Mask, reason: str) -> None:
        self.audit.set_aside["people", reason] += int(np.count_nonzero(people & self.kept))
        self.kept &= ~people

    def set_aside_entries(self, entries: Mask, unit: Unit, reason: str) -> None:
        counted = entries if self.kept.all() else self.kept[self.person[entries]]
        self.audit.set_aside[unit, reason] += int(np.count_nonzero(counted))

    def reject(
        self,
        entries: Integers,
        others: Integers,
        cause: str,
        detail: Callable[[int], str],
        remedy: str = "",
    ) -> None:
        """Reject the people whose `entries` clash with `others`. `detail` describes the nth."""
        rows = self.column("row")
        fresh = np.flatnonzero(self.kept[self.person[entries]])
        fresh = fresh[np.argsort(rows[entries[fresh]], kind="stable")]
        people, firsts = np.unique(self.person[entries[fresh]], return_index=True)
        self.kept[people] = False
        self.audit.invalid["people", cause] += len(people)
        for at in fresh[np.sort(firsts)[:FAULTS_SHOWN]]:
            row, other = int(rows[entries[at]]), int(rows[others[at]])
            who = self._named(self.person[entries[at]])
            text = message("{who} has {cause}, {detail}", who=who, cause=cause, detail=detail(at))
            self.audit.faults.append(Fault(row, text, other if other != row else 0, remedy))

    def reject_repeats(
        self, entries: Integers, slots: Integers, cause: str, spell: Callable[[int], str]
    ) -> None:
        """Reject the people who have two of these entries in one slot, such as a year."""
        keys = self.person[entries] * (int(slots.max(initial=0)) + 1) + slots
        _, first, which = np.unique(keys, return_index=True, return_inverse=True)
        later = np.flatnonzero(first[which] != np.arange(len(keys)))
        earlier = first[which[later]]
        self.reject(entries[later], entries[earlier], cause, lambda at: spell(slots[later[at]]))

    def _named(self, person: int) -> str:
        if self._pseudonymous:
            return message("this person")
        return message("person {person_id}", person_id=self.ids[person])

    def _one_weight_each(self, rule: PersonWeight | None) -> Floats:
        if "weight" not in self:
            return np.ones(len(self.ids))
        if rule is None:
            self._reject_disagreement("weight", message("two weights"), HOW_TO_CHOOSE)
            return self.personal("weight")
        time = self.column("year" if "year" in self else "age").astype(float)
        if "calendar" in self:
            # A later month has a higher bit, and there are twelve.
            time += self.column("calendar") / 2**12
        return person_weights(rule, self.column("weight"), self.person, time, len(self.ids))

    def _reject_disagreement(self, name: str, cause: str, remedy: str = "") -> None:
        values = self.column(name)
        entries = np.flatnonzero(values != self.personal(name).take(self.person))
        firsts = self._first_entry[self.person[entries]]

        def both(at: int) -> str:
            pair = values[firsts[at]], values[entries[at]]
            first, second = (_SEXES[v] if name == "female" else f"{v:.10g}" for v in pair)
            return message("{one_value} and {other_value}", one_value=first, other_value=second)

        self.reject(entries, firsts, cause, both, remedy)
