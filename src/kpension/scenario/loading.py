"""Built-in scenarios and scenario files."""

import logging
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from kpension.files.arguments import checked
from kpension.files.errors import InputError, unreadable
from kpension.files.messages import OR, Message, joined, message
from kpension.files.settings import (
    path_beside,
    read_toml,
    reject_newer_format,
    to_record,
)
from kpension.files.suggestions import advice
from kpension.scenario.bases import load_base
from kpension.scenario.catalogue import base_names, built_in, reform_named
from kpension.scenario.choices import WORDS_INSTEAD_OF_A_TABLE
from kpension.scenario.keys import KEYS, TABLES
from kpension.scenario.languages import LANGUAGES, Bilingual, in_language
from kpension.scenario.own_population import beside
from kpension.scenario.scenario import Scenario, reformed
from kpension.scenario.uses import accepted_keys, check_keys_exist, why_idle

FORMAT_VERSION = 1
_LONGEST_PATH = 260
_LONGEST_CHAIN = 50


class ReformFile(msgspec.Struct):
    """What a scenario file can hold."""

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

    @property
    def changes(self) -> dict[str, Any]:
        """The keys of all its tables."""
        return {key: change for table in TABLES for key, change in getattr(self, table).items()}


@checked
def load_scenario(name_or_path: str | os.PathLike[str]) -> Scenario:
    """Load a built-in scenario, or read a scenario file.

    Args:
        name_or_path: A built-in name such as "current", or the path of a TOML file. The command
            `kpension scenarios` lists the names. You can join reforms of the same base with `+`, as
            in "age_68+automatic_adjustment".

    Returns:
        A `Scenario`.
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
    wanted_by = (file,) if file else ()
    study = earlier[0].base if earlier else study
    return _load(reference, wanted_by, "scenarios", study)


def _load(
    reference: str | os.PathLike[str],
    wanted_by: tuple[Path, ...],
    key: str = "base",
    study: str | None = None,
) -> Scenario:
    """`wanted_by` is the chain of files that led here, and `key` is where the last one names it."""
    if isinstance(reference, str):
        if reference in base_names():
            return load_base(reference)
        parts = [reform_named(name, study) for name in reference.split("+")]
        if all(parts):
            return _joined(reference, [part for part in parts if part])

    path = _path_of(reference, wanted_by, key)
    file = _parsed(read_toml(path), path)
    base = _load(file.base, (*wanted_by, path))
    for table in TABLES:
        check_keys_exist(getattr(file, table), f"{path}, [{table}]", base)
    changes = _with_paths_beside(path, file.changes)
    # Files of format 1 may hold keys that their base has no use for, and they must still open.
    passed_over = [key for key in changes if key not in accepted_keys(base)]
    for idle_key in passed_over:
        logging.getLogger("kpension").warning(
            message("{path}, {cause}.", path=path, cause=why_idle(base, idle_key))
        )
        del changes[idle_key]
    name = path.stem if file.name is None else file.name
    reform = reformed(base, name, file.description, changes, str(path))
    return replace(
        reform, label=file.label, file=path, passed_over=(*base.passed_over, *passed_over)
    )


def _path_of(reference: str | os.PathLike[str], wanted_by: tuple[Path, ...], key: str) -> Path:
    path = Path(reference)
    place = ""
    if wanted_by:
        path = path_beside(wanted_by[-1], str(reference), f"{wanted_by[-1]}, {key}")
        place = f"{wanted_by[-1]}, {key}: "
    if len(wanted_by) > _LONGEST_CHAIN:
        raise InputError(
            message(
                "{place}files build on each other beyond the limit of {longest_chain}",
                place=place,
                longest_chain=_LONGEST_CHAIN,
            )
        )
    if not _is_file(path):
        shown = f"'{str(reference)[:_LONGEST_PATH]}'"
        hint = advice(path.stem, sorted(built_in()), "built-in name", "`kpension scenarios`")
        if _is_file(with_ending := Path(f"{path}.toml")):
            hint = message("there is a file {name}, so write that in full", name=with_ending.name)
        raise InputError(
            message(
                "{place}{shown} is neither a built-in scenario nor a file; {hint}",
                place=place,
                shown=shown,
                hint=hint,
            )
        )
    if any(path.samefile(earlier) for earlier in wanted_by):
        raise InputError(
            message(
                "{place}'{reference}' leads back to this file", place=place, reference=reference
            )
        )
    return path


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError as error:
        raise unreadable(str(path)[:_LONGEST_PATH], error) from None


def _joined(name: str, parts: list[dict[str, Any]]) -> Scenario:
    """One built-in reform, or several that are joined by plus signs."""
    files = [_parsed(part, Path(name)) for part in _on_one_base(name, parts)]
    changes: dict[str, Any] = {}
    for file in files:
        if changes.keys() & file.changes.keys():
            raise InputError(message("'{name}' joins reforms that change the same key", name=name))
        changes |= file.changes
    base = _load(files[0].base, ())
    joined_name = "+".join(file.name or "" for file in files)
    description = "; ".join(file.description for file in files)
    labels = {
        lang: " + ".join(in_language(file.label or "", lang) for file in files)
        for lang in LANGUAGES
    }
    reform = reformed(base, joined_name, Message(description, labels["ko"]), changes, name)
    return replace(reform, label=Bilingual(labels["en"], labels["ko"]))


def _on_one_base(name: str, parts: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Where two studies use one name, the reform that fits the others is meant."""
    for base in dict.fromkeys(part["base"] for part in parts):
        on_this_base = [reform_named(part["name"], base) or part for part in parts]
        if all(part["base"] == base for part in on_this_base):
            return on_this_base
    raise InputError(message("'{name}' joins reforms of different bases", name=name))


def _parsed(content: dict[str, Any], path: Path) -> ReformFile:
    reject_newer_format(content, FORMAT_VERSION, str(path))
    _reject_misplaced_keys(content, None, path)
    file = to_record(content, ReformFile, str(path))
    for table in TABLES:
        _reject_misplaced_keys(getattr(file, table), table, path)
    return file


def _with_paths_beside(path: Path, changes: dict[str, Any]) -> dict[str, Any]:
    """The names of tables are taken from the scenario file's folder."""
    changes = dict(changes)
    for key, words in WORDS_INSTEAD_OF_A_TABLE.items():
        written = changes.get(key)
        if isinstance(written, str) and written not in words:
            changes[key] = path_beside(path, written, f"{path}, {key}")
            if not _is_file(changes[key]):
                expected = joined(OR, [*words, message("a file")])
                raise InputError(
                    message(
                        "{path}, {key}: '{written}' is not {expected}",
                        path=path,
                        key=key,
                        written=written,
                        expected=expected,
                    )
                )
    if isinstance(changes.get("population"), dict):
        changes["population"] = beside(path, changes["population"])
    return changes


def _reject_misplaced_keys(content: dict[str, Any], table: str | None, path: Path) -> None:
    for key in content:
        if key in KEYS and KEYS[key].table != table:
            raise InputError(
                message(
                    "{path}, {key}: this key belongs under [{table}]",
                    path=path,
                    key=key,
                    table=KEYS[key].table,
                )
            )
        if table and key in ReformFile.__struct_fields__:
            raise InputError(
                message(
                    "{path}, [{table}]: '{key}' belongs at the top, above [{table}]",
                    path=path,
                    table=table,
                    key=key,
                )
            )
