"""The hash by which a file is known again."""

import hashlib
from pathlib import Path


def sha256(*paths: Path) -> str:
    """Of the files' bytes, one file after another."""
    digest = hashlib.sha256()
    for path in paths:
        with path.open("rb") as file:
            hashlib.file_digest(file, lambda: digest)
    return digest.hexdigest()
