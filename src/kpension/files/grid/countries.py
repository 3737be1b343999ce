"""Countries by their usual names, wherever they stand in a text."""

import re
from pathlib import Path

from kpension.files.settings import read_toml

_OTHER_NAMES = read_toml(Path(__file__).with_suffix(".toml"))
_NAMES = {name: country for country, others in _OTHER_NAMES.items() for name in (country, *others)}
_COUNTRY_OF = {name.casefold(): country for name, country in _NAMES.items()}
_ANY_NAME = "|".join(
    name if name.isupper() else f"(?i:{re.escape(name)})"
    for name in sorted(_NAMES, key=len, reverse=True)
)
_MENTION = re.compile(rf"\b({_ANY_NAME})(?=의?\b|\d)")


def country_called(name: str) -> str | None:
    return _COUNTRY_OF.get(name.strip().casefold())


def country_in(text: str) -> str | None:
    """As it is written there. None if the text names no country, or several."""
    names: list[str] = _MENTION.findall(text.replace("_", " "))
    return names[0] if len({country_called(name) for name in names}) == 1 else None
