"""The one guard that keeps a command from writing over its own input.

Readers report each path that they open, and a command reports the names that it may write. A clash
is refused as soon as both are known, which is before the work. Outside `guarding`, nothing is kept.
"""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from kpension.files.errors import InputError
from kpension.files.messages import message


@dataclass
class _Paths:
    inputs: set[Path] = field(default_factory=set)
    outputs: set[Path] = field(default_factory=set)


_guarded: ContextVar[_Paths] = ContextVar("guarded")


@contextmanager
def guarding() -> Iterator[None]:
    token = _guarded.set(_Paths())
    try:
        yield
    finally:
        _guarded.reset(token)


def note_inputs(paths: Iterable[Path]) -> None:
    known = _guarded.get(_Paths())
    new = set(paths) - known.inputs
    _refuse_clashes(new, known.outputs)
    known.inputs |= new


def note_outputs(paths: Iterable[Path]) -> None:
    known = _guarded.get(_Paths())
    new = set(paths) - known.outputs
    _refuse_clashes(known.inputs, new)
    known.outputs |= new


def is_input(path: Path) -> bool:
    return any(_are_one_file(source, path) for source in _guarded.get(_Paths()).inputs)


def _refuse_clashes(inputs: set[Path], outputs: set[Path]) -> None:
    for source in sorted(inputs):
        for output in sorted(outputs):
            if _are_one_file(source, output):
                raise InputError(
                    message(
                        "{source}: this input is also the output {output}, so it would be lost; "
                        "choose another folder with --out",
                        source=source,
                        output=output,
                    )
                )
            if output.suffix == ".parquet" and _is_inside(output, source):
                raise InputError(
                    message(
                        "{source}: the output {output} would become part of this input; "
                        "choose another folder with --out",
                        source=source,
                        output=output,
                    )
                )


def _are_one_file(source: Path, output: Path) -> bool:
    """Through links, and whatever the letter case, since Windows and macOS ignore it."""
    if _have_one_identity(source, output):
        return True
    same_name = _folded(source.name) == _folded(output.name)
    return same_name and source.exists() and _have_one_identity(source.parent, output.parent)


def _is_inside(output: Path, folder: Path) -> bool:
    parents = (output.parent.resolve() / output.name).parents
    return folder.is_dir() and any(_have_one_identity(folder, parent) for parent in parents)


def _have_one_identity(first: Path, second: Path) -> bool:
    try:
        # Some network drives number every file 0.
        if first.stat().st_ino == 0:
            return first.resolve() == second.resolve()
        return first.samefile(second)
    except OSError:
        return False


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
