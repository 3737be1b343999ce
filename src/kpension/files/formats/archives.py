"""Text inside gzip and zip files, unpacked as it is read."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from lzma import LZMAError
from pathlib import Path, PurePosixPath
from typing import IO

from kpension.files import limits
from kpension.files.causes import library_cause
from kpension.files.errors import InputError, excerpt
from kpension.files.formats.lines import Readable
from kpension.files.messages import message

# RuntimeError is what zipfile raises for a password or an unknown method, and it lets OSError and
# ValueError through for a wrong offset or name.
DAMAGE = (EOFError, LZMAError, OSError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")


@dataclass
class _Metered:
    """A gzip file does not reliably state its unpacked size, so it is checked on the way."""

    unpacked: gzip.GzipFile
    packed: IO[bytes]
    name: str

    def read(self, size: int, /) -> bytes:
        data = self.unpacked.read(size)
        limits.check_unpacked(self.unpacked.tell(), self.packed.tell(), self.name)
        return data


@contextmanager
def gzipped(path: Path) -> Iterator[Readable]:
    with _naming_damage(path), path.open("rb") as file, gzip.GzipFile(fileobj=file) as unpacked:
        yield _Metered(unpacked, file, str(path))


@contextmanager
def zipped(path: Path) -> Iterator[Readable]:
    members = zip_members(path)
    texts = [member for member in members if member.filename.lower().endswith(_TEXT_SUFFIXES)]
    tables = [member for member in texts if not member.filename.lower().endswith(".txt")] or texts
    if len(tables) != 1 or any(text.file_size > tables[0].file_size for text in texts):
        raise InputError(
            message(
                "{path}: a zip file must hold one .csv, .tsv or .txt table, and this has "
                "{count}; unpack it and give the file that you mean",
                path=path,
                count=len(texts),
            )
        )
    limits.check_unpacked(tables[0].file_size, tables[0].compress_size, str(path))
    with _naming_damage(path), zipfile.ZipFile(path) as archive, archive.open(tables[0]) as stream:
        yield stream


def zip_members(path: Path) -> list[zipfile.ZipInfo]:
    with _naming_damage(path), zipfile.ZipFile(path) as archive:
        members = archive.infolist()
    return [m for m in members if not PurePosixPath(m.filename).name.startswith("._")]


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except DAMAGE as error:
        cause = excerpt(library_cause(error))
        raise InputError(
            message("{path}: cannot be unpacked: {cause}", path=path, cause=cause)
        ) from None
