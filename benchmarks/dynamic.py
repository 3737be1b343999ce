"""The dynamic model against the fixed-effects one: the fit, from a file to careers, and to cells.

Each register is timed as it is, and again with its incomes cut off at the ceiling, which gives the
dynamic model more to do. `python benchmarks/dynamic.py 1443400` takes another number of people.
"""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from measuring import KPENSION, fastest, measured, verdict

import kpension as kp
from kpension.law.national.act import national_law
from kpension.panel.synthetic import SAMPLE_PEOPLE
from kpension.panel.synthetic.sample import synthetic_rows
from kpension.report.folders import write_register

MODELS = ("fixed_effects", "dynamic")
# The peak of one command varies by about this factor from run to run.
SAME_MEMORY = 1.1


def capped(tables: Iterator[pa.Table]) -> Iterator[pa.Table]:
    ceilings = national_law().schedules["income_ceiling"]
    for rows in tables:
        ceiling = ceilings.yearly_mean(rows["year"].to_numpy())
        income = np.minimum(rows["monthly_income"].to_numpy(), ceiling)
        place = rows.column_names.index("monthly_income")
        yield rows.set_column(place, "monthly_income", pa.array(income))


def compare(label: str, path: Path) -> None:
    register = kp.read_register(path)
    baseline, ours = (fastest(partial(kp.fit_careers, register, model=m))[0] for m in MODELS)
    del register
    print(f"{label}, the fit alone: {ours:.2f} s against {baseline:.2f} s")
    verdict("  Time", ours / baseline, "times", "at most", 2)

    jobs = {
        "file to careers": ("fit", path),
        "file to cells": ("run", "law2026", "--register", path),
    }
    for job, arguments in jobs.items():
        command = (*KPENSION, *arguments, "--no-members", "--out", path.with_name("out"))
        rounds = [[measured(*command, "--model", model) for model in MODELS] for _ in range(2)]
        baseline, ours = np.min([[run.seconds for run in runs] for runs in rounds], axis=0)
        baseline_mib, our_mib = np.min([[run.peak_mib for run in runs] for runs in rounds], axis=0)
        print(
            f"{label}, {job}: {ours:.1f} s and {our_mib:,.0f} MiB "
            f"against {baseline:.1f} s and {baseline_mib:,.0f} MiB"
        )
        verdict("  Time", ours / baseline, "times", "at most", 2)
        verdict("  Memory", our_mib / baseline_mib, "times", "at most", SAME_MEMORY)


def main() -> None:
    for people in map(int, sys.argv[1:] or [SAMPLE_PEOPLE]):
        rows = partial(synthetic_rows, people, 1)
        for kind, tables in {"uncapped": rows(), "capped": capped(rows())}.items():
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "register.parquet")
                write_register(path, tables)
                compare(f"{people:,} people, {kind}", path)


if __name__ == "__main__":
    main()
