"""kpension run"""

from pathlib import Path
from typing import Annotated

import typer

import kpension as kp
from kpension.cli import options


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
    mapping: options.MappingFile = None,
    window: options.Window = None,
    missing_years: options.MissingYears = "unpaid",
    drop_invalid: options.DropInvalid = False,
    extend_from: Annotated[
        int | None,
        typer.Option(
            metavar="YEAR", help="Give this cohort's careers to each later one up to 2050."
        ),
    ] = None,
    min_years: Annotated[
        float | None,
        typer.Option(
            metavar="YEARS",
            help="Include people with this many years. By default, as the law does.",
        ),
    ] = None,
    min_cell_size: Annotated[
        int, typer.Option(metavar="N", help="Leave cells of fewer people blank.")
    ] = 0,
    no_members: options.NoMembers = False,
    workers: options.Workers = None,
    dask: options.Dask = None,
    scratch: options.Scratch = None,
    out: options.Out = Path("output/run"),
) -> None:
    """Value lifetimes by birth cohort and income quintile.

    Without --register or --careers, the people are the built-in synthetic ones.
    """
    from kpension.cli.printing import print_ending, print_table
    from kpension.files.writing import check_writable
    from kpension.lifetime.simulation import Scope
    from kpension.report.folders import reject_repeated_names, write_run
    from kpension.report.tables import measure_table

    if register and careers:
        raise kp.InputError("give --register or --careers, not both")
    if (window or missing_years != "unpaid") and not register:
        raise kp.InputError("--window and --missing-years apply only to a --register")
    if (mapping or drop_invalid) and not (register or careers):
        raise kp.InputError("--mapping and --drop-invalid apply only to a --register or --careers")
    loaded = [kp.load_scenario(scenario) for scenario in scenarios or ["choi2021"]]
    reject_repeated_names(loaded)
    scope = Scope(extend_from, min_years, min_cell_size)
    check_writable(out)

    with kp.computing(workers=workers, dask=dask, scratch=scratch):
        if register:
            people = kp.fit_careers(
                kp.read_register(
                    register,
                    mapping=mapping,
                    window=options.parsed_window(window),
                    missing_years=missing_years,
                    drop_invalid=drop_invalid,
                )
            ).careers
        elif careers:
            people = kp.read_careers(careers, mapping=mapping, drop_invalid=drop_invalid)
        else:
            people = kp.sample_careers()
        results, provenance = write_run(out, people, loaded, scope, members=not no_members)
    for result in results:
        print_table(measure_table(result, "net_transfer_krw"), result.scenario.name)
    print_ending(provenance, out)
