"""Writing a set of files so that each appears whole or not at all."""

import errno
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from kpension.files.errors import InputError
from kpension.files.formats.parquet import FORMAT_VERSION, FORMAT_VERSION_KEY

if TYPE_CHECKING:
    import pandas as pd

_STAGING_PREFIX = ".unfinished-"
_FORMULA = re.compile(r"[\t\r]|\s*(?![+-]?[\d.]+$)[-+=@\uff1d\uff0b\uff0d\uff20]")
_NO_ROOM = (errno.ENOSPC, errno.EFBIG)


@contextmanager
def staged(folder: Path, outdated: Sequence[str] = ()) -> Iterator[Path]:
    """A place to write files that move into `folder` together, once all of them are complete.

    The `outdated` files, which belong to the result being replaced, are then removed.
    """
    created = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=_STAGING_PREFIX, dir=folder))
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"{folder}: cannot write into this folder: {error.strerror}") from None
    try:
        yield staging
        _publish(staging, folder, outdated)
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        raise OSError(f"{folder}: {os.strerror(error.errno)}; earlier files are kept") from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
        for path in created:
            with suppress(OSError):
                path.rmdir()


def files_under(folder: Path) -> list[str]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in files)


def _publish(staging: Path, folder: Path, outdated: Sequence[str]) -> None:
    names = files_under(staging)
    outdated = [name for name in outdated if name not in names]
    for file in (staging / name for name in names):
        # Some disks report that they are full only now.
        with file.open("r+b") as written:
            os.fsync(written.fileno())
    # Windows locks a file that Excel has open; find that out before anything is replaced.
    for target in (folder / name for name in (*outdated, *names)):
        try:
            target.parent.mkdir(exist_ok=True)
            if target.exists():
                target.open("r+b").close()
        except OSError as error:
            raise InputError(
                f"{target}: cannot be replaced ({error.strerror}); close it if it is open"
            ) from None
    # First, since on Windows an outdated name can differ from a new one in case alone.
    for name in outdated:
        (folder / name).unlink(missing_ok=True)
    for name in names:
        (staging / name).replace(folder / name)


def write_csv(frame: "pd.DataFrame", path: Path) -> None:
    frame = frame.rename(columns=_inert)
    for at, kind in enumerate(frame.dtypes):
        if kind.kind == "O":
            column = frame.iloc[:, at]
            if risky := {cell: _inert(cell) for cell in column.unique() if _is_formula(cell)}:
                frame.isetitem(at, column.replace(risky).to_numpy())
    text = frame.to_csv(index=False, lineterminator="\n")
    # Without the byte-order mark, Excel garbles Korean.
    path.write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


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
