"""kpension fit"""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

import kpension as kp
from kpension.cli.options import Computing, NoMembers, Out, Reading
from kpension.cli.outputs import claim_folder


def fit(
    *,
    file: Annotated[Path, Argument(metavar="FILE", help="A contribution register.")],
    reading: Reading,
    engine: Annotated[
        Literal["within", "linearmodels"],
        Option(help="linearmodels is slower, and also prints PanelOLS's summaries."),
    ] = "within",
    no_members: NoMembers = False,
    computing: Computing,
    out: Out = Path("output/fit"),
) -> None:
    """Fit income and density to a register, and fill in careers."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_fit
    from kpension.report.terminal import fit_tables

    claim_folder(out, "fit")
    with computing.applied():
        fitted = kp.fit_careers(reading.register(file), engine=engine)
        write_fit(out, fitted, not no_members, {"engine": engine})
    for results in fitted.panel_ols.values():
        print(results.summary, end="\n\n")
    for table in fit_tables(fitted):
        print_table(table)
    print_ending(fitted.careers.provenance, out)
