"""kpension fit"""

from pathlib import Path
from typing import Annotated, Literal

import typer

import kpension as kp
from kpension.cli.options import Out, Window, parsed_window


def fit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A contribution register.")],
    window: Window = None,
    engine: Annotated[
        Literal["within", "linearmodels"],
        typer.Option(help="linearmodels is slower, and also prints PanelOLS's summaries."),
    ] = "within",
    out: Out = Path("output/fit"),
) -> None:
    """Fit income and density to a register, and fill in careers."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_fit
    from kpension.report.tables import fit_tables

    fitted = kp.fit_careers(kp.read_register(file, window=parsed_window(window)), engine=engine)
    write_fit(out, fitted, {"window": window, "engine": engine})
    for results in fitted.panel_ols.values():
        print(results.summary, end="\n\n")
    for table in fit_tables(fitted):
        print_table(table)
    files = "coefficients.csv, fit_statistics.csv, careers.parquet and manifest.json"
    print_ending(fitted.careers.provenance, out, files)
