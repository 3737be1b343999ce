"""A caller's value in an error message: short, and never a table's contents."""

import os
from datetime import date
from decimal import Decimal
from itertools import islice
from numbers import Real

from kpension.files.errors import masked
from kpension.files.messages import Message, joined, message

_MOST_CHARACTERS = 60
_MOST_ITEMS = 4
_MOST_DIGITS = 20
# The types that a TOML file can give.
_KOREAN_TYPES = {"dict": "표", "list": "목록", "tuple": "목록", "time": "시각"}


def briefly(value: object) -> str:
    """A number, text or short list as it was written, and anything else by its type."""
    if not isinstance(value, list | tuple):
        return _single(value)
    items = [_single(item) for item in islice(value, _MOST_ITEMS)]
    if len(value) > _MOST_ITEMS:
        items.append("...")
    return "[" + joined(", ", items) + "]"


def plain(value: object) -> object:
    """Python's own bool, int, float or str for one of NumPy's. Anything else stays as it is."""
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind in ("b", "i", "u", "f", "U") and getattr(value, "ndim", None) == 0:
        return value.item()  # type: ignore[attr-defined]
    return value


def _single(value: object) -> str:
    value = plain(value)
    if isinstance(value, int) and abs(value) >= 10**_MOST_DIGITS:
        return message("a number of more than {digits} digits", digits=_MOST_DIGITS)
    if isinstance(value, int) and 10_000 <= abs(value) < 10**11:
        # Longer ones stay in one piece, so that a resident number is recognised and masked.
        return f"{value:,}"
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if value is None or isinstance(value, str | Real | Decimal | date | range):
        text = masked(repr(value))
        return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}..."
    return with_article(type(value).__name__)


def with_article(noun: str) -> Message:
    """Korean has no article, and has its own word for a few of Python's types."""
    article = "an" if noun[0] in "AEIOUaeiou" else "a"
    return Message(f"{article} {noun}", _KOREAN_TYPES.get(noun, noun))
