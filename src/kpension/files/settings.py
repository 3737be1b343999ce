"""Reading TOML files into typed records, strictly."""

import re
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import msgspec

from kpension.files.encoding import UNMARKED_ENCODINGS, decode, marked_encoding
from kpension.files.errors import InputError, nearest, unreadable

Record = TypeVar("Record", bound=msgspec.Struct)

_PASTED_SPACES = str.maketrans("\u00a0\u3000", "  ")
_TOML_WORDS = {
    "`object`": "a table",
    "`array`": "a list",
    "`str`": "text in quotes",
    "`int`": "a whole number",
    "`float`": "a number",
    "`bool`": "true or false",
}


def read_toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from None
    marked = marked_encoding(data)
    text, _ = decode(data, str(path), (marked,) if marked else UNMARKED_ENCODINGS)
    try:
        return tomllib.loads(re.sub(r"\r+\n?", "\n", text).translate(_PASTED_SPACES))
    except tomllib.TOMLDecodeError as error:
        hint = "; write rates as fractions, 0.13 for 13%" if re.search(r"=.*\d%", text) else ""
        raise InputError(f"{path}: not valid TOML: {error}{hint}") from None


def reject_unknown_keys(keys: Iterable[str], valid: Collection[str], place: str) -> None:
    for key in keys:
        if key not in valid:
            raise InputError(
                f"{place}: unknown key '{key}'; the nearest valid key is '{nearest(key, valid)}'"
            )


def reject_newer_format(content: dict[str, Any], newest: int, place: str) -> None:
    """Check this before the keys, since a newer format may well have new ones."""
    version = content.get("format_version", newest)
    if isinstance(version, int) and not 1 <= version <= newest:
        raise InputError(
            f"{place}: format_version is {version}, but this kpension reads up to {newest}; "
            "upgrade kpension"
        )


def to_record(content: dict[str, Any], kind: type[Record], place: str) -> Record:
    reject_unknown_keys(content, kind.__struct_encode_fields__, place)
    try:
        return msgspec.convert(content, kind)
    except msgspec.ValidationError as error:
        cause, _, key = str(error).replace(" | null", "").partition(" - at ")
        for word, plain in _TOML_WORDS.items():
            cause = cause.replace(word, plain)
        cause = cause.replace("Object missing required field", "missing key").replace("`", "'")
        if cause.startswith("Invalid enum"):
            choices = get_type_hints(kind).get(key.strip("`$."))
            words = re.findall(r"'(\w+)'", str(choices))
            cause = f"{cause.removeprefix('Invalid enum value ')} is not one of {', '.join(words)}"
        where = f"{place}, {key.strip('`$.')}" if key else place
        raise InputError(f"{where}: {cause[0].lower()}{cause[1:]}") from None


def read_record(path: Path, kind: type[Record]) -> Record:
    return to_record(read_toml(path), kind, str(path))
