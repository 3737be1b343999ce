"""What counts as a number in an argument, and the range that it must lie in."""

import math
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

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
        words = [self.noun or ("a whole number" if whole else "a number")]
        upper = "up to" if self.lowest is None else "to"
        if self.lowest is not None:
            words += ["from" if self.ends else "above", _written(self.lowest)]
        if self.limit is not None:
            words += [upper, "the limit of", _written(self.limit)]
        elif self.highest is not None:
            words += [upper if self.ends else "and below", _written(self.highest)]
        return f"{' '.join(words)}, {self.hint}" if self.hint else " ".join(words)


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
