"""The command line: arguments in, text out. Commands import the model only when they run."""

import atexit
import gc
import sys
import traceback
from importlib.metadata import version
from typing import Annotated, Literal

import typer

from kpension.cli import (
    explore,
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
from kpension.cli.helping import Command, Program, UsageError
from kpension.cli.language import asked_language, print_error, printing_notices, use_language
from kpension.cli.memory import reuse_freed_memory
from kpension.cli.options import with_groups
from kpension.cli.usage import usage_problem
from kpension.files.causes import system_cause
from kpension.files.errors import InputError
from kpension.files.guard import guarding
from kpension.files.messages import Message
from kpension.files.signals import stop_as_on_ctrl_c

app = typer.Typer(
    cls=Program,
    help="An open model of Korea's public pensions: who gains, who loses, and how the fund fares.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for command in (
    run.run,
    explore.explore,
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
    app.command(cls=Command)(with_groups(command))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"kpension {version('kpension')}")
        raise typer.Exit


@app.callback(invoke_without_command=True)
def _common(
    context: typer.Context,
    lang: Annotated[
        Literal["en", "ko"] | None,
        typer.Option(metavar="LANG", help="Give ko for Korean, or en for English."),
    ] = None,
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    if context.invoked_subcommand is None:
        print(context.get_help(), file=sys.stderr)
        raise typer.Exit(2)
    if lang:
        context.default_map = {context.invoked_subcommand: {"lang": lang}}


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 on success, 2 for bad input and 1 for anything else."""
    for stream in (sys.stdout, sys.stderr):
        print_lookalikes(stream)
    # Imports and charts make many lasting objects, which are not worth looking through so often.
    gc.set_threshold(200_000)
    # Nor is it worth looking through them once more on the way out.
    atexit.register(gc.freeze)
    reuse_freed_memory()
    use_language(asked_language(sys.argv[1:] if arguments is None else arguments))
    stop_as_on_ctrl_c()
    try:
        with printing_notices(), guarding():
            status = app(arguments, prog_name="kpension", standalone_mode=False)
    except UsageError as error:
        print_error(usage_problem(error))
        status = 2
    except (InputError, OSError) as error:
        # This ends any work still under way, and its progress bar.
        traceback.clear_frames(error.__traceback__)
        print_error(error if isinstance(error, InputError) else _system_failure(error))
        status = 2 if isinstance(error, InputError) else 1
    finally:
        # A program that calls this goes on in English.
        use_language("en")
    sys.exit(status or 0)


def _system_failure(error: OSError) -> Message:
    place = f"{error.filename}: " if error.filename else ""
    return Message(str(error), place + system_cause(error).ko)
