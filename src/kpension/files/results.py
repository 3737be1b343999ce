"""Replacing the result in a folder, without losing anything that is not ours.

A folder holds one result. A new one removes each file that the earlier manifest lists, whichever
command wrote it, unless the file has been changed or is an input. A file that is in the way, and
that we cannot vouch for, is renamed.
"""

import filecmp
import logging
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from kpension.files.earlier import MANIFEST, EarlierResult
from kpension.files.guard import is_input, note_outputs
from kpension.files.messages import message
from kpension.files.signals import uninterrupted
from kpension.files.staging import (
    STAGING_PREFIX,
    Move,
    check_replaceable,
    files_under,
    flush_to_disk,
    move_all_or_none,
    remove_if_empty,
    staging_in,
)

_REPLACED_PREFIX = ".replaced-"

_log = logging.getLogger("kpension")


def claim(folder: Path, command: str, names: Iterable[str]) -> None:
    """Refuses, before any work, a folder where `command` could not write these files safely."""
    earlier = EarlierResult.in_folder(folder)
    written_before = earlier.hashes if earlier.command == command else ()
    note_outputs(folder / name for name in (MANIFEST, *names, *written_before))
    with staging_in(folder):
        listed = (folder / name for name in (MANIFEST, *earlier.hashes))
        check_replaceable(path for path in listed if not is_input(path))
    for prefix in (STAGING_PREFIX, _REPLACED_PREFIX):
        for leftover in sorted(folder.glob(f"{prefix}*")):
            _log.warning(
                message(
                    "{leftover} is from a command that was killed, or is still running. "
                    "It may list people, so remove it if it is not needed.",
                    leftover=leftover,
                )
            )


@contextmanager
def new_result(folder: Path) -> Iterator[Path]:
    """Where to write the files that then replace the folder's result, all together."""
    with staging_in(folder) as staging:
        yield staging
        _publish(staging, folder)


def _publish(staging: Path, folder: Path) -> None:
    # The old manifest leaves first and the new one comes last, so neither describes a mixture.
    new_names = sorted(files_under(staging), key=lambda name: name == MANIFEST)
    note_outputs(folder / name for name in new_names)
    flush_to_disk(staging / name for name in new_names)

    # Apart from the staging folder, so that the earlier files outlive a move that cannot be undone.
    replaced = folder / staging.name.replace(STAGING_PREFIX, _REPLACED_PREFIX)
    departures, notices = _departures(folder, staging, replaced)
    arrivals = [Move(staging / name, folder / name) for name in new_names]
    check_replaceable(move.source for move in departures)
    with uninterrupted():
        try:
            move_all_or_none([*departures, *arrivals])
        except BaseException:
            if not files_under(replaced):
                shutil.rmtree(replaced, ignore_errors=True)
            raise
        shutil.rmtree(replaced, ignore_errors=True)
        remove_if_empty({move.source.parent for move in departures} - {folder})
        for notice in notices:
            _log.warning(notice)


def _departures(folder: Path, staging: Path, replaced: Path) -> tuple[list[Move], list[str]]:
    """Where each old file goes, and a notice of each one that is kept."""
    earlier = EarlierResult.in_folder(folder)
    new_names = files_under(staging)
    outdated_names = [name for name in earlier.hashes if name not in new_names]
    moves: list[Move] = []
    notices: list[str] = []
    for name in sorted([*outdated_names, *new_names], key=lambda name: name != MANIFEST):
        path = folder / name
        if not os.path.lexists(path) or _is_leaving(path, moves):
            continue
        if is_input(path):
            notices.append(
                message(
                    "{path} is from the earlier result. It stays, because it is an input.",
                    path=path,
                )
            )
        elif earlier.is_as_written(name) or _have_same_bytes(path, staging / name):
            moves.append(Move(path, replaced / name))
        elif name in new_names:
            kept = _free_name(path)
            moves.append(Move(path, kept))
            notices.append(
                message(
                    "{path} was not as kpension wrote it, so it is kept as {kept}.",
                    path=path,
                    kept=kept.name,
                )
            )
        else:
            notices.append(
                message(
                    "{path} is from the earlier result. It stays, because it was changed.",
                    path=path,
                )
            )
    return moves, notices


def _is_leaving(path: Path, moves: list[Move]) -> bool:
    """On Windows, an outdated name and a new one that differ only in case are one file."""
    namesakes = [move.source for move in moves if str(move.source).lower() == str(path).lower()]
    return any(os.path.samestat(path.lstat(), other.lstat()) for other in namesakes)


def _have_same_bytes(old: Path, new: Path) -> bool:
    return old.is_file() and new.is_file() and filecmp.cmp(old, new, shallow=False)


def _free_name(path: Path) -> Path:
    candidates = (path.with_name(f"{path.stem}.kept-{number}{path.suffix}") for number in count(1))
    return next(candidate for candidate in candidates if not os.path.lexists(candidate))
