"""Reading TOML files into typed records, strictly."""

import math
import re
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import msgspec

from kpension.files.causes import library_cause
from kpension.files.encoding import UNMARKED_ENCODINGS, decode, marked_encoding
from kpension.files.errors import InputError, unreadable
from kpension.files.guard import note_inputs
from kpension.files.messages import THEN, Message, joined, message
from kpension.files.suggestions import advice

Record = TypeVar("Record", bound=msgspec.Struct)

_PASTED_SPACES = str.maketrans("\u00a0\u3000", "  ")
_DEEPEST, _MOST_DIGITS = 20, 100
_TOO_DEEP = message(
    "tables and lists are nested beyond the limit of {levels} levels", levels=_DEEPEST
)
_TOO_LARGE = message("a number is beyond the limit of {digits} digits", digits=_MOST_DIGITS)
_BACKSLASHES = message(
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
        refusal = message("{path}: not valid TOML: {fault}", path=path, fault=_fault(error))
        raise InputError(joined(THEN, [refusal, *_hints(text, error)])) from None
    except RecursionError:
        raise InputError(f"{path}: " + _TOO_DEEP) from None
    except ValueError:
        raise InputError(f"{path}: " + _TOO_LARGE) from None
    _check_limits(content, path, ())
    return content


def path_beside(file: Path, written: str, place: str) -> Path:
    """A path that a TOML file gives, relative to that file. Either kind of slash serves."""
    if re.search(r"[\x00-\x1f]", written):
        refusal = message("{place}: {written!r} is no file's name", place=place, written=written)
        raise InputError(refusal + THEN + _BACKSLASHES)
    path = file.parent / written
    return path if path.exists() else file.parent / written.replace("\\", "/")


def _decimal(text: str) -> float:
    number = float(text)
    if math.isinf(number) and "inf" not in text:
        raise ValueError(_TOO_LARGE)
    return number


def _fault(error: tomllib.TOMLDecodeError) -> Message:
    said, _, position = str(error).rpartition(" (at ")
    cause = library_cause(said)
    if numbers := re.match(r"line (\d+), column (\d+)", position):
        return message(
            "{cause} (at line {line}, column {column})",
            cause=cause,
            line=numbers[1],
            column=numbers[2],
        )
    return message("{cause} (at end of document)", cause=cause)


def _hints(text: str, error: tomllib.TOMLDecodeError) -> list[Message]:
    line_number = re.search(r"at line (\d+)", str(error))
    lines = text.split("\n")
    line = lines[int(line_number[1]) - 1] if line_number else text.rstrip().split("\n")[-1]
    if re.search(r'"[^"]*\\', line):
        return [_BACKSLASHES]
    if re.search("[\u2018\u2019\u201c\u201d]", line.partition("#")[0]):
        return [message("use straight quotes, not the curly ones of a word processor")]
    if re.match(r"\s*\w*[가-힣]", line):
        return [message("keys are in English, such as contribution_rate; docs/keys.md lists them")]
    if re.search(r"\d%", line):
        return [message("write rates as fractions, 0.13 for 13%")]
    return []


def _check_limits(value: object, path: Path, keys: tuple[str, ...]) -> None:
    if len(keys) > _DEEPEST:
        raise InputError(f"{path}, {keys[0]}: " + _TOO_DEEP)
    if isinstance(value, int) and abs(value) >= 10**_MOST_DIGITS:
        raise InputError(f"{path}, {'.'.join(filter(None, keys))}: " + _TOO_LARGE)
    if isinstance(value, dict):
        for key, inner in value.items():
            _check_limits(inner, path, (*keys, key))
    if isinstance(value, list):
        for inner in value:
            _check_limits(inner, path, (*keys, ""))


def reject_unknown_keys(keys: Iterable[str], valid: Collection[str], place: str) -> None:
    for key in keys:
        if key not in valid:
            hint = advice(key, valid, "valid key")
            raise InputError(
                message("{place}: unknown key '{key}'; {hint}", place=place, key=key, hint=hint)
            )


def reject_newer_format(content: dict[str, Any], newest: int, place: str) -> None:
    """Check this before the keys, since a newer format may well have new ones."""
    version = content.get("format_version", newest)
    if isinstance(version, int) and not 1 <= version <= newest:
        raise InputError(
            message(
                "{place}: format_version is {version}, but this kpension reads up to {newest}; "
                "upgrade kpension",
                place=place,
                version=version,
                newest=newest,
            )
        )


def to_record(content: dict[str, Any], kind: type[Record], place: str) -> Record:
    reject_unknown_keys(content, kind.__struct_encode_fields__, place)
    try:
        return msgspec.convert(content, kind)
    except msgspec.ValidationError as error:
        said, _, path = str(error).replace(" | null", "").partition(" - at ")
        key = path.strip("`$.")
        where = place + f", {key}" if key else place
        raise InputError(where + ": " + _mismatch(said, kind, key)) from None


def _mismatch(said: str, kind: type[Record], key: str) -> Message:
    """What msgspec said of a key's value, in TOML's words rather than Python's."""
    for word, plain in _TOML_WORDS.items():
        said = said.replace(word, plain)
    said = said.replace("Object missing required field", "missing key").replace("`", "'")
    if said.startswith("Invalid enum"):
        choices = re.findall(r"'(\w+)'", str(get_type_hints(kind).get(key)))
        value = said.removeprefix("Invalid enum value ")
        return message("{value} is not one of {choices}", value=value, choices=", ".join(choices))
    return library_cause(said[0].lower() + said[1:])


def read_record(path: Path, kind: type[Record]) -> Record:
    return to_record(read_toml(path), kind, str(path))
