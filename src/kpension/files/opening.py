"""The one door for every table that the product reads."""

import hashlib
import os
from pathlib import Path

from kpension.files.delimited import delimited_table
from kpension.files.errors import unreadable
from kpension.files.parquet import parquet_table
from kpension.files.table import HeaderScore, Table

Source = str | os.PathLike[str]


def open_table(source: Source, score: HeaderScore) -> Table:
    """The format is told by the file's first bytes, so a wrong extension does no harm."""
    path = Path(source)
    try:
        with path.open("rb") as file:
            head = file.read(4)
    except OSError as error:
        raise unreadable(path, error) from None
    if head == b"PAR1":
        return parquet_table(path)
    return delimited_table(str(path), lambda: path.open("rb"), score)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
