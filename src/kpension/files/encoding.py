"""Turning bytes into text: UTF-8, UTF-16 and CP949, told apart without guessing."""

import codecs

from kpension.files.errors import InputError
from kpension.files.messages import OR, joined, message

# Korean text in CP949 is practically never valid UTF-8, so this order is safe.
UNMARKED_ENCODINGS = ("utf-8", "cp949")

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes give away, by a byte-order mark or UTF-16's zeros."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:2048:2].count(0), head[1:2048:2].count(0)
    if max(even, odd) > len(head[:2048]) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(
    data: bytes, name: str, encodings: tuple[str, ...], first_line: int = 1
) -> tuple[str, str]:
    """The text, and the first of `encodings` that reads all of it."""
    furthest = 0
    for encoding in encodings:
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError as error:
            furthest = max(furthest, error.start)
    raise undecodable(name, first_line + data.count(b"\n", 0, furthest), encodings)


def undecodable(name: str, line: int, encodings: tuple[str, ...]) -> InputError:
    tried = joined(OR, (encoding.upper().removesuffix("-SIG") for encoding in encodings))
    return InputError(
        message(
            "{name}, line {line}: this is not {tried} text; save the file as UTF-8",
            name=name,
            line=line,
            tried=tried,
        )
    )
