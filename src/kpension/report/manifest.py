"""manifest.json: all that is needed to make a folder's files again."""

import json
import math
import platform
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields, is_dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from kpension.files.earlier import MANIFEST
from kpension.files.errors import masked
from kpension.files.hashes import sha256
from kpension.files.staging import files_under
from kpension.fund.calibrated import calibrated
from kpension.law.national.formulas import formula_name
from kpension.law.schedule import Schedule
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.keys import KEYS
from kpension.scenario.scenario import Scenario

FORMAT_VERSION = 1
_PACKAGES = (
    "kpension",
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "statsmodels",
    "matplotlib",
    "openpyxl",
    "jinja2",
    "fonttools",
)


def write_manifest(
    folder: Path,
    command: str,
    provenance: Provenance | None,
    scenarios: Sequence[Scenario],
    options: Mapping[str, object],
    inputs: Sequence[Path] = (),
) -> None:
    """Write it last, since it lists the other files. It holds no time, so reruns are identical."""
    manifest = {
        "format_version": FORMAT_VERSION,
        "command": command,
        "options": _plain(options),
        "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        **(_people(provenance) if provenance else {}),
        "inputs": [
            {"name": masked(path.name), "sha256": sha256(path)}
            for path in dict.fromkeys([*inputs, *(f for s in scenarios for f in _files_behind(s))])
        ],
        "scenarios": [_scenario(scenario) for scenario in scenarios],
        "calibrated": {s.fund.inputs: calibrated(s.fund.inputs) for s in scenarios if s.fund.model},
        "files": {name: sha256(folder / name) for name in files_under(folder)},
    }
    text = json.dumps(manifest, indent=2, allow_nan=False)
    (folder / MANIFEST).write_bytes(f"{text}\n".encode())


def _people(provenance: Provenance) -> dict[str, object]:
    facts = asdict(provenance)
    return {
        "data": {
            "data_origin": provenance.origin,
            **({"note": SYNTHETIC_NOTE} if provenance.synthetic else {}),
            **{key: facts[key] for key in ("source", "sha256", "seed", "rows_read", "reading")},
        },
        "set_aside": [entry._asdict() for entry in provenance.set_aside],
        "notices": provenance.notices,
    }


def _scenario(scenario: Scenario) -> dict[str, object]:
    """Its settings, under the tables and the keys of a scenario file."""
    settings = _fields(scenario)
    del settings["scheme"]
    if isinstance(scenario.scheme, CivilService):
        keys = [name for name, key in KEYS.items() if key.table == "civil_service"]
        own = {key: _plain(scenario.setting(key)) for key in keys}
        return settings | {"law": _plain(scenario.scheme.law.schedules), "civil_service": own}
    law = _fields(scenario.law)
    rules = law.pop("schedules")
    return settings | {"law": law | rules, "members": _plain(scenario.members)}


def _fields(record: Any) -> dict[str, Any]:
    return {
        field.name: _plain(getattr(record, field.name)) for field in fields(record) if field.compare
    }


def _files_behind(scenario: Scenario | None) -> Iterator[Path]:
    while scenario:
        if scenario.file:
            yield scenario.file
        scenario = scenario.parent


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, Schedule):
        return _plain(dict(value.steps))
    if is_dataclass(value):
        return _fields(value)
    return formula_name(value) if callable(value) else value
