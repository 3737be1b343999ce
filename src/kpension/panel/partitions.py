"""People in parts, so that each step can work on one part at a time."""

from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeVar

from kpension.panel.people import People

Part = TypeVar("Part", bound=People, covariant=True)
Made = TypeVar("Made", bound=People)
Outcome = TypeVar("Outcome")


class Partitions(Generic[Part]):
    def __init__(self, parts: Iterable[Part]) -> None:
        self._parts = [part for part in parts if len(part)]
        self.people = sum(map(len, self._parts))

    def __iter__(self) -> Iterator[Part]:
        return iter(self._parts)

    def map(self, work: Callable[[Part], Outcome]) -> Iterator[Outcome]:
        return map(work, self._parts)

    def transform(
        self, work: Callable[[Part], tuple[Made, Outcome]]
    ) -> tuple["Partitions[Made]", list[Outcome]]:
        """New parts from these, and whatever else the work gives for each."""
        done = list(self.map(work))
        return Partitions(part for part, _ in done), [outcome for _, outcome in done]
