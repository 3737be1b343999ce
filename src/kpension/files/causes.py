"""What the operating system or a library says went wrong, with its Korean from `causes.ko.toml`."""

import errno
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from kpension.files.messages import Message, message


def system_cause(error: OSError) -> Message:
    """Such as "Permission denied", without the file's name."""
    if not error.strerror:
        return library_cause(error)
    code = errno.errorcode.get(error.errno or 0)
    korean = _korean()["system"].get(code, _korean()["other"]["system"])
    return Message(error.strerror, korean.format(error.strerror))


def library_cause(said: object) -> Message:
    """From an error or its text. What is not known is quoted as it is, so put it in brackets."""
    if isinstance(said, OSError) and said.strerror:
        return Message(str(said), system_cause(said).ko)
    text = message("{said}", said=said)
    if text.ko != text:  # One of our own errors, which has its Korean already.
        return text
    for pattern, korean in _korean()["library"].items():
        if match := re.match(pattern, text, re.IGNORECASE):
            return Message(text, korean.format(*map(_in_korean_words, match.groups())))
    return Message(text, _korean()["other"]["library"].format(text))


def _in_korean_words(part: str) -> str:
    """A part may name a type, or several as in 'int | str'."""
    words = _korean()["words"]
    kinds = part.strip("'").split(" | ")
    return " 또는 ".join(words[kind] for kind in kinds) if set(kinds) <= set(words) else part


@cache
def _korean() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("causes.ko.toml").read_text(encoding="utf-8"))
