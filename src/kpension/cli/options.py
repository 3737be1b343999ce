"""Options that several commands share."""

import re
from pathlib import Path
from typing import Annotated

import typer

from kpension.files.errors import InputError

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")]
Window = Annotated[
    str | None,
    typer.Option(
        metavar="FIRST-LAST",
        help="The years that the register covers, such as 1988-2015. By default, the file's own.",
    ),
]


def parsed_window(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (years := re.fullmatch(r"\s*(\d{4})\s*[-~:]\s*(\d{4})\s*", text)):
        raise InputError(f"--window: '{text}' is not a first and last year, such as 1988-2015")
    return int(years[1]), int(years[2])
