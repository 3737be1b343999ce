"""People in parts, so that each step can work on one part at a time."""

import copy
import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import pyarrow as pa

from kpension.panel.people import PART_PEOPLE, People, id_order
from kpension.panel.streaming.computing import on_workers
from kpension.panel.streaming.scratch import COMPRESSION, Scratch

Part = TypeVar("Part", bound=People, covariant=True)
Made = TypeVar("Made", bound=People)
Outcome = TypeVar("Outcome")

# With more, they all wait on disk. Keeping some would save little, and slow down the allocator.
PEOPLE_IN_MEMORY = 200_000
_MERGED_PEOPLE = 150_000
# What a person with only a few numbers counts for towards those.
_SHARE_IF_NOT_BULKY = 0.4


class Partitions(Generic[Part]):
    def __init__(self, parts: Iterable[Part]) -> None:
        self.people = 0
        self._sizes: list[float] = []
        self._scratch = Scratch()
        self._loaders: list[Callable[[], Part]] = []
        held: list[Part] = []
        for part in filter(len, parts):
            self.people += len(part)
            self._sizes.append(len(part) * (1 if part.is_bulky else _SHARE_IF_NOT_BULKY))
            held.append(part)
            while held and self.people > PEOPLE_IN_MEMORY:
                self._loaders.append(self._on_disk(held.pop(0)))
        self._loaders += [partial(_as_it_is, part) for part in held]

    def __iter__(self) -> Iterator[Part]:
        return (load() for load in self._loaders)

    def map(self, work: Callable[[Part], Outcome], label: str) -> Iterator[Outcome]:
        yield from on_workers(work, self._loaders, label)

    def merged(self) -> list[Callable[[], Part]]:
        """Loaders of larger parts, for work that goes cohort by cohort. Keep this object alive."""
        ends = np.cumsum(self._sizes) // _MERGED_PEOPLE
        groups = groupby(zip(ends.tolist(), self._loaders, strict=True), itemgetter(0))
        return [partial(_joined, [load for _, load in group]) for _, group in groups]

    def changed(self, change: Callable[[Part], Part]) -> "Partitions[Part]":
        """The same people, with a quick change that is made whenever a part is loaded."""
        changed = copy.copy(self)
        changed._loaders = [partial(_changed, change, load) for load in self._loaders]
        return changed

    def in_order_of_id(self) -> "Partitions[Part]":
        """Where all are in memory, the same people give the same parts, whatever their source."""
        if not 0 < self.people <= PEOPLE_IN_MEMORY:
            return self
        everyone = _joined(self._loaders)
        order = id_order(everyone.ids)
        starts = range(0, self.people, PART_PEOPLE)
        return Partitions(everyone.take(order[start : start + PART_PEOPLE]) for start in starts)

    def _on_disk(self, part: Made) -> Callable[[], Made]:
        """Writes the part, and gives its loader."""
        compression = COMPRESSION if part.is_worth_compressing else None
        with self._scratch.new_file() as path, pa.output_stream(path, compression) as file:
            pickle.dump(part, file, pickle.HIGHEST_PROTOCOL)
        return partial(_from_disk, path, compression)


def parts_and_rest(done: Iterable[tuple[Made, Outcome]]) -> tuple[Partitions[Made], list[Outcome]]:
    """For work that gives a new part and something else."""
    rest: list[Outcome] = []

    def parts() -> Iterator[Made]:
        for part, outcome in done:
            rest.append(outcome)
            yield part

    return Partitions(parts()), rest


def _joined(loaders: Sequence[Callable[[], Made]]) -> Made:
    parts = [load() for load in loaders]
    return parts[0] if len(parts) == 1 else type(parts[0]).joined(parts)


def _changed(change: Callable[[Made], Made], load: Callable[[], Made]) -> Made:
    return change(load())


def _as_it_is(part: Made) -> Made:
    return part


def _from_disk(path: Path, compression: str | None) -> Any:
    with pa.input_stream(path, compression) as file:
        return pickle.load(file)
