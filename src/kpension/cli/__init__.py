"""The command line: arguments in, text out. Commands import the model only when they run."""

import atexit
import gc
import logging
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
    snapshot,
    solve,
    sweep,
    synthesize,
)
from kpension.cli.console import print_lookalikes
from kpension.cli.options import with_groups
from kpension.files.errors import InputError, masked
from kpension.files.guard import guarding
from kpension.files.signals import stop_as_on_ctrl_c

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
    snapshot.snapshot,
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
        print_lookalikes(stream)
    # Imports and charts make many lasting objects, which are not worth looking through so often.
    gc.set_threshold(200_000)
    # Nor is it worth looking through them once more on the way out.
    atexit.register(gc.freeze)
    logging.basicConfig(format="Notice: %(message)s")
    stop_as_on_ctrl_c()
    try:
        with guarding():
            app(arguments, prog_name="kpension")
    except (InputError, OSError) as error:
        # This ends any work still under way, and its progress bar.
        traceback.clear_frames(error.__traceback__)
        print(f"Error: {masked(str(error))}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
