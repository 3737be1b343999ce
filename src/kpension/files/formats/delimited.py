"""Delimited text: every cell is read as text."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from kpension.files import limits
from kpension.files.errors import InputError
from kpension.files.formats.lines import Readable, line_chunks
from kpension.files.formats.separators import SPACE, cell_reader, evident_shape
from kpension.files.header import SEARCHED_ROWS
from kpension.files.messages import message
from kpension.files.table import Batch, Line, Recogniser, Table, line_place, text_batch

_BYTES_A_CELL = 6
_HEAD_BYTES = 1 << 16
_ROW_NAMES = message(
    "The rows have one cell more than the header, so the first is taken for a row name, as R "
    "writes them."
)

Opener = Callable[[], AbstractContextManager[Readable]]

csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))


def delimited_table(
    name: str, opener: Opener, recognise: Recogniser, encoding: str | None
) -> Table:
    def lines() -> Iterator[Line]:
        with opener() as stream:
            for first, chunk in line_chunks(stream, name, _HEAD_BYTES, encoding):
                for number, line in enumerate(io.BytesIO(chunk), first):
                    yield Line(number, line.decode().removesuffix("\n"))

    head = [f"{line.text}\n" for line in islice(lines(), SEARCHED_ROWS)]
    delimiter, header, has_row_names = evident_shape(head, recognise, name)
    if not header.labels:
        raise InputError(message("{name}: the file is empty", name=name))
    labels = ("", *header.labels) if has_row_names else header.labels
    text = _Text(name, opener, encoding, delimiter, len(labels), header.last_row)
    return Table(
        name,
        labels,
        text.batches,
        line_place,
        typed=False,
        delimiter=delimiter,
        notices=(_ROW_NAMES,) if has_row_names else (),
        preamble=header.preamble,
        lines=lines,
    )


@dataclass(frozen=True)
class _Text:
    name: str
    opener: Opener
    encoding: str | None
    delimiter: str
    width: int
    header_line: int

    def batches(self, columns: Sequence[int], cells: int) -> Iterator[Batch]:
        with self.opener() as stream:
            for line, chunk in line_chunks(stream, self.name, cells * _BYTES_A_CELL, self.encoding):
                if (above := self.header_line - line + 1) > 0:
                    chunk, line = chunk.split(b"\n", above)[-1], line + above
                if chunk:
                    yield self._regular(chunk, line, columns) or self._ragged(chunk, line, columns)

    def _regular(self, chunk: bytes, line: int, columns: Sequence[int]) -> Batch | None:
        """The fast way, for chunks in which every line is one full row."""
        if self.delimiter == SPACE:
            return None
        if b'"' in chunk and (chunk.count(b'"') % 2 or f'{self.delimiter} "'.encode() in chunk):
            return None
        wanted = [str(column) for column in columns]
        try:
            table = pyarrow.csv.read_csv(
                pa.py_buffer(chunk),
                pyarrow.csv.ReadOptions(
                    column_names=[str(column) for column in range(self.width)],
                    block_size=len(chunk) + 1,
                    use_threads=False,
                ),
                pyarrow.csv.ParseOptions(delimiter=self.delimiter, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    include_columns=wanted,
                    column_types=dict.fromkeys(wanted, pa.string()),
                    strings_can_be_null=True,
                    null_values=[""],
                ),
            )
        except pa.ArrowInvalid:
            return None
        if table.num_rows != chunk.count(b"\n"):
            return None
        arrays = [column.combine_chunks() for column in table.columns]
        return Batch(arrays, np.arange(line, line + table.num_rows))

    def _ragged(self, chunk: bytes, line: int, columns: Sequence[int]) -> Batch:
        reader = cell_reader(io.StringIO(chunk.decode()), self.delimiter, strict=True)
        rows: list[list[str]] = []
        numbers = [line]
        try:
            for row in reader:
                rows.append(row)
                numbers.append(line + reader.line_num)
        except csv.Error:
            raise InputError(
                message(
                    "{name}, line {line}: a quotation mark is out of place or never closed",
                    name=self.name,
                    line=numbers[-1],
                )
            ) from None
        if self.delimiter == SPACE:
            self._reject_uneven(rows, numbers[:-1])
        overlong = np.array([bool("".join(row[self.width :]).strip()) for row in rows])
        return replace(text_batch(rows, numbers[:-1], columns), overlong=overlong)

    def _reject_uneven(self, rows: list[list[str]], numbers: list[int]) -> None:
        """Spaces cannot show which cell is empty, so every later one could be misplaced."""
        for number, row in zip(numbers, rows, strict=True):
            if row and len(row) != self.width:
                raise InputError(
                    message(
                        "{name}, line {line}: it has {count} cells, not {width}; "
                        "between spaces, write NA for an empty cell and put text in quotes",
                        name=self.name,
                        line=number,
                        count=len(row),
                        width=self.width,
                    )
                )
