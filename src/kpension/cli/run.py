"""kpension run"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from kpension.cli.options import (
    DEFAULT_COMPARISON,
    Computing,
    FinancedBy,
    Lang,
    NoMembers,
    Out,
    People,
    Reading,
    people_of_base,
)
from kpension.cli.outputs import claim_folder


def run(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO",
            help="Names of built-in scenarios, or scenario files. The first is the baseline. By "
            "default pre2025 and current are compared.",
        ),
    ] = None,
    financed_by: FinancedBy = None,
    people: People,
    reading: Reading,
    no_members: NoMembers = False,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/run"),
) -> None:
    """Show who gains and who loses, and how the fund fares."""
    from kpension.cli.printing import print_ending, print_finances, print_opening, print_table
    from kpension.lifetime.comparable import reject_repeated_names
    from kpension.lifetime.scope import Scope
    from kpension.report.defaults import labelled_apart
    from kpension.report.financing import financed_as_asked
    from kpension.report.folders import write_run
    from kpension.report.mixed_bases import log_cautions
    from kpension.report.terminal.lifetimes import run_tables
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "run")
    say = Words(lang)
    loaded = scenarios_together(scenarios or list(DEFAULT_COMPARISON))
    reject_repeated_names(loaded)
    log_cautions(loaded)
    scope = Scope.of(people.scope)
    with computing.applied():
        careers = people.load(reading, people_of_base(loaded[0]))
        loaded = financed_as_asked(labelled_apart(loaded), financed_by)
        analysis, document = write_run(out, careers, loaded, scope, not no_members, say)
    for table in run_tables(analysis, say):
        print_table(table)
    print_opening(document)
    print_finances(analysis.finances)
    print_ending(analysis.provenance, out)
