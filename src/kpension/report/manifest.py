"""manifest.json: all that is needed to make a folder's files again."""

import json
import math
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields, is_dataclass
from importlib.metadata import version
from pathlib import Path

from kpension.files.opening import sha256
from kpension.law.formulas import formula_name
from kpension.law.schedule import Schedule
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance
from kpension.scenario.scenario import Scenario

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
_PACKAGES = ("kpension", "numpy", "scipy", "pandas", "pyarrow")


def write_manifest(
    folder: Path,
    command: str,
    provenance: Provenance,
    scenarios: Sequence[Scenario],
    options: Mapping[str, object],
) -> None:
    """Write it last, since it lists the other files. It holds no time, so reruns are identical."""
    data = asdict(provenance)
    manifest = {
        "format_version": FORMAT_VERSION,
        "command": command,
        "options": options,
        "versions": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        "data": {
            "data_origin": provenance.origin,
            **({"note": SYNTHETIC_NOTE} if provenance.synthetic else {}),
            **{key: data[key] for key in ("source", "sha256", "seed", "rows_read", "reading")},
        },
        "set_aside": [entry._asdict() for entry in provenance.set_aside],
        "notices": provenance.notices,
        "scenarios": [_plain(scenario) for scenario in scenarios],
        "files": {path.name: sha256(path) for path in sorted(folder.iterdir())},
    }
    text = json.dumps(manifest, indent=2, allow_nan=False)
    (folder / MANIFEST).write_bytes(f"{text}\n".encode())


def listed_files(folder: Path) -> list[str]:
    return list(json.loads((folder / MANIFEST).read_bytes())["files"])


def _plain(value: object) -> object:
    if isinstance(value, Schedule):
        return {str(year): "inf" if math.isinf(step) else step for year, step in value.steps}
    if is_dataclass(value):
        return {
            field.name: _plain(getattr(value, field.name))
            for field in fields(value)
            if field.compare
        }
    return formula_name(value) if callable(value) else value
