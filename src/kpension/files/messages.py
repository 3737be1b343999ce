"""Errors, notices and the command line's own text, in English with their Korean.

The English stands in the code, as the first argument of `message`. Its Korean is in the
`messages.ko.toml` of the same top-level folder. Python shows the English, and the command line
shows the one that `--lang` asks for.
"""

import tomllib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Self

CATALOGUES = sorted(Path(__file__).parents[1].glob("*/messages.ko.toml"))


class Message(str):
    """It is its English text, and has its Korean as `ko`.

    `+` and `joined` keep the Korean. An f-string, `str()` and the methods of `str` lose it.
    """

    ko: str

    def __new__(cls, en: str, ko: str | None = None) -> Self:
        text = super().__new__(cls, en)
        text.ko = str(en if ko is None else ko)
        return text

    def __add__(self, later: str) -> "Message":
        return joined("", [self, later])

    def __radd__(self, earlier: str) -> "Message":
        return joined("", [earlier, self])


# Separators. Korean lists names with commas, and starts a new sentence where English has "; ".
AND = Message(" and ", ", ")
OR = Message(" or ", " 또는 ")
THEN = Message("; ", ". ")


def message(template: str, /, **values: object) -> Message:
    """Fills a template as `str.format` does. A value may be another message, or an error with one.

    The Korean template may leave out a value, such as the ending of an English plural.
    """
    korean_template = _korean_templates().get(template, template)
    korean_values = {name: _korean_value(value) for name, value in values.items()}
    return Message(template.format(**values), korean_template.format(**korean_values))


def joined(separator: str, parts: Iterable[str]) -> Message:
    """As `separator.join(parts)`, in both languages."""
    texts = list(parts)
    korean_texts = [translated(text, "ko") for text in texts]
    return Message(separator.join(texts), translated(separator, "ko").join(korean_texts))


def edited(text: str, edit: Callable[[str], str]) -> Message:
    """The same change made to both languages, such as `str.strip`."""
    return Message(edit(str(text)), edit(translated(text, "ko")))


def translated(text: object, lang: str) -> str:
    """A message or an error as plain text. Any other text serves for both languages."""
    return str(_korean_value(text) if lang == "ko" else text)


def _korean_value(value: object) -> object:
    text = value.args[0] if isinstance(value, BaseException) and value.args else value
    return text.ko if isinstance(text, Message) else value


@cache
def _korean_templates() -> dict[str, str]:
    return {
        english: korean
        for path in CATALOGUES
        for english, korean in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }
