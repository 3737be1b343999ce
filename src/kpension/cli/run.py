"""kpension run"""

from pathlib import Path
from typing import Annotated

import typer

import kpension as kp
from kpension.cli.options import Out, Window, parsed_window


def run(
    scenarios: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[SCENARIO]...", help="Built-in names or TOML files. By default, choi2021."
        ),
    ] = None,
    register: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A contribution register to fit and value.")
    ] = None,
    careers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Finished careers to value.")
    ] = None,
    window: Window = None,
    extend_from: Annotated[
        int | None,
        typer.Option(
            metavar="YEAR", help="Give this cohort's careers to each later one up to 2050."
        ),
    ] = None,
    minimum_years: Annotated[
        float | None,
        typer.Option(
            metavar="YEARS",
            help="Include people with this many years. By default, as the law does.",
        ),
    ] = None,
    out: Out = Path("output/run"),
) -> None:
    """Value lifetimes by birth cohort and income quintile.

    Without --register or --careers, the people are the built-in synthetic ones.
    """
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import reject_repeated_names, write_run
    from kpension.report.tables import measure_table

    if register and careers:
        raise kp.InputError("give --register or --careers, not both")
    if window and not register:
        raise kp.InputError("--window applies only to a --register")
    loaded = [kp.load_scenario(scenario) for scenario in scenarios or ["choi2021"]]
    reject_repeated_names(loaded)
    if register:
        people = kp.fit_careers(kp.read_register(register, window=parsed_window(window))).careers
    else:
        people = kp.read_careers(careers) if careers else kp.sample_careers()

    options = {"window": window, "extend_from": extend_from, "minimum_years": minimum_years}
    results, provenance = write_run(out, people, loaded, extend_from, minimum_years, options)
    for result in results:
        print_table(measure_table(result, "net_transfer_krw"), result.scenario.name)
    print_ending(provenance, out, "cells.csv, members.parquet, report.html and manifest.json")
