"""Entries: a table's rows once checked, each naming its person. Registers and careers share it."""

import math
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from kpension.files.audit import FAULTS_SHOWN, Audit, Fault
from kpension.files.columns import ColumnNames
from kpension.files.rows import Mask, Rows
from kpension.panel.people import People

COLUMNS = ColumnNames(
    tomllib.loads((Path(__file__).parent / "data" / "columns.toml").read_text(encoding="utf-8"))
)
PERSON_FIELDS = ("person_id", "birth_year", "sex")
OPTIONAL_FIELDS = ("weight", "data_origin")
EARLIEST_BIRTH_YEAR, LATEST_BIRTH_YEAR = 1900, 2100

_FEMALE = dict.fromkeys(["male", "m", "man", "남", "남자", "남성", "1", "1.0"], 0.0)
_FEMALE |= dict.fromkeys(["female", "f", "woman", "여", "여자", "여성", "2", "2.0"], 1.0)
_PERSONAL = {
    "birth_year": "birth years",
    "female": "sexes",
    "weight": "weights",
    "quintile": "quintiles",
}


def person_columns(rows: Rows) -> dict[str, Any]:
    """Who each row is about."""
    columns = {
        "id": rows.identifier("person_id"),
        "row": rows.numbers,
        "birth_year": rows.whole("birth_year", EARLIEST_BIRTH_YEAR, LATEST_BIRTH_YEAR),
        "female": rows.coded(
            "sex", lambda text: _FEMALE.get(text, math.nan), "is not male (1) or female (2)"
        ),
    }
    if "weight" in rows:
        columns["weight"] = rows.number("weight")
        rows.reject(columns["weight"] < 0, "weight", "is negative")
    return columns


def says_synthetic(rows: Rows) -> bool:
    if "data_origin" not in rows:
        return False
    return bool((rows.coded("data_origin", "synthetic".__eq__, "", needed=False) == 1).any())


def entry_table(columns: Mapping[str, Any], kept: Mask) -> pa.Table:
    """The kept rows, in the narrowest types that hold them exactly."""
    narrow: dict[str, Any] = {"birth_year": np.int16, "year": np.int16, "calendar": np.int16}
    narrow |= dict.fromkeys(["female", "months", "age", "quintile"], np.int8)
    everything = kept.all()
    arrays = {}
    for name, values in columns.items():
        if not everything:
            values = values.filter(kept) if isinstance(values, pa.Array) else values[kept]
        arrays[name] = values.astype(narrow[name]) if name in narrow else values
    return pa.table(arrays)


class Roll:
    """The people in a table of entries, in order of id, and the checks that span their rows."""

    def __init__(self, entries: pa.Table) -> None:
        self._entries = entries.combine_chunks()
        encoded = pc.dictionary_encode(self._entries["id"].chunk(0))
        seen_order = encoded.indices.to_numpy()
        first = np.flatnonzero(np.diff(np.maximum.accumulate(seen_order), prepend=-1))
        by_id = id_order(encoded.dictionary)
        self.ids = encoded.dictionary.take(by_id)
        self._first_entry = first[by_id]
        self.person: NDArray[np.int64] = np.argsort(by_id)[seen_order]
        self.kept = np.ones(len(self.ids), bool)
        self.audit = Audit()
        for name, plural in _PERSONAL.items():
            if name in self:
                self._reject_disagreement(name, plural)
        self.set_aside(self.people().weight == 0, "weight of zero")

    def __contains__(self, name: str) -> bool:
        return name in self._entries.column_names

    def column(self, name: str) -> NDArray[Any]:
        return np.asarray(self._entries[name].to_numpy())

    def personal(self, name: str) -> NDArray[Any]:
        return np.asarray(self.column(name)[self._first_entry])

    def people(self) -> People:
        return People(
            self.ids,
            self.personal("birth_year").astype(np.int64),
            self.personal("female").astype(bool),
            self.personal("weight") if "weight" in self else np.ones(len(self.ids)),
        )

    def set_aside(self, people: Mask, reason: str) -> None:
        self.audit.set_aside["people", reason] += int(np.count_nonzero(people & self.kept))
        self.kept &= ~people

    def set_aside_rows(self, entries: Mask, reason: str) -> None:
        count = np.count_nonzero(entries & self.kept[self.person])
        self.audit.set_aside["rows", reason] += int(count)

    def reject(
        self, entries: NDArray[np.int64], others: NDArray[np.int64], cause: str, shown: str
    ) -> None:
        """Reject the people whose `entries` clash with `others`; `shown` names the column."""
        fresh = self.kept[self.person[entries]]
        entries, others = entries[fresh], others[fresh]
        people, firsts = np.unique(self.person[entries], return_index=True)
        self.kept[people] = False
        self.audit.invalid["people", cause] += len(people)
        rows, values = self.column("row"), self.column(shown)
        for at in np.sort(firsts)[:FAULTS_SHOWN]:
            entry, other = entries[at], others[at]
            pair = dict.fromkeys(_spell(shown, values[which]) for which in (other, entry))
            text = f"person {self.ids[self.person[entry]]} has {cause}, {' and '.join(pair)}"
            self.audit.faults.append(
                Fault(int(rows[entry]), text, int(rows[other]) if other != entry else 0)
            )

    def reject_repeats(self, slots: NDArray[np.int64], cause: str, shown: str) -> None:
        """Reject the people who have two entries for one slot."""
        repeated = np.flatnonzero(np.bincount(slots)[slots] > 1)
        _, first, which = np.unique(slots[repeated], return_index=True, return_inverse=True)
        earlier = repeated[first][which]
        later = repeated != earlier
        self.reject(repeated[later], earlier[later], cause, shown)

    def _reject_disagreement(self, name: str, plural: str) -> None:
        entries = np.flatnonzero(self.column(name) != self.personal(name)[self.person])
        self.reject(entries, self._first_entry[self.person[entries]], f"two {plural}", name)


def id_order(ids: pa.Array) -> NDArray[np.int64]:
    """Shorter text comes first, so that 9 precedes 10 whether ids are numbers or text."""
    keys = {"id": ids}
    if pa.types.is_string(ids.type):
        keys = {"length": pc.binary_length(ids), "id": ids}
    order = pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys])
    return np.asarray(order.to_numpy(), dtype=np.int64)


def _spell(column: str, value: float) -> str:
    if column == "female":
        return "female" if value else "male"
    return f"{value:.15g}"
