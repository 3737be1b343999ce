"""The one error that bad input raises."""

import re
from collections.abc import Iterable

from kpension.files.causes import system_cause
from kpension.files.messages import Message, edited, joined, message

_DAY = r"(0[1-9]|1[0-2])[0-3]\d"
_RESIDENT_NUMBER = re.compile(
    r"\d{6}[\W_]{1,3}\d{7,}|(?<!\d)\d{13}(?!\d)"
    rf"|(?<!\d)\d*\d\d{_DAY}\d{{7,}}"  # among other digits
    # Born from 2000 to 2009, and without one to three leading zeros.
    rf"|(?<!\d)(\d?{_DAY}|[1-9][0-3]\d)[\W_]{{0,3}}[3478]\d{{6}}(?!\d)"
    r"|\d\d\W\d\d\W\d\d\W{1,3}\d{7}"  # as 70.01.01-1234567
    r"|\d\.\d{9,}(?=[eE]\+?\d)"  # as 7.001011234567e12
)
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LONG_QUOTATION = re.compile(r"(?<!\w)'([^']{200,})'(?!\w)")

# In characters. A long message keeps the place at its start and the remedy at its end.
_MESSAGE_START, _MESSAGE_END = 500, 250
_EXCERPT, _NAME, _LIST = 120, 40, 160


class InputError(ValueError):
    """The error that kpension raises for any input that it cannot use.

    It is a `ValueError`. Its message is one line, which names the file, the place and the cause.
    """

    def __init__(self, message: str) -> None:
        super().__init__(presentable(message))


def presentable(text: str) -> Message:
    """An error or a notice as one short line, whatever it quotes from a file."""
    return edited(text, _short_line)


def _short_line(text: str) -> str:
    line = masked(_CONTROL_CHARACTER.sub(" ", " ".join(text.splitlines())))
    line = _LONG_QUOTATION.sub(lambda quotation: f"'{excerpt(quotation[1])}'", line)
    if len(line) <= _MESSAGE_START + _MESSAGE_END:
        return line
    return f"{line[:_MESSAGE_START]} ... {line[-_MESSAGE_END:]}"


def excerpt(quoted: object, most: int = _EXCERPT) -> str:
    """The start of something from a file, or of what a library says about it."""
    if isinstance(quoted, Message):
        return edited(quoted, lambda text: excerpt(text, most))
    text = masked(" ".join(str(quoted).split()))
    return text if len(text) <= most else f"{text[:most]}..."


def listed(names: Iterable[str], most: int = 12) -> str:
    """The first few of a file's names, such as those of its columns."""
    shown: list[str] = []
    for name in names:
        if len(shown) == most or len(", ".join(shown)) > _LIST:
            return joined(", ", [*shown, "..."])
        shown.append(excerpt(name, _NAME))
    return joined(", ", shown)


def masked(text: str) -> str:
    """The text without anything that could be a resident registration number."""
    return _RESIDENT_NUMBER.sub("******-*******", text)


def unreadable(name: object, error: OSError) -> InputError:
    is_missing = isinstance(error, FileNotFoundError)
    cause = message("no such file") if is_missing else system_cause(error)
    return InputError(message("{name}: {cause}", name=name, cause=cause))
