"""Finding the columns that a reader wants, under the names that people give them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from kpension.files.errors import InputError
from kpension.files.table import Table

_HEADERS_SHOWN = 12


def simplified(label: str) -> str:
    """A label without its case, spacing or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", label).casefold())


class ColumnNames:
    """Each field's own name and its other usual names."""

    def __init__(self, aliases: Mapping[str, Sequence[str]]) -> None:
        self._fields = {
            simplified(name): field for field, names in aliases.items() for name in (field, *names)
        }

    def field(self, label: str) -> str | None:
        return self._fields.get(simplified(label))

    def score(self, header: Sequence[str]) -> int:
        return len({self.field(label) for label in header} - {None})

    def find(
        self, table: Table, required: Sequence[str], optional: Iterable[str] = ()
    ) -> dict[str, int]:
        """The position of each required field, and of each optional one that is there."""
        positions = {field: self._position(table, field) for field in (*required, *optional)}
        if missing := [field for field in required if positions[field] is None]:
            shown = ", ".join(table.header[:_HEADERS_SHOWN])
            more = ", ..." if len(table.header) > _HEADERS_SHOWN else ""
            raise InputError(
                f"{table.name}, header: missing column {', '.join(missing)} (found: {shown}{more})"
            )
        return {field: position for field, position in positions.items() if position is not None}

    def _position(self, table: Table, field: str) -> int | None:
        matches = [at for at, label in enumerate(table.header) if self.field(label) == field]
        matches = [at for at in matches if table.header[at].strip() == field] or matches
        if len(matches) > 1:
            labels = " and ".join(f"'{table.header[at]}' (column {at + 1})" for at in matches[:2])
            raise InputError(f"{table.name}, header: {labels} could both be {field}; rename one")
        return matches[0] if matches else None
