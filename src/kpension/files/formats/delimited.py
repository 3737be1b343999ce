"""Delimited text: finding the delimiter and the header, then reading every cell as text."""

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
from kpension.files.header import SEARCHED_ROWS, find_header
from kpension.files.table import Batch, Recogniser, Table, text_batch

_DELIMITERS = ",\t;|"
_BYTES_A_CELL = 6
_HEAD_BYTES = 1 << 16

Opener = Callable[[], AbstractContextManager[Readable]]

csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))


def delimited_table(
    name: str, opener: Opener, recognise: Recogniser, encoding: str | None
) -> Table:
    with opener() as stream:
        chunks = line_chunks(stream, name, _HEAD_BYTES, encoding)
        lines = (line for _, chunk in chunks for line in io.BytesIO(chunk))
        head = [line.decode() for line in islice(lines, SEARCHED_ROWS)]
    readings = {delimiter: dict(_rows(head, delimiter)) for delimiter in _DELIMITERS}
    headers = {key: find_header(rows, recognise, name) for key, rows in readings.items()}
    delimiter, header = max(headers.items(), key=lambda item: item[1].merit)
    if not header.labels:
        raise InputError(f"{name}: the file is empty")
    text = _Text(name, opener, encoding, delimiter, len(header.labels), header.last_row)
    return Table(
        name,
        header.labels,
        text.batches,
        "line {}".format,
        typed=False,
        delimiter=delimiter,
        preamble=header.preamble,
    )


def _rows(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line on which it ends."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error:
        return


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
