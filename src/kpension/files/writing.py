"""Writing tables as CSV or Parquet."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from kpension.files.formats.parquet import FORMAT_VERSION, FORMAT_VERSION_KEY

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"[\t\r]|\s*(?![+-]?[\d.]+$)[-+=@\uff1d\uff0b\uff0d\uff20]")


def write_csv(frame: "pd.DataFrame", path: Path) -> None:
    path.write_bytes(csv_bytes(frame))


def csv_bytes(frame: "pd.DataFrame") -> bytes:
    frame = frame.rename(columns=_inert)
    for at, kind in enumerate(frame.dtypes):
        if kind.kind == "O":
            column = frame.iloc[:, at]
            if risky := {cell: _inert(cell) for cell in column.unique() if _is_formula(cell)}:
                frame.isetitem(at, column.replace(risky).to_numpy())
    text = frame.to_csv(index=False, lineterminator="\n")
    # Without the byte-order mark, Excel garbles Korean.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _is_formula(cell: object) -> bool:
    return isinstance(cell, str) and bool(_FORMULA.match(cell))


def _inert(cell: object) -> object:
    """A spreadsheet would run text such as =1+1, unless it starts with an apostrophe."""
    return f"'{cell}" if _is_formula(cell) else cell


@contextmanager
def table_writer(path: Path) -> Iterator[Callable[[pa.Table], None]]:
    """A function that appends rows to a Parquet or CSV file, by its extension."""
    with ExitStack() as stack:
        writers: list[Any] = []

        def append(rows: pa.Table) -> None:
            if not writers:
                writers.append(stack.enter_context(_open_writer(path, rows.schema, stack)))
            writers[0].write_table(rows)

        yield append


def _open_writer(path: Path, schema: pa.Schema, stack: ExitStack) -> Any:
    file = stack.enter_context(path.open("wb"))
    if path.suffix.lower() == ".csv":
        file.write(",".join(schema.names).encode() + b"\n")
        options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
        return pyarrow.csv.CSVWriter(file, schema, write_options=options)
    versioned = schema.with_metadata({FORMAT_VERSION_KEY: str(FORMAT_VERSION)})
    repetitive = [field.name for field in schema if not pa.types.is_floating(field.type)]
    return pq.ParquetWriter(file, versioned, compression="zstd", use_dictionary=repetitive)
