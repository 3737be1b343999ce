"""Parquet files."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from kpension.files.errors import InputError
from kpension.files.settings import reject_newer_format
from kpension.files.table import Batch, Table, numbered

FORMAT_VERSION = 1
FORMAT_VERSION_KEY = b"kpension_format_version"


def parquet_table(path: Path) -> Table:
    try:
        schema = pq.read_schema(path)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{path}: not a readable Parquet file: {error}") from None
    if version := (schema.metadata or {}).get(FORMAT_VERSION_KEY):
        reject_newer_format({"format_version": int(version)}, FORMAT_VERSION, str(path))

    def parts(names: list[str], rows: int) -> Iterator[list[pa.Array]]:
        try:
            with pq.ParquetFile(path) as file:
                for batch in file.iter_batches(rows, columns=names):
                    yield [batch[name] for name in names]
        except (pa.ArrowException, OSError) as error:
            raise InputError(f"{path}: not a readable Parquet file: {error}") from None

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        names = [schema.names[column] for column in columns]
        return numbered(parts(names, max(cells // len(columns), 1)))

    return Table(str(path), tuple(schema.names), batches)
