"""What each command writes. A folder's files appear together, or not at all."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd
import pyarrow as pa
from matplotlib.figure import Figure

from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.results import new_result
from kpension.files.signals import uninterrupted
from kpension.files.staging import staged_file
from kpension.files.writing import table_writer, write_csv
from kpension.lifetime.scope import Scope
from kpension.lifetime.simulation import Keep
from kpension.panel.careers import Careers
from kpension.panel.fitting.career_fit import CareerFit
from kpension.panel.provenance import Provenance
from kpension.report.analysis import Analysis, analyse
from kpension.report.charts.figure import rendered
from kpension.report.contents.fund import fund_document
from kpension.report.contents.lifetime import lifetime_document
from kpension.report.contents.replication import (
    people_of,
    replication_document,
    scenarios_of,
    tidy_tables,
)
from kpension.report.contents.snapshot import snapshot_document
from kpension.report.document import Document
from kpension.report.finances import Finances
from kpension.report.manifest import write_manifest
from kpension.report.mixed_bases import cautioned
from kpension.report.page import page
from kpension.report.snapshots import Snapshots, take_snapshots
from kpension.report.words import Words
from kpension.scenario.scenario import Scenario
from kpension.studies.replication import Replication

Options = Mapping[str, object]

# The files that list people one by one.
MEMBERS, CAREERS, SNAPSHOT = "members.parquet", "careers.parquet", "snapshot.parquet"
# A baseline's members and a reform's are ready at the same moment.
_MOST_UNWRITTEN_TABLES = 2


def write_run(
    folder: Path,
    careers: Careers,
    scenarios: Sequence[Scenario],
    scope: Scope,
    members: bool,
    say: Words,
) -> tuple[Analysis, Document]:
    """Values the careers as it writes, so that the members are never all in memory."""
    with new_result(folder) as staging:
        with _writing_meanwhile(staging / MEMBERS) as keep:
            analysis = analyse(careers, scenarios, scope, keep if members else None)
            if members and scope.min_cell_size:
                notice = _still_listed(MEMBERS)
                analysis = replace(analysis, provenance=analysis.provenance.noting(notice))
            document = cautioned(lifetime_document(analysis, say), scenarios)
            write_tables_and_page(staging, analysis.tables, document)
        options = asdict(scope) | {"language": say.lang} | _financing_option(scenarios)
        write_manifest(staging, "run", analysis.provenance, scenarios, options)
    return analysis, document


def write_snapshot(
    folder: Path,
    careers: Careers,
    scenarios: Sequence[Scenario],
    *,
    year: int,
    min_cell_size: int,
    members: bool,
    say: Words,
) -> Snapshots:
    with new_result(folder) as staging:
        with table_writer(staging / SNAPSHOT) as keep:
            taken = take_snapshots(
                careers, scenarios, year, min_cell_size, keep if members else None
            )
        if members and taken.has_blanks:
            notice = _still_listed(SNAPSHOT)
            taken = replace(taken, provenance=taken.provenance.noting(notice))
        document = cautioned(snapshot_document(taken, say), scenarios)
        write_tables_and_page(staging, taken.tables, document)
        options = {"year": year, "min_cell_size": min_cell_size, "language": say.lang}
        write_manifest(staging, "snapshot", taken.provenance, scenarios, options)
    return taken


def write_tables_and_page(
    folder: Path, tables: Mapping[str, pd.DataFrame], document: Document
) -> None:
    for name, rows in tables.items():
        write_csv(rows, folder / f"{name}.csv")
    (folder / "report.html").write_bytes(page(document))


def write_fit(
    folder: Path, fit: CareerFit, backtest: pd.DataFrame | None, members: bool, options: Options
) -> None:
    with new_result(folder) as staging:
        write_csv(fit.coefficients, staging / "coefficients.csv")
        write_csv(fit.statistics, staging / "fit_statistics.csv")
        if backtest is not None:
            write_csv(backtest, staging / "backtest.csv")
        _write_tables(staging / CAREERS, fit.careers.tables() if members else [])
        write_manifest(staging, "fit", fit.careers.provenance, [], options)


def write_fund(
    folder: Path, finances: Finances, provenance: Provenance | None, options: Options, say: Words
) -> Document:
    finances = replace(finances, with_indicators=True)
    with new_result(folder) as staging:
        document = cautioned(fund_document(finances, say), finances.scenarios)
        write_tables_and_page(staging, finances.tables, document)
        options = {**options, **_financing_option(finances.scenarios)}
        write_manifest(staging, "fund", provenance, finances.scenarios, options)
    return document


def write_replication(
    folder: Path, done: Sequence[Replication], inputs: Sequence[Path], say: Words
) -> None:
    with new_result(folder) as staging:
        write_tables_and_page(staging, tidy_tables(done), replication_document(done, say))
        options = {"studies": [one.study for one in done], "language": say.lang}
        write_manifest(staging, "replicate", people_of(done), scenarios_of(done), options, inputs)


def write_mortality(
    folder: Path,
    tables: Mapping[str, pd.DataFrame],
    figure: Figure | None,
    inputs: Sequence[Path],
    options: Options,
) -> None:
    with new_result(folder) as staging:
        for name, rows in tables.items():
            write_csv(rows, staging / f"{name}.csv")
        for kind in ("svg", "png") if figure else ():
            (staging / f"life_expectancy.{kind}").write_bytes(rendered(figure, kind))  # type: ignore[arg-type]
        write_manifest(staging, "mortality", None, [], options, inputs)


def write_table(
    folder: Path,
    command: str,
    name: str,
    rows: pd.DataFrame,
    provenance: Provenance | None,
    scenarios: Sequence[Scenario],
    options: Options,
) -> None:
    with new_result(folder) as staging:
        write_csv(rows, staging / name)
        write_manifest(staging, command, provenance, scenarios, options)


def write_register(path: Path, tables: Iterable[pa.Table]) -> None:
    if path.suffix.lower() not in (".csv", ".parquet"):
        raise InputError(message("{path}: the name must end in .csv or .parquet", path=path))
    with staged_file(path) as unfinished:
        _write_tables(unfinished, tables)


def _still_listed(file: str) -> str:
    return message("{file} still lists the people of blank cells.", file=file)


def _financing_option(scenarios: Sequence[Scenario]) -> dict[str, str | None]:
    financing = scenarios[0].financing
    return {"financed_by": financing.way if financing else None}


@contextmanager
def _writing_meanwhile(path: Path) -> Iterator[Keep]:
    """Like `table_writer`, on a thread. Few tables can be unwritten, so memory stays bounded."""
    with table_writer(path) as append, ThreadPoolExecutor(1) as thread:
        unwritten: deque[Future[None]] = deque()

        def keep(rows: pa.Table) -> None:
            if len(unwritten) == _MOST_UNWRITTEN_TABLES:
                unwritten.popleft().result()
            # A thread that is interrupted as it starts is not waited for.
            with uninterrupted():
                unwritten.append(thread.submit(append, rows))

        yield keep
        for writing in unwritten:
            writing.result()


def _write_tables(path: Path, tables: Iterable[pa.Table]) -> None:
    with table_writer(path) as append:
        for table in tables:
            append(table)
