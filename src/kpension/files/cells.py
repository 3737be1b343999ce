"""Reading a column's cells as numbers or codes, whatever type they were stored in."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from string import ascii_lowercase
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats
from kpension.files.table import DecimalMark

# What Stata, SAS, SPSS, R, pandas, Excel and KOSIS write for no value.
_BLANKS = frozenset(
    ["", ".", "-", "na", "n/a", "#n/a", "#null!", "nan", "null", "none", "<na>"]
    + [f".{letter}" for letter in ascii_lowercase]
)
BLANK_PATTERN = f"(?i)^({'|'.join(map(re.escape, sorted(_BLANKS)))})$"
_UNIT = re.compile(r"^[₩\\]|^krw|(원|개월|년생|년|월|세|명|won|krw)$")
_GROUP_SPACE = re.compile(r"(?<=\d)[ '\u2019](?=\d{3}(\D|$))")
_NUMBER = re.compile(r"[+-]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII)
_SWAP_MARKS = str.maketrans(".,", ",.")


def normalised(text: str) -> str:
    """Text without outer spaces, invisible marks or full-width forms."""
    plain = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    return plain.strip("\ufeff\u200b \t\n")


def tidy(text: str) -> str:
    return normalised(text).casefold()


def number(text: str, mark: DecimalMark | None) -> float:
    """Tidy text as a number, or NaN. With no mark, it must not matter which one is meant."""
    if mark is None:
        readings = {value for m in (".", ",") if not math.isnan(value := number(text, m))}
        return readings.pop() if len(readings) == 1 else math.nan
    bare = _GROUP_SPACE.sub("", _UNIT.sub("", text).strip())
    if mark == ",":
        bare = bare.translate(_SWAP_MARKS)
    return float(bare.replace(",", "")) if _NUMBER.fullmatch(bare) else math.nan


def evident_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark under which more of these tidy texts are numbers."""
    lead = sum(
        math.isnan(number(text, ",")) - math.isnan(number(text, "."))
        for text in texts
        if "." in text or "," in text
    )
    return None if lead == 0 else "." if lead > 0 else ","


def is_numeric(column: pa.Array) -> bool:
    kind = column.type
    return bool(pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_null(kind))


def plain(column: pa.Array) -> pa.Array:
    """Numbers as they are, and all else as text, which may be dictionary-encoded."""
    if pa.types.is_dictionary(column.type):
        if pa.types.is_string(column.type.value_type):
            return column
        if pa.types.is_large_string(column.type.value_type):
            return pa.DictionaryArray.from_arrays(column.indices, as_text(column.dictionary))
        column = column.dictionary_decode()
    return column if is_numeric(column) else as_text(column)


def without(column: pa.Array, codes: Sequence[float]) -> pa.Array:
    """The column, blank wherever it holds one of these numbers."""
    if not codes:
        return column
    values = (
        as_floats(column) if is_numeric(column) else parsed(column, partial(number, mark="."))[0]
    )
    return pc.if_else(np.isin(values, codes), None, column)


def as_text(column: pa.Array) -> pa.Array:
    return pc.cast(column, pa.string())


def as_floats(column: pa.Array) -> Floats:
    """Widened, so that no arithmetic overflows a narrow type. Blanks become NaN."""
    if is_complete_integers(column):
        return np.asarray(column.to_numpy().astype(float))
    return np.asarray(pc.cast(column, pa.float64(), safe=False).to_numpy(zero_copy_only=False))


def is_complete_integers(column: pa.Array) -> bool:
    """Such a column needs no look for blanks, fractions or infinities."""
    return bool(pa.types.is_integer(column.type) and not column.null_count)


def encoded(column: pa.Array) -> pa.DictionaryArray:
    """As its distinct values, and each cell's place among them."""
    return column if pa.types.is_dictionary(column.type) else pc.dictionary_encode(column)


def parsed(column: pa.Array, parse: Callable[[str], float]) -> tuple[Floats, Booleans]:
    """`parse` of each cell's tidy text, called once for each distinct one, and which are blank."""
    column = encoded(column)
    texts = _distinct_texts(column)
    values = np.array([math.nan if text in _BLANKS else parse(text) for text in texts], float)
    return _by_cell(values, column), _by_cell(np.array([t in _BLANKS for t in texts]), column)


def blanks(column: pa.Array) -> Booleans:
    if is_complete_integers(column):
        return np.zeros(len(column), bool)
    if is_numeric(column):
        return np.asarray(column.is_null(nan_is_null=True).to_numpy(zero_copy_only=False))
    column = encoded(column)
    return _by_cell(np.array([text in _BLANKS for text in _distinct_texts(column)]), column)


def _distinct_texts(column: pa.DictionaryArray) -> list[str]:
    """Tidy, and with an empty one last if some cells are null."""
    texts = [tidy(text or "") for text in as_text(column.dictionary).to_pylist()]
    return [*texts, ""] if column.null_count or not texts else texts


def _by_cell(by_text: NDArray[Any], column: pa.DictionaryArray) -> NDArray[Any]:
    if (by_text == by_text[0]).all():
        return np.full(len(column), by_text[0])
    places = column.indices
    if places.null_count:
        places = pc.cast(places, pa.int32()).fill_null(len(by_text) - 1)
    return np.asarray(by_text.take(places.to_numpy()))
