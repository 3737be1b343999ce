"""The one door for every table that the product reads."""

import io
import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

import pandas as pd

from kpension.files import limits
from kpension.files.errors import InputError, excerpt, unreadable
from kpension.files.formats import foreign, parquet
from kpension.files.formats.archives import gzipped, zip_members, zipped
from kpension.files.formats.delimited import Opener, delimited_table
from kpension.files.formats.frames import frame_table
from kpension.files.formats.sheets import WORKBOOK_PART, part_name
from kpension.files.formats.statistical import statistical_reader, statistical_table
from kpension.files.formats.workbook import workbook_table
from kpension.files.guard import note_inputs
from kpension.files.messages import message
from kpension.files.table import Dialect, Recogniser, Table

_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
# As long as SPSS allows.
_LONGEST_LABEL = 256


class ArrowData(Protocol):
    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...


Source = str | os.PathLike[str] | pd.DataFrame | ArrowData


def open_table(source: Source, recognise: Recogniser, dialect: Dialect) -> Table:
    """The format is told by the file's first bytes, so a wrong extension does no harm."""
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        note_inputs([path])
        try:
            table = _file_table(path, recognise, dialect)
        except OSError as error:
            raise unreadable(path, error) from None
        table = replace(table, files=table.files or (path,))
        note_inputs(table.files)
    elif isinstance(source, pd.DataFrame) or hasattr(source, "__arrow_c_stream__"):
        table = frame_table(source)
    else:
        kind = type(source).__name__
        raise InputError(
            message("source: expected a path, a DataFrame or an Arrow table, not {kind}", kind=kind)
        )
    limits.check_columns(len(table.header), table.name)
    return replace(table, header=tuple(map(_quotable, table.header)), dialect=dialect)


def _quotable(label: str) -> str:
    """Every reader quotes labels in its messages, and so long a one is no name of a column."""
    return label if len(label) <= _LONGEST_LABEL else excerpt(label, 60)


def _file_table(path: Path, recognise: Recogniser, dialect: Dialect) -> Table:
    if path.is_dir():
        return parquet.parquet_table(path)
    with path.open("rb") as file:
        head = file.read(32)
    if head.startswith(parquet.MAGIC):
        return parquet.parquet_table(path)
    if reader := statistical_reader(head):
        return statistical_table(path, reader, recognise, dialect.encoding)
    opener: Opener = partial(io.FileIO, path)
    if head.startswith(_GZIP):
        opener = partial(gzipped, path)
    elif head.startswith(_ZIP):
        members = {part_name(member.filename) for member in zip_members(path)}
        if WORKBOOK_PART in members:
            return workbook_table(path, recognise, dialect.sheet)
        foreign.reject_foreign_zip(members, str(path))
        opener = partial(zipped, path)
    with opener() as stream:
        foreign.reject_foreign_bytes(stream.read(foreign.HEAD_BYTES), str(path))
    return delimited_table(str(path), opener, recognise, dialect.encoding)
