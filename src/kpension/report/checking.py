"""How a report that was built again differs from the one on disk."""

import json
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

from kpension.files.earlier import MANIFEST, EarlierResult
from kpension.files.staging import files_under

_SHOWN_CHARACTERS = 100


def differences(stored: Path, rebuilt: Path) -> Iterator[str]:
    names = files_under(rebuilt)
    for name in names:
        if not (stored / name).is_file():
            yield f"{name}: missing"
        elif (old := (stored / name).read_bytes()) != (new := (rebuilt / name).read_bytes()):
            yield from (f"{name}: {detail}" for detail in _details(name, old, new) or ["differs"])
    for name in EarlierResult.in_folder(stored).hashes:
        if name not in names:
            yield f"{name}: no longer made"


def _details(name: str, old: bytes, new: bytes) -> list[str]:
    if name == MANIFEST:
        try:
            return list(
                _changed_keys(json.loads(old) | {"files": 0}, json.loads(new) | {"files": 0}, "")
            )
        except (TypeError, ValueError):
            return []
    if not name.endswith(".csv"):
        return []
    pairs = zip_longest(*(text.decode("utf-8-sig", "replace").splitlines() for text in (old, new)))
    changed = [(line, was, now) for line, (was, now) in enumerate(pairs, 1) if was != now]
    for line, was, now in changed[:1]:
        cells = zip_longest((was or "").split(","), (now or "").split(","))
        first = next((pair for pair in cells if pair[0] != pair[1]), (was, now))
        return [f"{len(changed):,} of its lines differ; line {line} {_change(*first)}"]
    return []


def _changed_keys(old: Any, new: Any, place: str) -> Iterator[str]:
    if isinstance(old, list) and isinstance(new, list):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _changed_keys(old.get(key), new.get(key), f"{place}.{key}")
    elif old != new:
        yield f"{place[1:]} {_change(old, new)}"


def _change(old: object, new: object) -> str:
    was, now = ("nothing" if v is None else repr(v)[:_SHOWN_CHARACTERS] for v in (old, new))
    return f"had {was}, and now has {now}"
