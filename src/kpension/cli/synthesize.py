"""kpension synthesize"""

from pathlib import Path
from typing import Annotated

import typer

from kpension.panel.synthetic import SAMPLE_PEOPLE, SAMPLE_SEED


def synthesize(
    people: Annotated[int, typer.Option(metavar="N", help="How many people.")] = SAMPLE_PEOPLE,
    seed: Annotated[
        int, typer.Option(metavar="S", help="The same seed gives the same register.")
    ] = SAMPLE_SEED,
    out: Annotated[Path, typer.Option(metavar="FILE", help="A .parquet or .csv file.")] = Path(
        "output/synthetic_register.parquet"
    ),
) -> None:
    """Write a synthetic yearly register."""
    from kpension.panel.provenance import SYNTHETIC_NOTE
    from kpension.panel.synthetic.sample import synthetic_rows
    from kpension.report.folders import write_register

    write_register(out, synthetic_rows(people, seed))
    print(f"{SYNTHETIC_NOTE}\nWrote {people:,} people to {out}")
