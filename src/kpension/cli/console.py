"""Printing to a Windows code page, such as cp949, that lacks some of our characters."""

import codecs
import io
import unicodedata
from typing import TextIO

_HANDLER = "kpension.lookalikes"
_LOOKALIKES = {
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{EM DASH}": "-",
    "\N{LEFT SINGLE QUOTATION MARK}": "'",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{LEFT DOUBLE QUOTATION MARK}": '"',
    "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
    "\N{MIDDLE DOT}": ".",
    "\N{DIVISION SIGN}": "/",
    "\N{MULTIPLICATION SIGN}": "x",
    "\N{WON SIGN}": "W",
}


def print_lookalikes(stream: TextIO) -> None:
    """A character with no lookalike, as in a user's own names, is printed as an escape."""
    codecs.register_error(_HANDLER, _lookalike)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors=_HANDLER)


def _lookalike(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    plain = _LOOKALIKES.get(character, unicodedata.normalize("NFKC", character))
    if not plain.isascii():
        plain = character.encode("ascii", "backslashreplace").decode()
    return plain, error.start + 1
