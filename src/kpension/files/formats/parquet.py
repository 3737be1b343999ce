"""Parquet files, and folders of them, whose paths may hold columns as in year=2015/."""

import json
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from kpension.files.causes import library_cause
from kpension.files.errors import InputError, excerpt, listed
from kpension.files.messages import message
from kpension.files.settings import reject_newer_format
from kpension.files.table import Batch, Table, numbered, row_place

MAGIC = b"PAR1"
FORMAT_VERSION = 1
FORMAT_VERSION_KEY = b"kpension_format_version"
_NO_VALUE = "__HIVE_DEFAULT_PARTITION__"
# Text with a dictionary this small is a code, such as a sex, and is far quicker left as one.
_CODES_BYTES = 1 << 12
# But a batch then ends with its row group, which must not be much smaller than this.
_ROWS_IN_A_LARGE_GROUP = 1 << 14


@dataclass(frozen=True)
class _Piece:
    path: Path
    names: list[str]
    from_path: dict[str, str]
    rows: int
    coded: list[str]

    def read(self, names: list[str], rows: int) -> Iterator[list[pa.Array]]:
        stored = [name for name in names if name not in self.from_path]
        # Buffering ahead would keep every row group that has been read in memory.
        with (
            _naming_damage(self.path),
            pq.ParquetFile(self.path, pre_buffer=False, read_dictionary=self.coded) as file,
        ):
            for batch in file.iter_batches(rows, columns=stored, use_threads=False):
                # Damage can leave text that is not UTF-8, which Arrow does not check by itself.
                batch.validate(full=True)
                yield [
                    _dated(batch, name)
                    if name in stored
                    else pa.repeat(self.from_path[name], len(batch))
                    for name in names
                ]


def parquet_table(path: Path) -> Table:
    root = path if path.is_dir() else path.parent
    pieces = [_piece(file, root) for file in (_files_in(path) if path.is_dir() else [path])]
    header = pieces[0].names
    for piece in pieces:
        if odd := sorted(set(piece.names) ^ set(header)):
            raise InputError(
                message(
                    "{path}: it differs from {first} in {columns}",
                    path=piece.path,
                    first=pieces[0].path,
                    columns=listed(odd),
                )
            )
    before = [0, *accumulate(piece.rows for piece in pieces)]

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        names, rows = [header[at] for at in columns], max(cells // len(columns), 1)
        return numbered(part for piece in pieces for part in piece.read(names, rows))

    def place(row: int) -> str:
        at = bisect_left(before, row) - 1
        inside = f"{pieces[at].path.relative_to(root)}, " if root == path else ""
        return inside + row_place(row - before[at])

    files = tuple(piece.path for piece in pieces)
    return Table(str(path), tuple(header), batches, place, row_count=before[-1], files=files)


def _dated(batch: pa.RecordBatch, name: str) -> pa.Array:
    """pandas stores a Period as a count from 1970, which means nothing without its frequency."""
    field = batch.field(name)
    stored_as = (field.metadata or {}).get(b"ARROW:extension:name", b"").decode()
    if getattr(field.type, "extension_name", stored_as) != "pandas.period":
        return batch[name]
    frequency = getattr(field.type, "freq", None)
    frequency = frequency or json.loads(field.metadata[b"ARROW:extension:metadata"])["freq"]
    counts = getattr(batch[name], "storage", batch[name]).fill_null(pd.NaT.value).to_numpy()
    return pa.array(
        pd.PeriodIndex.from_ordinals(counts, freq=frequency).astype("string"), pa.string()
    )


def _files_in(folder: Path) -> list[Path]:
    def is_part(file: Path) -> bool:
        if not file.is_file() or any(p[0] in "._" for p in file.relative_to(folder).parts):
            return False
        with file.open("rb") as stream:
            return file.suffix.lower() == ".parquet" or stream.read(len(MAGIC)) == MAGIC

    if files := sorted(filter(is_part, folder.rglob("*")), key=Path.as_posix):
        return files
    raise InputError(message("{folder}: this folder holds no Parquet files", folder=folder))


def _piece(path: Path, root: Path) -> _Piece:
    with _naming_damage(path), pq.ParquetFile(path) as file:
        schema, rows = file.schema_arrow, file.metadata.num_rows
        names, coded = schema.names, _coded_columns(schema, file.metadata)
    if (version := (schema.metadata or {}).get(FORMAT_VERSION_KEY, b"")).isdigit():
        reject_newer_format({"format_version": int(version)}, FORMAT_VERSION, str(path))
    pairs = (unquote(part).partition("=") for part in path.parent.relative_to(root).parts)
    from_path = {
        key: value.replace(_NO_VALUE, "")
        for key, is_pair, value in pairs
        if is_pair and key not in names
    }
    return _Piece(path, [*names, *from_path], from_path, rows, coded)


def _coded_columns(schema: pa.Schema, metadata: pq.FileMetaData) -> list[str]:
    """The columns of text that hold few distinct values in every row group."""
    if metadata.num_rows < _ROWS_IN_A_LARGE_GROUP * max(metadata.num_row_groups, 1):
        return []
    texts = {field.name for field in schema if field.type in (pa.string(), pa.large_string())}
    groups = [metadata.row_group(group) for group in range(metadata.num_row_groups)]
    paths = [metadata.schema.column(place).path for place in range(metadata.num_columns)]
    return [
        path
        for place, path in enumerate(paths)
        if path in texts and all(_has_few_values(group.column(place)) for group in groups)
    ]


def _has_few_values(chunk: pq.ColumnChunkMetaData) -> bool:
    if not chunk.has_dictionary_page:
        return False
    return bool(chunk.data_page_offset - chunk.dictionary_page_offset <= _CODES_BYTES)


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, LookupError, OSError, ValueError) as error:
        cause = excerpt(library_cause(error))
        raise InputError(
            message("{path}: not a readable Parquet file: {cause}", path=path, cause=cause)
        ) from None
