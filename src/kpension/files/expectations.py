"""What each annotation lets through, and how to say so. `arguments` shows their use."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from inspect import isfunction
from itertools import islice
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from kpension.files.messages import AND, Message, joined, message
from kpension.files.quoting import plain, with_article
from kpension.files.ranges import Within, number_in

MOST_ITEMS = 100_000
_ANY_SIZE = Within()


@dataclass(frozen=True)
class Converted:
    """A step before the check. It returns a value that it does not know as it is."""

    convert: Callable[[Any], Any]


@dataclass(frozen=True)
class Named:
    """Text or a path stands for what `load(name, earlier)` gives.

    `earlier` has a method's `self`, and what the call's `Named` arguments have been so far.
    """

    load: Callable[[Any, list[Any]], Any]


class Unexpected(Exception):
    """`is_inside` if the value is an item of a list or a mapping."""

    def __init__(self, value: object, is_inside: bool = False) -> None:
        self.value, self.is_inside = value, is_inside


class TooMany(Exception):
    """A list has more than MOST_ITEMS values, or no end."""


@dataclass(frozen=True)
class Expectation:
    """`accept(value, earlier)` gives the value as plain Python, or raises Unexpected."""

    words: str
    accept: Callable[[Any, list[Any]], Any]


def expectation_of(annotation: Any, within: Within = _ANY_SIZE) -> Expectation:
    # Unions are equal whatever their order, which matters here.
    return _expectation(annotation, get_args(annotation), within)


@cache
def _expectation(annotation: Any, parts: tuple[Any, ...], within: Within) -> Expectation:
    origin = get_origin(annotation) or annotation
    if origin is Annotated:
        return _annotated(parts[0], parts[1:], within)
    if origin in (Union, UnionType):
        return _either([expectation_of(part, within) for part in parts])
    if origin in (Any, object):
        return Expectation(message("anything"), lambda value, _: value)
    if origin is bool:
        return Expectation(message("True or False"), _flag)
    if origin in (int, float):
        return _number(origin is int, within)
    if origin is str:
        return Expectation(message("text"), _text)
    if origin is Literal:
        return _choice(parts)
    if origin is tuple and ... not in parts:
        return _fixed([expectation_of(part, within) for part in parts])
    if origin in (Sequence, Iterable, list, tuple):
        return _many(expectation_of(parts[0], within), tuple if origin is tuple else list)
    if origin in (Mapping, dict):
        return _mapping(expectation_of(parts[0]), expectation_of(parts[1], within))
    return _instance(origin or NoneType)


def _annotated(annotation: Any, marks: tuple[Any, ...], within: Within) -> Expectation:
    within = next((mark for mark in reversed(marks) if isinstance(mark, Within)), within)
    inner = expectation_of(annotation, within)
    named = next((mark for mark in marks if isinstance(mark, Named)), None)
    conversions = [mark.convert for mark in marks if isinstance(mark, Converted)]

    def accept(value: Any, earlier: list[Any]) -> Any:
        for convert in conversions:
            value = convert(value)
        if named and isinstance(value, str | os.PathLike):
            value = named.load(plain(value), earlier)
        value = inner.accept(value, earlier)
        if named:
            earlier.append(value)
        return value

    if named:
        return Expectation(message("{kind}, its name or its file", kind=inner.words), accept)
    return Expectation(inner.words, accept)


def _either(choices: list[Expectation]) -> Expectation:
    def accept(value: Any, earlier: list[Any]) -> Any:
        faults = []
        for choice in choices:
            try:
                return choice.accept(value, earlier)
            except Unexpected as fault:
                faults.append(fault)
        raise next((fault for fault in faults if fault.is_inside), faults[0])

    kinds = dict.fromkeys(choice.words for choice in choices)
    separator = message(", or ")
    # Korean is shown only on the command line, where nobody can give None.
    korean = joined(separator, (kind for kind in kinds if kind != "None")).ko
    return Expectation(Message(joined(separator, kinds), korean), accept)


def _flag(value: Any, _: list[Any]) -> bool:
    number = plain(value)
    if not isinstance(number, int | float) or number not in (0, 1):
        raise Unexpected(value)
    return bool(number)


def _text(value: Any, _: list[Any]) -> str:
    text = plain(value)
    # No name or path has a null character, and the system's own refusal is a ValueError.
    if not isinstance(text, str) or "\0" in text:
        raise Unexpected(value)
    return text


def _number(whole: bool, within: Within) -> Expectation:
    def accept(value: Any, _: list[Any]) -> float:
        number = number_in(value, whole)
        if number is None or not within.holds(number, whole):
            raise Unexpected(value)
        return number

    return Expectation(within.words(whole), accept)


def _choice(choices: tuple[Any, ...]) -> Expectation:
    def accept(value: Any, _: list[Any]) -> Any:
        given = plain(value) if isinstance(value, str) else number_in(value, whole=True)
        if given is None or given not in choices:
            raise Unexpected(value)
        return given

    return Expectation(message("one of {choices}", choices=", ".join(map(repr, choices))), accept)


def _fixed(items: list[Expectation]) -> Expectation:
    def accept(value: Any, earlier: list[Any]) -> tuple[Any, ...]:
        given = _items_of(value)
        if isinstance(value, set | frozenset) or len(given) != len(items):
            raise Unexpected(value)
        return tuple(_inside(item, part, earlier) for item, part in zip(items, given, strict=True))

    each = joined(AND, dict.fromkeys(item.words for item in items))
    words = message("{count} values (each {each})", count=len(items), each=each)
    return Expectation(words, accept)


def _many(item: Expectation, container: type) -> Expectation:
    def accept(value: Any, earlier: list[Any]) -> Any:
        return container(_inside(item, part, earlier) for part in _items_of(value))

    return Expectation(message("a list (each {each})", each=item.words), accept)


def _mapping(keys: Expectation, values: Expectation) -> Expectation:
    def accept(value: Any, earlier: list[Any]) -> dict[Any, Any]:
        is_series = hasattr(value, "items") and getattr(value, "ndim", None) == 1
        if not (isinstance(value, Mapping) or is_series):
            raise Unexpected(value)
        pairs = {
            _inside(keys, key, earlier): _inside(values, part, earlier)
            for key, part in value.items()
        }
        if len(pairs) < len(value):
            raise Unexpected(value)
        return pairs

    words = message("a dict (from {keys} to {values})", keys=keys.words, values=values.words)
    return Expectation(words, accept)


def _instance(kind: type) -> Expectation:
    is_protocol = getattr(kind, "_is_protocol", False)
    methods = [name for name, member in vars(kind).items() if isfunction(member)]

    def accept(value: Any, _: list[Any]) -> Any:
        if is_protocol:
            fits = all(hasattr(value, name) for name in methods)
        else:
            fits = isinstance(value, kind)
        if not fits:
            raise Unexpected(value)
        return value

    names: dict[Any, str] = {
        NoneType: "None",
        os.PathLike: message("a path"),
        Callable: message("a function"),
    }
    return Expectation(names.get(kind, with_article(kind.__name__)), accept)


def _items_of(value: Any) -> list[Any]:
    """Text, a mapping and a table can be looped over too, but are not lists of values."""
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) != 1:
        raise Unexpected(value)
    try:
        iterator = iter(value)
    except TypeError:
        raise Unexpected(value) from None
    items = list(islice(iterator, MOST_ITEMS + 1))
    if len(items) > MOST_ITEMS:
        raise TooMany
    return items


def _inside(expectation: Expectation, value: Any, earlier: list[Any]) -> Any:
    try:
        return expectation.accept(value, earlier)
    except Unexpected as fault:
        raise Unexpected(fault.value, is_inside=True) from None
