"""kpension run"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from kpension.cli.options import (
    DEFAULT_COMPARISON,
    Computing,
    Lang,
    NoMembers,
    Out,
    People,
    Reading,
)
from kpension.cli.outputs import claim_folder


def run(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO",
            help="Built-in names or files; the first is the baseline. By default, pre2025 current.",
        ),
    ] = None,
    people: People,
    reading: Reading,
    no_members: NoMembers = False,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/run"),
) -> None:
    """Show who gains and who loses, and how the fund fares."""
    from kpension.cli.printing import print_ending, print_finances, print_table
    from kpension.lifetime.comparable import reject_repeated_names
    from kpension.lifetime.scope import Scope
    from kpension.report.folders import write_run
    from kpension.report.terminal import run_tables
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "run")
    loaded = scenarios_together(scenarios or list(DEFAULT_COMPARISON))
    reject_repeated_names(loaded)
    scope = Scope.of(people.scope)
    with computing.applied():
        analysis = write_run(out, people.load(reading), loaded, scope, not no_members, Words(lang))
    for name, table in run_tables(analysis):
        print_table(table, name)
    print_finances(analysis.finances)
    print_ending(analysis.provenance, out)
