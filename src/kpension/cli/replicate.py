"""kpension replicate"""

from pathlib import Path
from typing import Annotated, Literal

import typer

import kpension as kp
from kpension.cli.options import Lang, Out


def replicate(
    study: Annotated[
        Literal["choi2021"], typer.Argument(help="The study to replicate.")
    ] = "choi2021",
    lang: Lang = "en",
    out: Out = Path("output/replicate"),
) -> None:
    """Run a published study again, and compare with its tables."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.folders import write_replication
    from kpension.report.terminal import accuracy_table
    from kpension.report.words import Words
    from kpension.studies import choi2021

    replication = choi2021.replicate(kp.sample_careers())
    write_replication(out, replication, study, Words(lang))
    print_table(accuracy_table(replication.accuracy), study)
    print(*Words("en").all_in("choi2021_note"), sep="\n")
    print_ending(replication.provenance, out)
