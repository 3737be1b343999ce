"""People as parallel arrays. Registers and careers add their own arrays to these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import national_law
from kpension.law.national.contributions import compulsory_ages, paying_ages

# The ages that registers and fits hold: those of compulsory membership.
CAREER_AGES = compulsory_ages(national_law(), FIRST_YEAR)
# Those that finished careers can hold.
PAYING_AGES = paying_ages(national_law(), FIRST_YEAR)

# Small enough that people-by-age arrays stay in the processor's cache.
BATCH_PEOPLE = 2048
# A part is one task for a worker. Synthetic parts each have a random stream, so changing this size
# changes every synthetic register.
PART_PEOPLE = 4 * BATCH_PEOPLE

Index = slice | Integers


@dataclass(frozen=True)
class ByPerson:
    """Arrays that each have a row for every person."""

    def take(self, index: Index) -> Self:
        def taken(values: Any) -> Any:
            if isinstance(values, pa.Array) and not isinstance(index, slice):
                return values.take(index)
            return values[index] if isinstance(values, np.ndarray | pa.Array) else values

        return type(self)(**{name: taken(getattr(self, name)) for name in self.field_names()})

    @classmethod
    def joined(cls, groups: Sequence[Self]) -> Self:
        def join(parts: list[Any]) -> Any:
            if isinstance(parts[0], pa.Array):
                return pa.concat_arrays(parts)
            return np.concatenate(parts) if isinstance(parts[0], np.ndarray) else parts[0]

        return cls(**{name: join([getattr(g, name) for g in groups]) for name in cls.field_names()})

    @classmethod
    def field_names(cls) -> list[str]:
        """Of all their arrays."""
        return list(cls.__dataclass_fields__)


@dataclass(frozen=True)
class People(ByPerson):
    ids: pa.Array
    birth_year: Integers
    female: Booleans
    weight: Floats

    @property
    def is_bulky(self) -> bool:
        """Whether each has numbers for every age, and not just a few."""
        return True

    @property
    def is_worth_compressing(self) -> bool:
        """On disk. Numbers by age repeat themselves, and others do not."""
        return self.is_bulky

    def __len__(self) -> int:
        return len(self.weight)

    @property
    def ages(self) -> Integers:
        """The columns of their arrays by age."""
        return CAREER_AGES

    @property
    def years(self) -> Integers:
        """The calendar year of each person at each of those ages."""
        return self.birth_year[:, None] + self.ages

    def identity(self) -> dict[str, Any]:
        """The fields that all kinds of people share."""
        return {field.name: getattr(self, field.name) for field in fields(People)}

    def batches(self, size: int = BATCH_PEOPLE) -> Iterator[Self]:
        for start in range(0, len(self), size):
            yield self.take(slice(start, start + size))

    def columns(self) -> dict[str, Any]:
        """The columns that begin every table of people."""
        sex = pa.array(["male", "female"]).take(self.female.view(np.int8))
        return {"person_id": self.ids, "birth_year": self.birth_year, "sex": sex}


def without_a_copy(rows: Integers) -> Index:
    """Rising rows that follow each other can be taken as a slice."""
    follow_each_other = len(rows) and rows[-1] - rows[0] + 1 == len(rows)
    return slice(rows[0], rows[-1] + 1) if follow_each_other else rows


def id_order(ids: pa.Array) -> Integers:
    """Shorter text comes first, so that 9 precedes 10 whether ids are numbers or text."""
    keys = {"id": ids}
    if pa.types.is_string(ids.type):
        keys = {"length": pc.binary_length(ids), "id": ids}
    order = pc.sort_indices(pa.table(keys), [(key, "ascending") for key in keys])
    return np.asarray(order.to_numpy(), dtype=np.int64)
