"""From a Parquet register to cells.csv at growing sizes, each against the study's sample.

`python benchmarks/scale.py 29000000` adds the whole population, which needs about 20 GB of disk.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
from measuring import KPENSION, measured, verdict

from kpension.panel.people import People
from kpension.panel.synthetic import SAMPLE_PEOPLE
from kpension.panel.synthetic.histories import synthetic_histories
from kpension.panel.synthetic.sample import calibrated_timing
from kpension.report.folders import write_register

YEARS = np.arange(1988, 2016)


def all_28_years(people: int) -> Iterator[pa.Table]:
    """Unlike `synthesize`, this has rows at ages outside 18-59 too, and shuffles each batch."""
    random = np.random.default_rng(0)
    for part in synthetic_histories(people, 1, calibrated_timing()):
        person, year = np.divmod(random.permutation(len(part) * len(YEARS)), len(YEARS))
        rows = People(**part.identity()).take(person)
        column = YEARS[year] - rows.birth_year - 18
        cell, of_age = (person, np.clip(column, 0, 41)), (column >= 0) & (column <= 41)
        yield pa.table(
            rows.columns()
            | {
                "year": YEARS[year],
                "months_paid": part.months[cell] * of_age,
                "monthly_income": part.monthly_income[cell].astype(np.int64) * of_age,
                "data_origin": pa.repeat("synthetic", len(person)),
            }
        )


def main() -> None:
    runs = []
    for people in (SAMPLE_PEOPLE, 10 * SAMPLE_PEOPLE, *map(int, sys.argv[1:])):
        with tempfile.TemporaryDirectory() as folder:
            register = Path(folder, "register.parquet")
            write_register(register, all_28_years(people))
            runs.append(run := measured(*KPENSION, "run", "--register", register, "--out", folder))
            size = f"{people * len(YEARS):,} rows, {register.stat().st_size / 1e9:.2f} GB"
        print(
            f"{people:,} people ({size}): {run.seconds:.1f} s, {run.peak_mib:,.0f} MiB", flush=True
        )
    one, ten, *larger = runs
    verdict("Ten times the people", ten.seconds / one.seconds, "times the time", "at most", 12)
    verdict("Ten times the people", ten.peak_mib / one.peak_mib, "times the memory", "at most", 2)
    for run in larger[-1:]:
        verdict("The largest", run.seconds / 60, "minutes", "at most", 15)
        verdict("The largest", run.peak_mib / 1024, "GiB", "at most", 4)


if __name__ == "__main__":
    main()
