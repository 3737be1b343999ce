"""Text in English and Korean."""

from typing import Literal, get_args

import msgspec

from kpension.files.errors import InputError

Language = Literal["en", "ko"]


class Bilingual(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    en: str
    ko: str


def in_language(text: str | Bilingual, lang: Language) -> str:
    return text if isinstance(text, str) else text.ko if lang == "ko" else text.en


def check_language(lang: str) -> None:
    if lang not in get_args(Language):
        raise InputError(f"lang: '{lang}' is not 'en' or 'ko'")
