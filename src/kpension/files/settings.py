"""Reading TOML files into typed records, strictly."""

import math
import re
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import msgspec

from kpension.files.encoding import UNMARKED_ENCODINGS, decode, marked_encoding
from kpension.files.errors import InputError, unreadable
from kpension.files.guard import note_inputs
from kpension.files.suggestions import advice

Record = TypeVar("Record", bound=msgspec.Struct)

_PASTED_SPACES = str.maketrans("\u00a0\u3000", "  ")
_DEEPEST, _MOST_DIGITS = 20, 100
_TOO_DEEP = f"tables and lists are nested beyond the limit of {_DEEPEST} levels"
_TOO_LARGE = f"a number is beyond the limit of {_MOST_DIGITS} digits"
_BACKSLASHES = (
    "between double quotes a backslash starts an escape, so write a path with /, "
    "or put it in single quotes"
)
_TOML_WORDS = {
    "`object`": "a table",
    "`array`": "a list",
    "`str`": "text in quotes",
    "`int`": "a whole number",
    "`float`": "a number",
    "`bool`": "true or false",
}


def read_toml(path: Path) -> dict[str, Any]:
    note_inputs([path])
    try:
        data = path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from None
    marked = marked_encoding(data)
    text, _ = decode(data, str(path), (marked,) if marked else UNMARKED_ENCODINGS)
    text = re.sub(r"\r+\n?", "\n", text).translate(_PASTED_SPACES)
    try:
        content = tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}{_hint(text, error)}") from None
    except RecursionError:
        raise InputError(f"{path}: {_TOO_DEEP}") from None
    except ValueError:
        raise InputError(f"{path}: {_TOO_LARGE}") from None
    _check_limits(content, path, ())
    return content


def path_beside(file: Path, written: str, place: str) -> Path:
    """A path that a TOML file gives, relative to that file. Either kind of slash serves."""
    if re.search(r"[\x00-\x1f]", written):
        raise InputError(f"{place}: {written!r} is no file's name; {_BACKSLASHES}")
    path = file.parent / written
    return path if path.exists() else file.parent / written.replace("\\", "/")


def _decimal(text: str) -> float:
    number = float(text)
    if math.isinf(number) and "inf" not in text:
        raise ValueError(_TOO_LARGE)
    return number


def _hint(text: str, error: tomllib.TOMLDecodeError) -> str:
    line_number = re.search(r"at line (\d+)", str(error))
    lines = text.split("\n")
    line = lines[int(line_number[1]) - 1] if line_number else text.rstrip().split("\n")[-1]
    if re.search(r'"[^"]*\\', line):
        return f"; {_BACKSLASHES}"
    if re.search(r"\d%", line):
        return "; write rates as fractions, 0.13 for 13%"
    return ""


def _check_limits(value: object, path: Path, keys: tuple[str, ...]) -> None:
    if len(keys) > _DEEPEST:
        raise InputError(f"{path}, {keys[0]}: {_TOO_DEEP}")
    if isinstance(value, int) and abs(value) >= 10**_MOST_DIGITS:
        raise InputError(f"{path}, {'.'.join(filter(None, keys))}: {_TOO_LARGE}")
    if isinstance(value, dict):
        for key, inner in value.items():
            _check_limits(inner, path, (*keys, key))
    if isinstance(value, list):
        for inner in value:
            _check_limits(inner, path, (*keys, ""))


def reject_unknown_keys(keys: Iterable[str], valid: Collection[str], place: str) -> None:
    for key in keys:
        if key not in valid:
            raise InputError(f"{place}: unknown key '{key}'; {advice(key, valid, 'valid key')}")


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
