"""The columns of a table that a reader uses, and what their first cells say about the rest."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import pyarrow as pa
import pyarrow.compute as pc

from kpension.files import cells
from kpension.files.codes import code_key
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import meaning_of_point_one
from kpension.files.table import Batch, DecimalMark, Table

BATCH_CELLS = 1 << 22
_SAMPLE_CELLS = 1 << 17


def kind_of(field: str) -> str:
    """Columns of one kind share the first word of their field: `income 2015-03` is an `income`."""
    return field.partition(" ")[0]


@dataclass(frozen=True)
class Selection:
    table: Table
    positions: Mapping[str, int]

    def batches(self) -> Iterator[Batch]:
        return self.table.batches(list(self.positions.values()), BATCH_CELLS)

    def columns(self, batch: Batch) -> dict[str, pa.Array]:
        columns = {}
        for field, column in zip(self.positions, batch.columns, strict=True):
            try:
                columns[field] = cells.without(cells.plain(column), self.table.dialect.blank)
            except pa.ArrowException:
                raise InputError(
                    message(
                        "{name}, {label}: it holds {kind}, which is neither numbers nor text",
                        name=self.table.name,
                        label=self.label(field),
                        kind=column.type,
                    )
                ) from None
        return columns

    def label(self, field: str) -> str:
        return " ".join(self.table.header[self.positions[field]].split())

    def value_labels(self, field: str) -> dict[str, str]:
        labels = self.table.value_labels.get(self.positions[field], {})
        return {code_key(code): label for code, label in labels.items()}

    def decimal_mark(self, field: str) -> DecimalMark | None:
        """A column's own evidence decides. Without any, semicolons leave 1,234 open to doubt."""
        usual: DecimalMark | None = None if self.table.delimiter == ";" else "."
        return self.table.dialect.decimal or self._evident_marks.get(kind_of(field)) or usual

    @cached_property
    def point_one(self) -> float:
        """The month that 2015.1 stands for, if the months in the table show it."""
        return meaning_of_point_one(
            text
            for kind, texts in self._sample.items()
            if "month" in kind.split("_")
            for text in texts
        )

    @cached_property
    def _evident_marks(self) -> dict[str, DecimalMark | None]:
        return {kind: cells.evident_mark(texts) for kind, texts in self._sample.items()}

    @cached_property
    def _sample(self) -> dict[str, set[str]]:
        """The distinct tidy texts in the first rows, by kind of column."""
        texts: dict[str, set[str]] = defaultdict(set)
        seen = 0
        for batch in self.table.batches(list(self.positions.values()), _SAMPLE_CELLS):
            for field, column in self.columns(batch).items():
                distinct = pc.unique(cells.as_text(column).drop_null()).to_pylist()
                texts[kind_of(field)].update(map(cells.tidy, distinct))
            seen += len(batch.numbers) * len(self.positions)
            if seen >= _SAMPLE_CELLS:
                break
        return texts
