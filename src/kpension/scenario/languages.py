"""Text in English and Korean."""

from typing import Literal, get_args

import msgspec

from kpension.files.errors import InputError
from kpension.files.messages import message

Language = Literal["en", "ko"]
LANGUAGES: tuple[Language, ...] = get_args(Language)


class Bilingual(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One text in both languages."""

    en: str
    ko: str


def in_language(text: str | Bilingual, lang: Language) -> str:
    """Plain text serves for both languages."""
    if isinstance(text, str):
        return text
    return text.ko if lang == "ko" else text.en


def check_language(lang: str) -> None:
    """Refuses any but the two."""
    if lang not in LANGUAGES:
        raise InputError(message("lang: '{lang}' is not 'en' or 'ko'", lang=lang))
