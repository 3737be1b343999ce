"""From a Parquet register to cells, against decoding the file on one core; and `kpension run`.

`python benchmarks/scale.py 29000000` adds the whole population, which needs about 20 GB of disk.
`--base current` values whole lives, for which only the growth with size has a target.
`--by-year` writes the rows in order of year, so that they must go through buckets.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from measuring import KPENSION, Measured, measured, verdict

import kpension as kp
from kpension.panel.people import People
from kpension.panel.synthetic import SAMPLE_PEOPLE
from kpension.panel.synthetic.histories import synthetic_histories
from kpension.panel.synthetic.sample import calibrated_timing
from kpension.report.folders import write_register

YEARS = np.arange(1988, 2016)
TEN_SAMPLES = 10 * SAMPLE_PEOPLE
WHOLE_POPULATION = 29_000_000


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


def in_order_of_year(path: Path) -> Iterator[pa.Table]:
    for year in YEARS:
        yield pq.read_table(path, filters=[("year", "=", year)])


def decoding(path: Path) -> float:
    """Every column, a batch at a time, with nothing kept."""
    start = time.perf_counter()
    with pq.ParquetFile(path, pre_buffer=False) as file:
        rows = sum(map(len, file.iter_batches(use_threads=False)))
        assert rows == file.metadata.num_rows
    return time.perf_counter() - start


def to_cells(path: Path, base: str) -> float:
    """Imports are left out of the time, as they are for decoding."""
    read, fit, simulate = kp.read_register, kp.fit_careers, kp.simulate
    start = time.perf_counter()
    assert len(simulate(fit(read(path)).careers, kp.load_scenario(base), members=False).cells)
    return time.perf_counter() - start


def compare(path: Path, people: int, base: str) -> Measured:
    """Each job runs in its own process, in turns. It gives the figures of the whole command."""
    rounds = 3 if people == TEN_SAMPLES and base == "choi2021" else 1
    job = (sys.executable, __file__, "--base", base, "--file", path)
    turns = [(measured(*job, "--decode"), measured(*job)) for _ in range(rounds)]
    decoded, ours = (
        min(runs, key=lambda run: float(run.output)) for runs in zip(*turns, strict=True)
    )
    seconds, decoding_seconds = float(ours.output), float(decoded.output)
    arguments = (base, "--register", path, "--no-members", "--out", path.with_name("out"))
    command = measured(*KPENSION, "run", *arguments)
    print(
        f"{people:,} people ({people * len(YEARS):,} rows, {path.stat().st_size / 1e9:.2f} GB)\n"
        f"  Decoding on one core: {decoding_seconds:.1f} s\n"
        f"  To cells: {seconds:.1f} s, {ours.peak_mib:,.0f} MiB\n"
        f"  kpension run {base}: {command.seconds:.1f} s, {command.peak_mib:,.0f} MiB",
        flush=True,
    )
    if base == "choi2021" and people >= TEN_SAMPLES:
        verdict("  To cells", seconds / decoding_seconds, "times the decoding", "at most", 3)
    if base == "choi2021" and people >= WHOLE_POPULATION:
        verdict("  The command", command.seconds, "s", "at most", 300)
        verdict("  The command", command.peak_mib / 1024, "GiB", "at most", 2)
    return command


def main(sizes: list[int], base: str, by_year: bool) -> None:
    runs = []
    for people in (SAMPLE_PEOPLE, TEN_SAMPLES, *sizes):
        with tempfile.TemporaryDirectory() as folder:
            register = Path(folder, "register.parquet")
            write_register(register, all_28_years(people))
            if by_year:
                write_register(register, in_order_of_year(register))
            runs.append(compare(register, people, base))
    one, ten, *_ = runs
    verdict("Ten times the people", ten.seconds / one.seconds, "times the time", "at most", 12)
    verdict("Ten times the people", ten.peak_mib / one.peak_mib, "times the memory", "at most", 2)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("people", type=int, nargs="*", help="further sizes")
    parser.add_argument("--base", choices=["choi2021", "current"], default="choi2021")
    parser.add_argument("--by-year", action="store_true")
    parser.add_argument("--file", type=Path, help="print only the seconds from this file to cells")
    parser.add_argument("--decode", action="store_true", help="or those of decoding it")
    options = parser.parse_args()
    if options.file:
        print(decoding(options.file) if options.decode else to_cells(options.file, options.base))
    else:
        main(options.people, options.base, options.by_year)
