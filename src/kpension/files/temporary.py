"""Making a temporary folder.

`tempfile.mkdtemp` is avoided. On Windows it retries for hours in a folder that it cannot write to,
and files made inside it stay unreadable to colleagues after they are moved out.
"""

import secrets
import tempfile
from pathlib import Path


def shared_folder(parent: Path, prefix: str) -> Path:
    """A new folder with the permissions that its parent gives."""
    folder = parent / f"{prefix}{secrets.token_hex(6)}"
    folder.mkdir()
    return folder


def private_folder(parent: Path | None) -> Path:
    """A new folder that only its owner can read, by default among the system's temporary files."""
    folder = Path(parent or tempfile.gettempdir()).absolute() / f"kpension-{secrets.token_hex(6)}"
    folder.mkdir(mode=0o700)
    return folder
