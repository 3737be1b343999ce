"""Temporary files, which last as long as the object that owns them."""

import secrets
import shutil
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kpension.files.causes import system_cause
from kpension.files.messages import Message, message
from kpension.files.signals import uninterrupted
from kpension.files.temporary import private_folder
from kpension.panel.streaming.computing import resources

COMPRESSION = "lz4"


class Scratch:
    """The folder is made on first use, and only its owner can read it."""

    def __init__(self) -> None:
        self._folder: Path | None = None

    @contextmanager
    def new_file(self) -> Iterator[Path]:
        try:
            if self._folder is None:
                with uninterrupted():
                    self._folder = private_folder(resources().scratch)
                    weakref.finalize(self, _remove, self._folder)
            yield self._folder / secrets.token_hex(8)
        except OSError as error:
            place = self._folder.parent if self._folder else resources().scratch or "scratch"
            raise OSError(
                message(
                    "{place}: cannot write temporary files ({cause}); choose another scratch "
                    "folder",
                    place=place,
                    cause=Message(str(error), system_cause(error).ko),
                )
            ) from None


def _remove(folder: Path) -> None:
    with uninterrupted():
        shutil.rmtree(folder, ignore_errors=True)
