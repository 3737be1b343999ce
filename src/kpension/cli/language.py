"""The language of the terminal, and the one place where notices and errors are printed."""

import logging
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, takewhile

from kpension.files.errors import masked
from kpension.files.messages import message, translated

_chosen = {"lang": "en"}


def asked_language(arguments: Sequence[str]) -> str:
    """That of the last --lang. Help and usage errors need it before the arguments are parsed."""
    options = takewhile(lambda argument: argument != "--", arguments)
    words = [word for option in options for word in option.split("=", 1)]
    asked = [value for name, value in pairwise(words) if name == "--lang"]
    return "ko" if asked[-1:] == ["ko"] else "en"


def use_language(lang: str) -> None:
    if lang != _chosen["lang"]:
        from kpension.panel.streaming.progress import set_progress_language

        _chosen["lang"] = lang
        set_progress_language(lang)


def language() -> str:
    return _chosen["lang"]


def print_text(*lines: object) -> None:
    """Each on its own line. A message is printed in the terminal's language."""
    for line in lines:
        print(translated(line, language()).replace("\N{NO-BREAK SPACE}", " "))


def print_error(cause: object) -> None:
    line = translated(message("Error: {cause}", cause=cause), language())
    print(masked(line), file=sys.stderr)


class NoticePrinter(logging.Handler):
    """Prints each notice once, however many scenarios or passes give rise to it."""

    def __init__(self) -> None:
        super().__init__()
        self.printed: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        # `getMessage` would lose a message's Korean.
        notice = record.getMessage() if record.args else record.msg
        line = translated(message("Notice: {notice}", notice=notice), language())
        if line not in self.printed:
            self.printed.add(line)
            print(line, file=sys.stderr)


@contextmanager
def printing_notices() -> Iterator[None]:
    """A program that has set up logging of its own keeps it."""
    printer = NoticePrinter()
    if not logging.root.handlers:
        logging.root.addHandler(printer)
    try:
        yield
    finally:
        logging.root.removeHandler(printer)
