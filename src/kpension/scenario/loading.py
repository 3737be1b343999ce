"""Built-in scenarios and scenario files."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from kpension.files.errors import InputError, nearest
from kpension.files.settings import (
    read_toml,
    reject_newer_format,
    reject_unknown_keys,
    to_record,
)
from kpension.scenario.bases import BASES, load_base
from kpension.scenario.keys import KEYS, TABLES
from kpension.scenario.languages import Bilingual
from kpension.scenario.longevity import LIFE_TABLES
from kpension.scenario.scenario import Scenario, reformed

FORMAT_VERSION = 1
REFORMS = Path(__file__).parent / "reforms"


class ReformFile(msgspec.Struct):
    base: str
    name: str | None = None
    label: str | Bilingual | None = None
    description: str = ""
    format_version: int = FORMAT_VERSION
    law: dict[str, Any] = {}
    economy: dict[str, Any] = {}
    mortality: dict[str, Any] = {}
    members: dict[str, Any] = {}


def load_scenario(name_or_path: str | os.PathLike[str]) -> Scenario:
    """A built-in scenario by its name, such as "choi2021", or a scenario file by its path."""
    return _load(name_or_path, ())


def scenario_named_in(file: Path, key: str, reference: str) -> Scenario:
    """One that another file names. A path is relative to that file."""
    return _load(reference, (file,), key)


def built_in() -> dict[str, Path]:
    """Each built-in scenario's file, by name. Bases come first."""
    return {
        path.stem: path for folder in (BASES, REFORMS) for path in sorted(folder.glob("*.toml"))
    }


def _load(
    reference: str | os.PathLike[str], wanted_by: tuple[Path, ...], key: str = "base"
) -> Scenario:
    builtin = built_in()
    if isinstance(reference, str) and reference in builtin:
        path = builtin[reference]
        return load_base(reference) if path.parent == BASES else _load_reform(path, wanted_by)
    path = wanted_by[-1].parent / reference if wanted_by else Path(reference)
    place = f"{wanted_by[-1]}, {key}: " if wanted_by else ""
    if not path.is_file():
        hint = f"; the nearest built-in name is '{nearest(path.stem, sorted(builtin))}'"
        raise InputError(f"{place}'{reference}' is neither a built-in scenario nor a file{hint}")
    if any(path.samefile(earlier) for earlier in wanted_by):
        raise InputError(f"{place}'{reference}' leads back to this file")
    return _load_reform(path, wanted_by)


def _load_reform(path: Path, wanted_by: tuple[Path, ...]) -> Scenario:
    content = read_toml(path)
    reject_newer_format(content, FORMAT_VERSION, str(path))
    _reject_misplaced_keys(content, None, path)
    file = to_record(content, ReformFile, str(path))
    changes: dict[str, Any] = {}
    for table in TABLES:
        _reject_misplaced_keys(getattr(file, table), table, path)
        reject_unknown_keys(getattr(file, table), KEYS, f"{path}, [{table}]")
        changes |= getattr(file, table)
    base = _load(file.base, (*wanted_by, path))
    name = path.stem if file.name is None else file.name
    if isinstance(own := changes.get("life_table"), str) and own not in LIFE_TABLES:
        if not (path.parent / own).is_file():
            raise InputError(f"{path}, life_table: '{own}' is not 'study', 'forecast' or a file")
        changes["life_table"] = path.parent / own
    reform = reformed(base, name, file.description, changes, str(path))
    return replace(reform, label=file.label, file=None if path.parent == REFORMS else path)


def _reject_misplaced_keys(content: dict[str, Any], table: str | None, path: Path) -> None:
    for key in content:
        if key in KEYS and KEYS[key].table != table:
            raise InputError(f"{path}, {key}: this key belongs under [{KEYS[key].table}]")
        if table and key in ReformFile.__struct_fields__:
            raise InputError(f"{path}, [{table}]: '{key}' belongs at the top, above [{table}]")
