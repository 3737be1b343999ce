"""The one error that bad input raises."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_DAY = r"(0[1-9]|1[0-2])[0-3]\d"
_RESIDENT_NUMBER = re.compile(
    r"\d{6}[\W_]{1,3}\d{7,}|(?<!\d)\d{13}(?!\d)"
    rf"|\d*\d\d{_DAY}\d{{7,}}"  # among other digits
    rf"|(?<!\d)\d{_DAY}[3478]\d{{6}}(?!\d)"  # without its leading zero
    r"|\d\d\W\d\d\W\d\d\W{1,3}\d{7}"  # as 70.01.01-1234567
    r"|\d\.\d{10,}(?=[eE]\+?\d)"  # as 7.001011234567e12
)


class InputError(ValueError):
    """Input that cannot be used. Its one-line message names the file, the place and the cause."""

    def __init__(self, message: str) -> None:
        super().__init__(masked(" ".join(message.splitlines())))


def masked(text: str) -> str:
    """The text without anything that could be a resident registration number."""
    return _RESIDENT_NUMBER.sub("******-*******", text)


def nearest(word: str, valid: Iterable[str]) -> str:
    """The valid name that is most like `word`."""
    return get_close_matches(word.casefold(), list(valid), n=1, cutoff=0)[0]


def unreadable(name: object, error: OSError) -> InputError:
    cause = "no such file" if isinstance(error, FileNotFoundError) else error.strerror or error
    return InputError(f"{name}: {cause}")
