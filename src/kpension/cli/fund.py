"""kpension fund"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from kpension.cli.options import (
    DEFAULT_SCENARIO,
    FUND_STUDY,
    FinancedBy,
    Lang,
    Out,
    Until,
    people_of_base,
)
from kpension.cli.outputs import claim_folder


def fund(
    *,
    scenarios: Annotated[
        list[str] | None,
        Argument(
            metavar="SCENARIO",
            help="Names of built-in scenarios, or scenario files. The first is the baseline. The "
            "default is current.",
        ),
    ] = None,
    financed_by: FinancedBy = None,
    until: Until = None,
    paths: Annotated[
        int,
        Option(
            metavar="N", help="How many random paths of the economy and the population to simulate."
        ),
    ] = 0,
    seed: Annotated[int, Option(metavar="N", help="The seed of the random paths.")] = 0,
    accounts: Annotated[
        bool,
        Option(
            "--accounts",
            help="Add generational accounts, and set them beside the synthetic people's lifetimes.",
        ),
    ] = False,
    lang: Lang = "en",
    out: Out = Path("output/fund"),
) -> None:
    """Project the fund, or the civil servants' subsidy.

    Use current for the National Pension, and kdi2016 for civil servants.
    """
    from kpension.cli.printing import print_ending, print_finances, print_opening, print_table
    from kpension.report.defaults import labelled_apart
    from kpension.report.finances import FundOptions, finances
    from kpension.report.financing import financed_as_asked
    from kpension.report.folders import write_fund
    from kpension.report.mixed_bases import log_cautions
    from kpension.report.terminal.fund import fund_tables
    from kpension.report.words import Words
    from kpension.scenario.loading import scenarios_together

    claim_folder(out, "fund")
    loaded = scenarios_together(scenarios or [DEFAULT_SCENARIO], study=FUND_STUDY)
    log_cautions(loaded)
    loaded = financed_as_asked(labelled_apart(loaded), financed_by)
    built_in = people_of_base(loaded[0])
    careers = built_in() if accounts else None
    found = finances(loaded, FundOptions(until, paths, accounts), seed, careers)
    provenance = careers.provenance if careers else None
    options = {"until": until, "paths": paths, "seed": seed, "accounts": accounts, "language": lang}
    say = Words(lang)
    document = write_fund(out, found, provenance, options, say)
    for table in fund_tables(found, say):
        print_table(table)
    print_opening(document)
    print_finances(found)
    print_ending(provenance, out)
