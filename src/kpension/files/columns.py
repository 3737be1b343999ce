"""Finding the columns that a reader wants, under the names that people give them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from kpension.files.errors import InputError, excerpt, listed
from kpension.files.messages import AND, joined, message
from kpension.files.table import Table

WON_IN = {"원": 1, "won": 1, "krw": 1, "천원": 1_000, "만원": 10_000}

_UNIT = re.compile(rf"(.+?)(?:단위)?({'|'.join(WON_IN)}|개월|년|월|세)")
# Only in brackets, since 명 also ends words for a name, such as 성명.
_PERSONS = re.compile(r"[(\[]\s*(명|persons)\s*[)\]]\s*$")


class MissingColumnError(InputError):
    """A reader may try again with other names."""


@lru_cache(maxsize=1 << 14)
def simplified(label: str) -> str:
    """A label without its case, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", label).casefold())


def won_in_unit_of(label: str) -> int | None:
    """1,000 for 소득월액(천원), and None for a label that ends in no unit of money."""
    found = _UNIT.fullmatch(simplified(label))
    return WON_IN.get(found[2]) if found else None


class ColumnNames:
    """Each field's own name and its other usual names, or else the one name that a user gave."""

    def __init__(self, aliases: Mapping[str, Sequence[str]], given: Mapping[str, str]) -> None:
        self.given = given
        usual = {field: (field, *names) for field, names in aliases.items() if field not in given}
        self._fields = {simplified(name): field for field in usual for name in usual[field]}
        self._fields |= {simplified(name): field for field, name in given.items() if name}

    def field(self, label: str) -> str | None:
        name = simplified(label)
        if name not in self._fields:
            name = simplified(_PERSONS.sub("", label))
        if name not in self._fields and (with_unit := _UNIT.fullmatch(name)):
            name = with_unit[1]
        return self._fields.get(name)

    def find(
        self, table: Table, required: Sequence[str], optional: Iterable[str] = ()
    ) -> dict[str, int]:
        """The position of each required field, and of each optional one that is there."""
        positions = {field: self._position(table, field) for field in (*required, *optional)}
        if missing := [field for field in required if positions[field] is None]:
            raise missing_columns(table, ", ".join(missing))
        return {field: position for field, position in positions.items() if position is not None}

    def _position(self, table: Table, field: str) -> int | None:
        matches = [at for at, label in enumerate(table.header) if self.field(label) == field]
        exact = self.given.get(field, field)
        matches = [at for at in matches if table.header[at].strip() == exact] or matches
        if len(matches) > 1:
            raise repeated_columns(table, matches, field)
        return matches[0] if matches else None


def unused_columns(table: Table, positions: Mapping[str, int]) -> list[str]:
    used = set(positions.values())
    return [label for at, label in enumerate(table.header) if at not in used and label.strip()]


def missing_columns(table: Table, wanted: str, advice: str = "") -> MissingColumnError:
    """`advice` is added to the end as it is."""
    refusal = message(
        "{name}, header: missing column {wanted} (found: {labels}); "
        "a mapping file can give other names",
        name=table.name,
        wanted=wanted,
        labels=listed(table.header),
    )
    return MissingColumnError(refusal + advice)


def repeated_columns(table: Table, positions: Sequence[int], field: str) -> InputError:
    labels = [
        message(
            "'{label}' (column {number})",
            label=excerpt(table.header[position]),
            number=position + 1,
        )
        for position in positions[:2]
    ]
    return InputError(
        message(
            "{name}, header: {labels} could both be {field}; "
            "rename one, or choose in a mapping file",
            name=table.name,
            labels=joined(AND, labels),
            field=field,
        )
    )
