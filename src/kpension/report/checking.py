"""How a report that was built again differs from the one on disk, in a few lines."""

import csv
import io
import json
import math
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from kpension.files.earlier import MANIFEST, EarlierResult
from kpension.files.messages import joined, message
from kpension.files.staging import files_under

_SHOWN_CHARACTERS = 100
_SHOWN_SETTINGS = 8
_SHOWN_FILES = 3
# Sums taken in another order agree to this share of their size.
_ROUNDING = 1e-9


class Difference(NamedTuple):
    """Files of one subfolder that differ in one `kind` of way can share a line."""

    file: str
    kind: str
    words: str


class ChangedCell(NamedTuple):
    line: int
    was: str | None
    now: str | None


class ChangedSetting(NamedTuple):
    """`is_shared` is false for a scenario's setting that one of the two manifests does not know."""

    place: str
    was: object
    now: object
    is_shared: bool = True


def differences(stored: Path, rebuilt: Path) -> Iterator[str]:
    """Nothing, if every file has the same bytes."""
    groups: dict[tuple[str, str], list[Difference]] = {}
    for difference in _of_folder(stored, rebuilt):
        subfolder = difference.file.rpartition("/")[0]
        groups.setdefault((subfolder or difference.file, difference.kind), []).append(difference)
    for (place, _), group in groups.items():
        lines = [joined(": ", [difference.file, difference.words]) for difference in group]
        if place != MANIFEST and len(lines) > _SHOWN_FILES:
            yield message(
                "{first} (and likewise {count} more files in {place}/)",
                first=lines[0],
                count=len(lines) - 1,
                place=place,
            )
        else:
            yield from lines


def _of_folder(stored: Path, rebuilt: Path) -> Iterator[Difference]:
    names = files_under(rebuilt)
    for name in names:
        if not (stored / name).is_file():
            yield Difference(name, "missing", message("missing"))
            continue
        old = (stored / name).read_bytes()
        new = (rebuilt / name).read_bytes()
        if old != new:
            yield from _of_file(name, old, new) or [Difference(name, "bytes", message("differs"))]
    for name in EarlierResult.in_folder(stored).hashes:
        if name not in names:
            yield Difference(name, "outdated", message("no longer made"))


def _of_file(name: str, old: bytes, new: bytes) -> list[Difference]:
    """Empty where no more can be said than that it differs, as of an image or a damaged file."""
    try:
        if name == MANIFEST:
            return [Difference(name, "settings", words) for words in _of_manifest(old, new)]
        return list(_of_table(name, old, new)) if name.endswith(".csv") else []
    except (TypeError, ValueError, RecursionError, csv.Error):
        return []


def _of_table(name: str, old: bytes, new: bytes) -> Iterator[Difference]:
    """Cells are matched by their column's name, so that a new column moves no other."""
    old_columns, *old_rows = _rows(old)
    new_columns, *new_rows = _rows(new)
    if gained := [column for column in new_columns if column not in old_columns]:
        yield Difference(name, "gained", message("now also has {columns}", columns=_some(gained)))
    if lost := [column for column in old_columns if column not in new_columns]:
        yield Difference(name, "lost", message("no longer has {columns}", columns=_some(lost)))

    changed: list[ChangedCell] = []
    for line, (old_row, new_row) in enumerate(zip_longest(old_rows, new_rows, fillvalue=()), 2):
        old_cells = dict(zip(old_columns, old_row, strict=False))
        new_cells = dict(zip(new_columns, new_row, strict=False))
        for column in new_columns:
            cell = ChangedCell(line, old_cells.get(column), new_cells.get(column))
            if column not in gained and cell.was != cell.now:
                changed.append(cell)

    if beyond_rounding := [cell for cell in changed if not _is_rounding(cell)]:
        lines = len({cell.line for cell in beyond_rounding})
        first = beyond_rounding[0]
        example = _change(message("line {number}", number=first.line), first.was, first.now)
        words = message("{lines:,} of its lines differ; {example}", lines=lines, example=example)
        yield Difference(name, "cells", words)
    elif changed:
        yield Difference(name, "rounding", message("differs only in rounding"))


def _rows(table: bytes) -> list[list[str]]:
    return list(csv.reader(io.StringIO(table.decode("utf-8-sig", "replace"), newline="")))


def _is_rounding(cell: ChangedCell) -> bool:
    try:
        return math.isclose(float(cell.was or ""), float(cell.now or ""), rel_tol=_ROUNDING)
    except ValueError:
        return False


def _of_manifest(old: bytes, new: bytes) -> Iterator[str]:
    # Each file whose hash differs has a line of its own.
    without_hashes = [json.loads(text) | {"files": None} for text in (old, new)]
    settings = list(_changed_settings(*without_hashes))
    shared = [setting for setting in settings if setting.is_shared]
    for setting in shared[:_SHOWN_SETTINGS]:
        yield _change(setting.place, setting.was, setting.now)
    if len(shared) > _SHOWN_SETTINGS:
        yield message("{count:,} more of its entries differ", count=len(shared) - _SHOWN_SETTINGS)
    if len(shared) < len(settings):
        yield message(
            "the two builds list different settings of a scenario; those in both are compared"
        )


def _changed_settings(old: Any, new: Any, place: str = "") -> Iterator[ChangedSetting]:
    if isinstance(old, list) and isinstance(new, list):
        old = {str(position): entry for position, entry in enumerate(old)}
        new = {str(position): entry for position, entry in enumerate(new)}
    elif _is_dated(old) and _is_dated(new):
        # The first date stands for the whole path.
        dates = sorted(date for date in old | new if old.get(date) != new.get(date))
        for date in dates[:1]:
            yield ChangedSetting(f"{place}.{date}", old.get(date), new.get(date))
        return
    if not (isinstance(old, dict) and isinstance(new, dict)):
        if old != new:
            yield ChangedSetting(place, old, new)
        return
    for key in old | new:
        inner_place = f"{place}.{key}".removeprefix(".")
        is_a_setting = place.startswith("scenarios.") and not key.isdecimal()
        if is_a_setting and not (key in old and key in new):
            yield ChangedSetting(inner_place, old.get(key), new.get(key), is_shared=False)
        else:
            yield from _changed_settings(old.get(key), new.get(key), inner_place)


def _is_dated(entry: object) -> bool:
    return isinstance(entry, dict) and all(key.isdecimal() for key in entry)


def _some(columns: list[str]) -> str:
    names = ", ".join(columns)
    shown = names if len(names) <= _SHOWN_CHARACTERS else f"{names[:_SHOWN_CHARACTERS]}..."
    if len(columns) == 1:
        return message("the column {name}", name=shown)
    return message("{count} columns: {names}", count=len(columns), names=shown)


def _change(place: str, old: object, new: object) -> str:
    return message(
        "{place} had {old}, and now has {new}", place=place, old=_shown(old), new=_shown(new)
    )


def _shown(value: object) -> str:
    return message("nothing") if value is None else repr(value)[:_SHOWN_CHARACTERS]
