"""The result that an earlier command left in a folder, as its manifest lists it."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from kpension.files.hashes import sha256

MANIFEST = "manifest.json"
# A manifest cannot name a file outside its folder.
_RESULT_NAME = re.compile(r"(tables/|charts/)?[\w-]+\.\w+")


@dataclass(frozen=True)
class EarlierResult:
    """`command` is empty where the folder has no manifest of ours."""

    folder: Path
    command: str = ""
    hashes: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def in_folder(cls, folder: Path) -> Self:
        try:
            manifest = json.loads((folder / MANIFEST).read_bytes())
            command, listed = str(manifest["command"]), dict(manifest["files"])
            is_ours = "kpension" in manifest["versions"]
        except (OSError, LookupError, TypeError, ValueError, RecursionError):
            return cls(folder)
        hashes = {name: listed[name] for name in listed if _RESULT_NAME.fullmatch(str(name))}
        return cls(folder, command, hashes) if is_ours else cls(folder)

    def is_as_written(self, name: str) -> bool:
        """Whether this file is one that we wrote, and that nobody has changed since."""
        if name == MANIFEST:
            return bool(self.command)
        path = self.folder / name
        return name in self.hashes and path.is_file() and sha256(path) == self.hashes[name]
