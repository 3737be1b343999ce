"""Delimited text: finding the delimiter and the header, then reading every cell as text."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import islice
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.csv

from kpension.files.errors import InputError
from kpension.files.lines import line_chunks
from kpension.files.table import HEADER_SEARCH_ROWS, Batch, HeaderScore, Table, text_batch

_DELIMITERS = ",\t;|"
_BYTES_A_CELL = 6
_HEAD_BYTES = 1 << 16

Opener = Callable[[], AbstractContextManager[IO[bytes]]]


def delimited_table(name: str, opener: Opener, score: HeaderScore) -> Table:
    with opener() as stream:
        chunks = line_chunks(stream, name, _HEAD_BYTES)
        lines = (line for _, chunk in chunks for line in io.BytesIO(chunk))
        head = [line.decode() for line in islice(lines, HEADER_SEARCH_ROWS)]
    candidates = [found for delimiter in _DELIMITERS for found in _headers(head, delimiter)]
    if not candidates:
        raise InputError(f"{name}: the file is empty")
    header, delimiter, last_line = max(candidates, key=lambda found: score(found[0]))
    text = _Text(name, opener, delimiter, len(header), last_line)
    return Table(name, header, text.batches, "line {}".format, typed=False, delimiter=delimiter)


def _headers(lines: list[str], delimiter: str) -> Iterator[tuple[tuple[str, ...], str, int]]:
    """Each row that could be the header, with the delimiter and the line on which it ends."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                yield tuple(row), delimiter, reader.line_num
    except csv.Error:
        return


@dataclass(frozen=True)
class _Text:
    name: str
    opener: Opener
    delimiter: str
    width: int
    header_line: int

    def batches(self, columns: Sequence[int], cells: int) -> Iterator[Batch]:
        with self.opener() as stream:
            for line, chunk in line_chunks(stream, self.name, cells * _BYTES_A_CELL):
                if (above := self.header_line - line + 1) > 0:
                    chunk, line = chunk.split(b"\n", above)[-1], line + above
                if chunk:
                    yield self._regular(chunk, line, columns) or self._ragged(chunk, line, columns)

    def _regular(self, chunk: bytes, line: int, columns: Sequence[int]) -> Batch | None:
        """The fast way, for chunks in which every line is one full row."""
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
        reader = csv.reader(
            io.StringIO(chunk.decode()),
            delimiter=self.delimiter,
            skipinitialspace=True,
            strict=True,
        )
        rows: list[list[str]] = []
        numbers = [line]
        try:
            for row in reader:
                rows.append(row)
                numbers.append(line + reader.line_num)
        except csv.Error:
            raise InputError(
                f"{self.name}, line {numbers[-1]}: a quotation mark is out of place or never closed"
            ) from None
        overlong = np.array([bool("".join(row[self.width :]).strip()) for row in rows])
        return replace(text_batch(rows, numbers[:-1], columns), overlong=overlong)
