"""kpension run"""

from pathlib import Path
from typing import Annotated

from typer import Argument

import kpension as kp
from kpension.cli.options import DEFAULT_SCENARIO, Computing, Lang, NoMembers, Out, People, Reading


def run(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="[SCENARIO]...", help="Built-in names or files. The first is the baseline."
        ),
    ] = None,
    people: People,
    reading: Reading,
    no_members: NoMembers = False,
    lang: Lang = "en",
    computing: Computing,
    out: Out = Path("output/run"),
) -> None:
    """Value lifetimes by birth cohort and income quintile."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.lifetime.population import reject_repeated_names
    from kpension.lifetime.scope import Scope
    from kpension.report.folders import write_run
    from kpension.report.terminal import cells_table
    from kpension.report.words import Words

    loaded = [kp.load_scenario(scenario) for scenario in scenarios or [DEFAULT_SCENARIO]]
    reject_repeated_names(loaded)
    scope = Scope.of(people.scope)
    with computing.writing_to(out):
        analysis = write_run(out, people.load(reading), loaded, scope, not no_members, Words(lang))
    for result in analysis.results:
        print_table(cells_table(result.cells, "net_transfer_krw"), result.scenario.name)
    if analysis.comparison is not None:
        changes = analysis.comparison.query("measure == 'net_transfer_krw'")
        for name, rows in changes.groupby("scenario", sort=False):
            rows.attrs = changes.attrs
            print_table(cells_table(rows, "change", change=True), str(name))
    print_ending(analysis.provenance, out)
