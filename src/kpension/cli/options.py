"""Options that several commands share."""

import re
from pathlib import Path
from typing import Annotated, Literal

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
MappingFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A TOML file of other column names, codes and units."),
]
MissingYears = Annotated[
    Literal["unpaid", "unknown"],
    typer.Option(help="A year without a row is unpaid in a register, and unknown in a survey."),
]
DropInvalid = Annotated[
    bool, typer.Option("--drop-invalid", help="Set invalid rows aside, instead of stopping.")
]
NoMembers = Annotated[
    bool, typer.Option("--no-members", help="Leave no file that lists people one by one.")
]
Workers = Annotated[int | None, typer.Option(metavar="N", help="How many local threads to use.")]
Dask = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to send the work to.")
]
Scratch = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where a large register's temporary files go.")
]


def parsed_window(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (years := re.fullmatch(r"\s*(\d{4})\s*[-~:]\s*(\d{4})\s*", text)):
        raise InputError(f"--window: '{text}' is not a first and last year, such as 1988-2015")
    return int(years[1]), int(years[2])
