"""Temporary files, which last as long as the object that owns them."""

import shutil
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from kpension.panel.streaming.computing import resources

COMPRESSION = "lz4"


class Scratch:
    """The folder is made on first use, and only its owner can read it."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._numbers = count()

    @contextmanager
    def new_file(self) -> Iterator[Path]:
        if self._folder is None:
            self._folder = Path(tempfile.mkdtemp(prefix="kpension-", dir=resources().scratch))
            weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        try:
            yield self._folder / str(next(self._numbers))
        except OSError as error:
            raise OSError(
                f"{self._folder.parent}: cannot write temporary files ({error}); "
                "choose another scratch folder"
            ) from None
