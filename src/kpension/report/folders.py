"""What each command writes. A folder's files appear together, or not at all."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd
import pyarrow as pa

from kpension.files.errors import InputError
from kpension.files.writing import staged, table_writer, write_csv
from kpension.lifetime.scope import Scope
from kpension.lifetime.simulation import Result, stream
from kpension.panel.careers import Careers
from kpension.panel.fitting.fits import CareerFit
from kpension.panel.provenance import Provenance
from kpension.report.manifest import write_manifest
from kpension.report.page import replication_page, run_page
from kpension.scenario.scenario import Scenario
from kpension.studies.choi2021 import Replication

Options = Mapping[str, object]

# The files that list people one by one.
MEMBERS, CAREERS = "members.parquet", "careers.parquet"


def write_run(
    folder: Path, careers: Careers, scenarios: Sequence[Scenario], scope: Scope, members: bool
) -> tuple[list[Result], Provenance]:
    """Values the careers as it writes, so that the members are never all in memory."""
    with staged(folder, outdated=[] if members else [MEMBERS]) as staging:
        with table_writer(staging / MEMBERS) as keep:
            results = [stream(careers, s, scope, keep if members else None) for s in scenarios]
        provenance = _joint_provenance(results)
        if members and scope.min_cell_size:
            provenance = provenance.noting(f"{MEMBERS} still lists the people of blank cells.")
        write_csv(pd.concat(result.cells for result in results), staging / "cells.csv")
        (staging / "report.html").write_bytes(run_page(results, provenance).encode())
        write_manifest(staging, "run", provenance, scenarios, asdict(scope))
    return results, provenance


def write_fit(folder: Path, fit: CareerFit, members: bool, options: Options) -> None:
    with staged(folder, outdated=[] if members else [CAREERS]) as staging:
        write_csv(fit.coefficients, staging / "coefficients.csv")
        write_csv(fit.statistics, staging / "fit_statistics.csv")
        _write_tables(staging / CAREERS, fit.careers.tables() if members else [])
        write_manifest(staging, "fit", fit.careers.provenance, [], options)


def write_replication(folder: Path, replication: Replication, options: Options) -> None:
    with staged(folder) as staging:
        write_csv(replication.comparison, staging / "comparison.csv")
        write_csv(replication.accuracy, staging / "accuracy.csv")
        (staging / "report.html").write_bytes(replication_page(replication).encode())
        write_manifest(staging, "replicate", replication.provenance, replication.scenarios, options)


def write_table(
    folder: Path,
    command: str,
    name: str,
    rows: pd.DataFrame,
    provenance: Provenance,
    scenarios: Sequence[Scenario],
    options: Options,
) -> None:
    with staged(folder) as staging:
        write_csv(rows, staging / name)
        write_manifest(staging, command, provenance, scenarios, options)


def write_register(path: Path, tables: Iterable[pa.Table]) -> None:
    if path.suffix.lower() not in (".csv", ".parquet"):
        raise InputError(f"{path}: the name must end in .csv or .parquet")
    with staged(path.parent) as staging:
        _write_tables(staging / path.name, tables)


def _write_tables(path: Path, tables: Iterable[pa.Table]) -> None:
    with table_writer(path) as append:
        for table in tables:
            append(table)


def _joint_provenance(results: Sequence[Result]) -> Provenance:
    notices = dict.fromkeys(notice for result in results for notice in result.notices)
    return replace(results[0].provenance, notices=tuple(notices))
