"""kpension synthesize"""

from pathlib import Path
from typing import Annotated

import typer

from kpension.cli.language import print_text
from kpension.cli.options import Lang
from kpension.files.messages import message
from kpension.panel.synthetic import SAMPLE_PEOPLE, SAMPLE_SEED


def synthesize(
    people: Annotated[
        int, typer.Option(metavar="N", help="How many people to make.")
    ] = SAMPLE_PEOPLE,
    seed: Annotated[
        int,
        typer.Option(
            metavar="N", help="The seed of the random draws. The same seed gives the same register."
        ),
    ] = SAMPLE_SEED,
    lang: Lang = "en",
    out: Annotated[
        Path,
        typer.Option(
            metavar="FILE", help="The file to write, whose name ends in .parquet or .csv."
        ),
    ] = Path("output/synthetic_register.parquet"),
) -> None:
    """Write a synthetic yearly register."""
    from kpension.panel.provenance import SYNTHETIC_NOTE
    from kpension.panel.synthetic.sample import synthetic_rows
    from kpension.report.folders import write_register

    write_register(out, synthetic_rows(people, seed))
    print_text(SYNTHETIC_NOTE, message("Wrote {people:,} people to {out}", people=people, out=out))
