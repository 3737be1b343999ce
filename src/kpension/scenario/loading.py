"""Built-in scenarios and scenario files."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from kpension.files.arguments import checked
from kpension.files.errors import InputError, nearest, unreadable
from kpension.files.settings import (
    path_beside,
    read_toml,
    reject_newer_format,
    reject_unknown_keys,
    to_record,
)
from kpension.scenario.bases import load_base
from kpension.scenario.catalogue import base_names, built_in, reform_named
from kpension.scenario.civil_service import SCHEME_MORTALITY
from kpension.scenario.civil_tables import KINDS
from kpension.scenario.keys import KEYS, TABLES
from kpension.scenario.languages import Bilingual
from kpension.scenario.longevity import LIFE_TABLES
from kpension.scenario.own_population import VARIANTS, beside
from kpension.scenario.scenario import Scenario, reformed

FORMAT_VERSION = 1
_LONGEST_PATH = 260
_LONGEST_CHAIN = 50
# The keys that take a path, and the words that each takes instead.
_PATH_KEYS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(KINDS, ()),
    "life_table": LIFE_TABLES,
    "population": VARIANTS,
    "scheme_mortality": SCHEME_MORTALITY,
}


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
    fund: dict[str, Any] = {}
    civil_service: dict[str, Any] = {}


@checked
def load_scenario(name_or_path: str | os.PathLike[str]) -> Scenario:
    """A built-in scenario by its name, such as "current", or a scenario file by its path.

    Built-in reforms of one base can be joined, as in "age_68+automatic_adjustment".
    """
    return _load(name_or_path, ())


def scenarios_together(
    references: list[str], file: Path | None = None, study: str | None = None
) -> list[Scenario]:
    """A name that two studies use is that of the first scenario's. Paths are relative to `file`."""
    scenarios: list[Scenario] = []
    for reference in references:
        scenarios.append(scenario_beside(reference, scenarios, study, file))
    return scenarios


def scenario_beside(
    reference: str | os.PathLike[str],
    earlier: list[Scenario],
    study: str | None = None,
    file: Path | None = None,
) -> Scenario:
    """One of `scenarios_together`, after the `earlier` ones. `study` serves if there are none."""
    return _load(
        reference, (file,) if file else (), "scenarios", earlier[0].base if earlier else study
    )


def _load(
    reference: str | os.PathLike[str],
    wanted_by: tuple[Path, ...],
    key: str = "base",
    study: str | None = None,
) -> Scenario:
    if isinstance(reference, str):
        if reference in base_names():
            return load_base(reference)
        if all(parts := [reform_named(name, study) for name in reference.split("+")]):
            return _joined(reference, [part for part in parts if part])
    path, place = Path(reference), ""
    if wanted_by:
        path = path_beside(wanted_by[-1], str(reference), f"{wanted_by[-1]}, {key}")
        place = f"{wanted_by[-1]}, {key}: "
    if len(wanted_by) > _LONGEST_CHAIN:
        raise InputError(f"{place}files build on each other beyond the limit of {_LONGEST_CHAIN}")
    if not _is_file(path):
        shown = f"'{str(reference)[:_LONGEST_PATH]}'"
        hint = f"; the nearest built-in name is '{nearest(path.stem, sorted(built_in()))}'"
        raise InputError(f"{place}{shown} is neither a built-in scenario nor a file{hint}")
    if any(path.samefile(earlier) for earlier in wanted_by):
        raise InputError(f"{place}'{reference}' leads back to this file")
    file, changes = _parsed(read_toml(path), path)
    base = _load(file.base, (*wanted_by, path))
    reform = reformed(
        base, path.stem if file.name is None else file.name, file.description, changes, str(path)
    )
    return replace(reform, label=file.label, file=path)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError as error:
        raise unreadable(str(path)[:_LONGEST_PATH], error) from None


def _joined(name: str, parts: list[dict[str, Any]]) -> Scenario:
    for base in dict.fromkeys(part["base"] for part in parts):
        own = [reform_named(part["name"], base) or part for part in parts]
        if all(part["base"] == base for part in own):
            break
    else:
        raise InputError(f"'{name}' joins reforms of different bases")
    files, changes = zip(*(_parsed(part, Path(name)) for part in own), strict=True)
    merged = {key: change for some in changes for key, change in some.items()}
    if len(merged) < sum(map(len, changes)):
        raise InputError(f"'{name}' joins reforms that change the same key")
    words = (" + ".join(getattr(file.label, lang) for file in files) for lang in ("en", "ko"))
    description = "; ".join(file.description for file in files)
    reform = reformed(
        _load(base, ()), "+".join(file.name for file in files), description, merged, name
    )
    return replace(reform, label=Bilingual(*words))


def _parsed(content: dict[str, Any], path: Path) -> tuple[ReformFile, dict[str, Any]]:
    reject_newer_format(content, FORMAT_VERSION, str(path))
    _reject_misplaced_keys(content, None, path)
    file = to_record(content, ReformFile, str(path))
    changes: dict[str, Any] = {}
    for table in TABLES:
        _reject_misplaced_keys(getattr(file, table), table, path)
        reject_unknown_keys(getattr(file, table), KEYS, f"{path}, [{table}]")
        changes |= getattr(file, table)
    for key, words in _PATH_KEYS.items():
        if isinstance(own := changes.get(key), str) and own not in words:
            changes[key] = path_beside(path, own, f"{path}, {key}")
            if not _is_file(changes[key]):
                raise InputError(f"{path}, {key}: '{own}' is not {' or '.join([*words, 'a file'])}")
    if isinstance(changes.get("population"), dict):
        changes["population"] = beside(path, changes["population"])
    return file, changes


def _reject_misplaced_keys(content: dict[str, Any], table: str | None, path: Path) -> None:
    for key in content:
        if key in KEYS and KEYS[key].table != table:
            raise InputError(f"{path}, {key}: this key belongs under [{KEYS[key].table}]")
        if table and key in ReformFile.__struct_fields__:
            raise InputError(f"{path}, [{table}]: '{key}' belongs at the top, above [{table}]")
