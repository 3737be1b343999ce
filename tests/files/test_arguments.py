import inspect
import itertools
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal, TypedDict, Unpack

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from kpension import InputError
from kpension.files.arguments import Converted, Level, Named, Seed, Within, accepted, checked
from kpension.files.opening import Source

HUGE = 10**5000
Draws = Annotated[int, Within(2, limit=10_000)]


@pytest.mark.parametrize(
    ("annotation", "given", "passed_on"),
    [
        (bool, 0, False),
        (bool, np.int8(1), True),
        (bool, np.True_, True),
        (int, 3.0, 3),
        (int, np.uint8(3), 3),
        (int, np.array(3), 3),
        (float, np.float32(0.5), 0.5),
        (float, Decimal("0.5"), 0.5),
        (float, 2, 2),
        (Seed, 2**128, 2**128),
        (str, np.str_("a"), "a"),
        (Literal["en", "ko"], np.str_("ko"), "ko"),
        (int | None, None, None),
        (Sequence[int], range(2), [0, 1]),
        (Sequence[int], pd.Series([4.0, 5.0], index=[7, 8]), [4, 5]),
        (Iterable[int], pd.Index([4, 5]), [4, 5]),
        (int | Iterable[int], iter([4]), [4]),
        (str | Sequence[str], "sex", "sex"),
        (tuple[int, int], np.array([55, 89]), (55, 89)),
        (Mapping[int, float], pd.Series({60: 0.5}), {60: 0.5}),
        (Source, Path("a.csv"), Path("a.csv")),
        (Annotated[int, Converted(abs)], -1, 1),
    ],
)
def test_a_right_value_is_passed_on_as_plain_python(annotation, given, passed_on):
    assert repr(accepted("x", given, annotation)) == repr(passed_on)


@pytest.mark.parametrize(
    ("annotation", "wrong"),
    [
        (bool, ["no", "", None, 2, math.nan, [], pd.NA, np.array([1, 0])]),
        (int, ["3", 2.5, True, np.True_, None, math.nan, math.inf, HUGE, 1e300, [3]]),
        (int, [np.datetime64(1, "ns"), np.timedelta64(1, "D"), pd.NA, 1j]),
        (float, ["3", True, None, math.nan, -math.inf, HUGE, Decimal("sNaN")]),
        (Level, [0, 1, 95]),
        (str, [3, None, b"a", "a\0"]),
        (Literal["en", "ko"], ["fr", None, ["en"], np.array(["en", "ko"])]),
        (Sequence[str], ["sex", b"sex", 3, {"sex": 1}, pd.DataFrame({"sex": [1]})]),
        (Sequence[int], [[1, None], [[1]], np.ones((2, 2)), range(10**30), itertools.count()]),
        (tuple[int, int], [(1,), (1, 2, 3), "12", {1, 2}, (1, 2.5)]),
        (Mapping[int, float], [[1], {"a": 1}, {1: math.nan}, pd.Series([1, 2], index=[1, 1])]),
        (Source, [3, None, ["a.csv"], {"a": [1]}]),
    ],
)
def test_nothing_passes_for_something_else(annotation, wrong):
    for value in wrong:
        with pytest.raises(InputError, match=r"^x: .{10,200}$"):
            accepted("x", value, annotation)


def test_an_arrow_table_is_a_source():
    table = pa.table({"a": [1]})
    assert accepted("source", table, Source) is table


@pytest.mark.parametrize(
    ("annotation", "given", "message"),
    [
        (Draws, 10**9, "a whole number from 2 to the limit of 10,000, but found 1,000,000,000"),
        (Level, 95, "a number above 0 and below 1, such as 0.95, but found 95"),
        (bool, "no", "True or False, but found 'no'"),
        (Sequence[int], [1, 2.5], "a list (each a whole number), but found 2.5 in it"),
        (int | None, pd.DataFrame({"id": [7]}), "a whole number, or None, but found a DataFrame"),
        (bool, 7001011234567, "True or False, but found ******-*******"),
    ],
)
def test_a_refusal_says_what_was_expected_and_found(annotation, given, message):
    with pytest.raises(InputError) as refusal:
        accepted("x", given, annotation)
    assert str(refusal.value) == f"x: expected {message}"


class Options(TypedDict, total=False):
    draws: Draws


def _stem(name, earlier):
    return (os.fspath(name), len(earlier))


Thing = Annotated[tuple[str, int], Named(_stem)]


@checked
def example(first: "Thing", *more: Thing, flag: bool = False, **options: Unpack[Options]):
    """Its own words."""
    return first, more, flag, options


def test_every_kind_of_parameter_is_checked():
    assert example("a", Path("b"), flag=1, draws=2.0) == (("a", 0), (("b", 1),), True, {"draws": 2})
    for name, call in {
        "first": lambda: example(3),
        "more": lambda: example("a", 3),
        "flag": lambda: example("a", flag="no"),
        "draws": lambda: example("a", draws=1),
        "options: unknown key 'drawz'": lambda: example("a", drawz=2),
    }.items():
        with pytest.raises(InputError, match=f"^{name}"):
            call()


def test_the_function_keeps_its_signature_and_its_words():
    assert list(inspect.signature(example).parameters) == ["first", "more", "flag", "options"]
    assert example.__doc__ == "Its own words."
    with pytest.raises(TypeError, match=r"example\(\) missing"):
        example()
