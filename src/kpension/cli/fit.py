"""kpension fit"""

from pathlib import Path
from typing import Annotated, Literal

import typer

import kpension as kp
from kpension.cli import options


def fit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A contribution register.")],
    mapping: options.MappingFile = None,
    window: options.Window = None,
    missing_years: options.MissingYears = "unpaid",
    drop_invalid: options.DropInvalid = False,
    engine: Annotated[
        Literal["within", "linearmodels"],
        typer.Option(help="linearmodels is slower, and also prints PanelOLS's summaries."),
    ] = "within",
    no_members: options.NoMembers = False,
    workers: options.Workers = None,
    dask: options.Dask = None,
    scratch: options.Scratch = None,
    out: options.Out = Path("output/fit"),
) -> None:
    """Fit income and density to a register, and fill in careers."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.files.writing import check_writable
    from kpension.report.folders import write_fit
    from kpension.report.tables import fit_tables

    check_writable(out)
    with kp.computing(workers=workers, dask=dask, scratch=scratch):
        register = kp.read_register(
            file,
            mapping=mapping,
            window=options.parsed_window(window),
            missing_years=missing_years,
            drop_invalid=drop_invalid,
        )
        fitted = kp.fit_careers(register, engine=engine)
        write_fit(out, fitted, not no_members, {"engine": engine})
    for results in fitted.panel_ols.values():
        print(results.summary, end="\n\n")
    for table in fit_tables(fitted):
        print_table(table)
    print_ending(fitted.careers.provenance, out)
