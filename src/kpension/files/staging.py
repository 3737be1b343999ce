"""Writing files so that they appear together, or not at all."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from kpension.files.causes import system_cause
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.signals import uninterrupted
from kpension.files.temporary import shared_folder

STAGING_PREFIX = ".unfinished-"
_NO_ROOM = (errno.ENOSPC, errno.EFBIG)


class Move(NamedTuple):
    source: Path
    target: Path


@contextmanager
def staging_in(folder: Path) -> Iterator[Path]:
    """A hidden folder inside `folder`, and so on the same disk. It is removed afterwards."""
    created = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    staging = None
    try:
        with uninterrupted():
            staging = _new_staging(folder)
        yield staging
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        cause = system_cause(OSError(error.errno, os.strerror(error.errno)))
        raise OSError(
            message("{folder}: {cause}; earlier files are kept", folder=folder, cause=cause)
        ) from None
    finally:
        with uninterrupted():
            if staging:
                shutil.rmtree(staging, ignore_errors=True)
            remove_if_empty(created)


def _new_staging(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return shared_folder(folder, STAGING_PREFIX)
    except OSError as error:
        if error.errno in _NO_ROOM:
            raise
        raise InputError(
            message(
                "{folder}: cannot write into this folder: {cause}",
                folder=folder,
                cause=system_cause(error),
            )
        ) from None


@contextmanager
def staged_file(path: Path) -> Iterator[Path]:
    """Where to write one file, which takes the place of `path` once it is complete."""
    check_replaceable([path])
    with staging_in(path.parent) as staging:
        yield staging / path.name
        flush_to_disk([staging / path.name])
        (staging / path.name).replace(path)


def files_under(folder: Path) -> list[str]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in files)


def flush_to_disk(paths: Iterable[Path]) -> None:
    """Some disks report that they are full only now."""
    for path in paths:
        with path.open("r+b") as written:
            os.fsync(written.fileno())


def check_replaceable(paths: Iterable[Path]) -> None:
    """Windows locks a file that Excel has open."""
    for path in paths:
        try:
            path.open("r+b").close()
        except FileNotFoundError:
            continue
        except OSError as error:
            raise InputError(
                message(
                    "{path}: cannot be replaced ({cause}); close it if it is open",
                    path=path,
                    cause=system_cause(error),
                )
            ) from None


def move_all_or_none(moves: Sequence[Move]) -> None:
    """No target may exist when its turn comes. After a failure, the moves are undone."""
    begun: list[Move] = []
    try:
        for move in moves:
            move.target.parent.mkdir(parents=True, exist_ok=True)
            begun.append(move)
            move.source.replace(move.target)
    except BaseException:
        for move in reversed(begun):
            if not os.path.lexists(move.source):
                shutil.move(move.target, move.source)
        raise


def remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
