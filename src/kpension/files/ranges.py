"""What counts as a number in an argument, and the range that it must lie in."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

from kpension.files.messages import Message, joined, message
from kpension.files.quoting import plain

# Where no end is stated, these keep NumPy's arithmetic from overflowing.
_LARGEST_WHOLE_NUMBER = 10**15
_LARGEST_NUMBER = 1e30


@dataclass(frozen=True)
class Within:
    """The range of a number, or of each number in a list. Without `ends`, they lie outside it.

    Give a `limit` instead of `highest` where more would make sense, but take too long or too much
    memory. In a refusal, `noun` replaces "a number", and `hint` follows the range.
    """

    lowest: float | None = None
    highest: float | None = None
    limit: float | None = None
    ends: bool = True
    noun: str = ""
    hint: str = ""

    def holds(self, number: float, whole: bool) -> bool:
        largest = _LARGEST_WHOLE_NUMBER if whole else _LARGEST_NUMBER
        lowest = -largest if self.lowest is None else self.lowest
        highest = self.limit or (largest if self.highest is None else self.highest)
        return lowest <= number <= highest if self.ends else lowest < number < highest

    def words(self, whole: bool) -> str:
        noun = self.noun or (message("a whole number") if whole else message("a number"))
        words = noun
        if bounds := [*self._lower_bound(), *self._upper_bound()]:
            words = message("{noun} {bounds}", noun=noun, bounds=joined(" ", bounds))
        if self.hint:
            words = message("{range}, {range_hint}", range=words, range_hint=self.hint)
        return words

    def _lower_bound(self) -> Iterator[Message]:
        if self.lowest is not None and self.ends:
            yield message("from {lowest}", lowest=_written(self.lowest))
        elif self.lowest is not None:
            yield message("above {lowest}", lowest=_written(self.lowest))

    def _upper_bound(self) -> Iterator[Message]:
        start = Message("up ", "") if self.lowest is None else ""
        if self.limit is not None:
            yield start + message("to the limit of {limit}", limit=_written(self.limit))
        elif self.highest is not None and self.ends:
            yield start + message("to {highest}", highest=_written(self.highest))
        elif self.highest is not None:
            yield message("and below {highest}", highest=_written(self.highest))


def number_in(value: object, whole: bool = False) -> float | None:
    """Python's own int or float for any kind of number. None for NaN, a bool and anything else."""
    value = plain(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return None
    if isinstance(value, int):
        return int(value)
    try:
        number = float(value)
    except (OverflowError, TypeError, ValueError):
        return None
    if whole:
        return int(number) if number.is_integer() else None
    return None if math.isnan(number) else number


def _written(number: float) -> str:
    """Years have no comma."""
    return f"{number:,.0f}" if 10_000 <= abs(number) < 1e12 else f"{number:.4g}"
