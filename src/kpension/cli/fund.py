"""kpension fund"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import DEFAULT_SCENARIO, FUND_STUDY, Lang, Out, Until
from kpension.cli.outputs import claim_folder


def fund(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO",
            help="Built-in names or files; the first is the baseline. By default, current.",
        ),
    ] = None,
    until: Until = None,
    paths: Annotated[
        int, Option(metavar="N", help="How many random paths of returns, wages and mortality.")
    ] = 0,
    seed: Annotated[int, Option(metavar="S", help="The seed of the random paths.")] = 0,
    accounts: Annotated[
        bool,
        Option("--accounts", help="Add generational accounts, beside the synthetic lifetimes."),
    ] = False,
    lang: Lang = "en",
    out: Out = Path("output/fund"),
) -> None:
    """Project the fund, or the civil servants' subsidy.

    Use current for the National Pension, and kdi2016 for civil servants.
    """
    from kpension.cli.printing import print_ending, print_finances, print_table
    from kpension.report.contents.fund import fund_findings
    from kpension.report.finances import FundOptions, finances
    from kpension.report.folders import write_fund
    from kpension.report.terminal import fund_tables
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "fund")
    loaded = scenarios_together(scenarios or [DEFAULT_SCENARIO], study=FUND_STUDY)
    careers = kp.sample_careers() if accounts else None
    found = finances(loaded, FundOptions(until, paths, accounts), seed, careers)
    provenance = careers.provenance if careers else None
    options = {"until": until, "paths": paths, "seed": seed, "accounts": accounts, "language": lang}
    write_fund(out, found, provenance, options, Words(lang))
    for table in fund_tables(found):
        print_table(table)
    for its in found.by_model().values():
        print(*fund_findings(its, Words("en")), sep="\n")
    print_finances(found)
    print_ending(provenance, out)
