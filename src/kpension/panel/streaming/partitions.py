"""People in parts, so that each step can work on one part at a time."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

import pyarrow as pa

from kpension.panel.people import PART_PEOPLE, People, id_order
from kpension.panel.streaming.computing import on_workers
from kpension.panel.streaming.scratch import COMPRESSION, Scratch

Part = TypeVar("Part", bound=People, covariant=True)
Made = TypeVar("Made", bound=People)
Outcome = TypeVar("Outcome")

# Anyone beyond these waits on disk.
PEOPLE_IN_MEMORY = 200_000


class Partitions(Generic[Part]):
    def __init__(self, parts: Iterable[Part]) -> None:
        self.people = 0
        self._scratch = Scratch()
        self._loaders: list[Callable[[], Part]] = []
        for part in filter(len, parts):
            self.people += len(part)
            if self.people <= PEOPLE_IN_MEMORY:
                self._loaders.append(partial(_as_it_is, part))
                continue
            with self._scratch.new_file() as path, pa.output_stream(path, COMPRESSION) as file:
                pickle.dump(part, file, pickle.HIGHEST_PROTOCOL)
            self._loaders.append(partial(_from_disk, path))

    def __iter__(self) -> Iterator[Part]:
        return (load() for load in self._loaders)

    def map(self, work: Callable[[Part], Outcome], label: str) -> Iterator[Outcome]:
        yield from on_workers(work, self._loaders, label)

    def in_order_of_id(self) -> "Partitions[Part]":
        """Where all are in memory, the same people give the same parts, whatever their source."""
        if not 0 < self.people <= PEOPLE_IN_MEMORY:
            return self
        parts = list(self)
        everyone = type(parts[0]).joined(parts)
        order = id_order(everyone.ids)
        starts = range(0, self.people, PART_PEOPLE)
        return Partitions(everyone.take(order[start : start + PART_PEOPLE]) for start in starts)


def parts_and_rest(done: Iterable[tuple[Made, Outcome]]) -> tuple[Partitions[Made], list[Outcome]]:
    """For work that gives a new part and something else."""
    rest: list[Outcome] = []

    def parts() -> Iterator[Made]:
        for part, outcome in done:
            rest.append(outcome)
            yield part

    return Partitions(parts()), rest


def _as_it_is(part: Made) -> Made:
    return part


def _from_disk(path: Path) -> Any:
    with pa.input_stream(path, COMPRESSION) as file:
        return pickle.load(file)
