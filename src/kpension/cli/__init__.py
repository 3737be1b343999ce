"""The command line: arguments in, text out. Commands import the model only when they run."""

import gc
import io
import logging
import signal
import sys
import traceback
from importlib.metadata import version
from typing import Annotated

import typer

from kpension.cli import (
    fit,
    fund,
    mortality,
    pension,
    replicate,
    report,
    run,
    scenarios,
    solve,
    sweep,
    synthesize,
)
from kpension.cli.options import with_groups
from kpension.files.errors import InputError, masked

app = typer.Typer(
    help="An open model of Korea's public pensions: who gains, who loses, and how the fund fares.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    run.run,
    fund.fund,
    pension.pension,
    fit.fit,
    mortality.mortality,
    sweep.sweep,
    solve.solve,
    scenarios.scenarios,
    report.report,
    replicate.replicate,
    synthesize.synthesize,
):
    app.command()(with_groups(command))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"kpension {version('kpension')}")
        raise typer.Exit


@app.callback()
def _common(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 on success, 2 for bad input and 1 for anything else."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page may lack a character of a user's names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Imports and charts make many lasting objects, which are not worth looking through so often.
    gc.set_threshold(200_000)
    logging.basicConfig(format="Notice: %(message)s")
    # So that being told to stop removes temporary files, as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(arguments, prog_name="kpension")
    except (InputError, OSError) as error:
        # This ends any work still under way, and its progress bar.
        traceback.clear_frames(error.__traceback__)
        print(f"Error: {masked(str(error))}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
