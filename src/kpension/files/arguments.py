"""The one way to check a public function's arguments: against its own annotations.

    Paths = Annotated[int, Within(0, limit=10_000)]

    @checked
    def forecast(sex: Literal["male", "female"], *, paths: Paths = 0, seed: Seed = 0) -> ...

    forecast("male", paths=10**7)
    InputError: paths: expected a whole number from 0 to the limit of 10,000, but found 10,000,000

`@checked` suits methods too, and goes above `@contextmanager`. The function is given plain Python
values, whatever NumPy or pandas types the caller used:

    bool                       True, False, 0 or 1
    int                        a whole number, such as 3 or 3.0; never a bool
    float                      a finite number; never a bool
    str, Literal[...]          text, or one of these choices
    Sequence[X], Iterable[X]   a list, from any array, range, set or iterator; never from text
    tuple[X, Y]                a tuple, from so many values in order
    Mapping[K, V]              a dict, from a mapping or a Series
    X | Y                      the first that fits; None passes only where it is named
    **options: Unpack[Keys]    the keys of that TypedDict, each by its annotation
    a class or a Protocol      an instance, as it is
    Any, object                anything, as it is

`Annotated` adds a range with `Within`, a first step with `Converted`, or names with `Named`.
Defaults are not checked. A rule between two arguments, or one that depends on the data, stays in
the function.
"""

import inspect
from collections.abc import Callable
from functools import cache, wraps
from types import SimpleNamespace
from typing import Annotated, Any, ParamSpec, TypeVar, Unpack, get_args, get_origin, get_type_hints

from kpension.files.errors import InputError
from kpension.files.expectations import (
    MOST_ITEMS,
    Converted,
    Named,
    TooMany,
    Unexpected,
    expectation_of,
)
from kpension.files.messages import message
from kpension.files.quoting import briefly
from kpension.files.ranges import Within
from kpension.files.settings import reject_unknown_keys

__all__ = ["Converted", "Level", "Named", "Seed", "Within", "Year", "accepted", "checked"]

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")

Level = Annotated[float, Within(0, 1, ends=False, hint=message("such as 0.95"))]
Seed = Annotated[int, Within(0, limit=10**100)]
Year = Annotated[int, Within(0, 9999, noun=message("a year"))]


def checked(function: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
    """Makes a function raise InputError for an argument that does not fit its annotation."""
    signature = inspect.signature(function)

    @wraps(function)
    def checking(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Outcome:
        try:
            call = signature.bind_partial(*args, **kwargs)
        except TypeError:
            # Python's own message for an unknown argument names the function.
            return function(*args, **kwargs)
        annotations = _annotations_of(function)
        earlier = [call.arguments["self"]] if "self" in call.arguments else []
        for name, given in call.arguments.items():
            kind, annotation = signature.parameters[name].kind, annotations.get(name, Any)
            if kind is inspect.Parameter.VAR_POSITIONAL:
                given = tuple(accepted(name, value, annotation, earlier) for value in given)
            elif kind is inspect.Parameter.VAR_KEYWORD:
                given = _accepted_keywords(name, given, annotation)
            else:
                given = accepted(name, given, annotation, earlier)
            call.arguments[name] = given
        return function(*call.args, **call.kwargs)

    checking.is_checked = True  # type: ignore[attr-defined]
    return checking


def accepted(name: str, value: object, annotation: Any, earlier: list[Any] | None = None) -> Any:
    """One value, as `checked` would pass it on. `earlier` is as in `Named`."""
    expectation = expectation_of(annotation)
    try:
        return expectation.accept(value, [] if earlier is None else earlier)
    except TooMany:
        raise InputError(
            message(
                "{name}: it has more than the limit of {most:,} values", name=name, most=MOST_ITEMS
            )
        ) from None
    except Unexpected as fault:
        found = briefly(fault.value)
        if fault.is_inside:
            found = message("{found} in it", found=found)
        raise InputError(
            message(
                "{name}: expected {expected}, but found {found}",
                name=name,
                expected=expectation.words,
                found=found,
            )
        ) from None


def _accepted_keywords(name: str, given: dict[str, Any], annotation: Any) -> dict[str, Any]:
    if get_origin(annotation) is Unpack:
        annotations = _keys_of(get_args(annotation)[0])
        reject_unknown_keys(given, annotations, name)
    else:
        annotations = dict.fromkeys(given, annotation)
    return {key: accepted(key, value, annotations[key]) for key, value in given.items()}


@cache
def _annotations_of(function: Callable[..., Any]) -> dict[str, Any]:
    """Read at the first call, when the names in quotes exist. The result's is not needed."""
    written = inspect.unwrap(function)
    parameters = {name: hint for name, hint in written.__annotations__.items() if name != "return"}
    holder = SimpleNamespace(__annotations__=parameters)
    return get_type_hints(holder, written.__globals__, include_extras=True)


@cache
def _keys_of(typed_dict: type) -> dict[str, Any]:
    return get_type_hints(typed_dict, include_extras=True)
