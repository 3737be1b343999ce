"""From a definition to a report's folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec
import pandas as pd

from kpension.experiments.resampling import bootstrap
from kpension.experiments.sweeping import sweep
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.results import new_result
from kpension.files.writing import write_csv
from kpension.fund.people.pension_adequacy import adequacy
from kpension.lifetime.comparable import check_comparable
from kpension.lifetime.one_person import member_flows
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope
from kpension.panel.careers import Careers
from kpension.report.analysis import Analysis, analyse
from kpension.report.charts.figure import rendered
from kpension.report.charts.style import styled
from kpension.report.contents.fund import fund_document
from kpension.report.contents.lifetime import lifetime_document
from kpension.report.contents.replication import (
    people_of,
    replication_document,
    scenarios_of,
    tidy_tables,
)
from kpension.report.defaults import labelled_apart
from kpension.report.definition import Definition
from kpension.report.document import Document
from kpension.report.finances import Finances, FundOptions, finances
from kpension.report.financing import financed_as_asked
from kpension.report.folders import write_tables_and_page
from kpension.report.manifest import write_manifest
from kpension.report.mixed_bases import cautioned
from kpension.report.words import Words
from kpension.report.workbook import workbook
from kpension.scenario.languages import in_language
from kpension.studies import replications


def build_report(definition: Definition, folder: Path, say: Words) -> Document:
    file, scenarios = definition.file, labelled_apart(definition.scenarios)
    title = in_language(file.title, say.lang)
    valued = all(scenario.values_careers for scenario in scenarios)
    with _naming(definition, "scenarios"):
        check_comparable(scenarios if valued else [])
    with _naming(definition, "financed_by"):
        scenarios = financed_as_asked(scenarios, file.financed_by)
    definition = replace(definition, scenarios=scenarios)
    with new_result(folder) as staging:
        if definition.studies:
            done = replications(definition.studies, definition.careers, definition.life_tables)
            document, tables = replication_document(done, say, title), tidy_tables(done)
            provenance, scenarios = people_of(done), scenarios_of(done)
        elif not valued:
            found, provenance = _finances(definition, None), None
            document, tables = fund_document(found, say, title), found.tables
        else:
            with _naming(definition, "[data]"):
                scope, careers = Scope.of(definition.scope), definition.careers()
            asked_for = _finances(definition, careers) if file.fund else None
            analysis = analyse(careers, scenarios, scope, finances=asked_for)
            analysis = _with_extras(analysis, careers, definition)
            document, tables = lifetime_document(analysis, say, title), analysis.tables
            provenance = analysis.provenance
        document = cautioned(document, definition.scenarios)
        write_tables_and_page(staging, tables, document)
        _write_exhibits(staging, document)
        options = {"definition": definition.content, "language": say.lang, "seed": file.seed}
        inputs = [
            path for path in (definition.path, definition.mapping, definition.life_tables) if path
        ]
        write_manifest(staging, "report", provenance, scenarios, options, inputs)
    return document


def _with_extras(analysis: Analysis, careers: Careers, definition: Definition) -> Analysis:
    file, scope, (baseline, *reforms) = definition.file, definition.scope, definition.scenarios
    people = ValuedPeople.of(careers, baseline, Scope.of(scope))
    with _naming(definition, "cohort"):
        people.membership.only([] if file.cohort is None else file.cohort)
    found: dict[str, pd.DataFrame] = {}
    if file.person:
        with _naming(definition, "[person]"):
            found["flows"] = member_flows(people, file.person.id, file.person.birth_year)
    if file.sweep:
        with _naming(definition, "[sweep]"):
            found["sweep"] = sweep(
                careers, baseline, file.sweep.grid, start=file.sweep.start, **scope
            )
    if file.bootstrap:
        with _naming(definition, "[bootstrap]"):
            options: dict[str, Any] = {**msgspec.structs.asdict(file.bootstrap), **scope}
            found["intervals"] = bootstrap(careers, baseline, reforms, seed=file.seed, **options)
    if file.adequacy:
        with _naming(definition, "[adequacy]"):
            asked = msgspec.structs.asdict(file.adequacy)
            tables = [adequacy(careers, scenario, **asked) for scenario in definition.scenarios]
            analysis = replace(analysis, adequacy=tables)
    return replace(analysis, cohort=file.cohort, **found)  # type: ignore[arg-type]


def _finances(definition: Definition, careers: Careers | None) -> Finances:
    file, scenarios = definition.file, definition.scenarios
    with _naming(definition, "[fund]" if file.fund else "scenarios"):
        options = file.fund or FundOptions()
        found = finances(scenarios, options, file.seed, careers, definition.scope)
        found = replace(found, with_indicators=options.indicators)
        if options.indicators and not found.indicated:
            raise InputError(message("only the National Pension has indicators"))
        return found


def _write_exhibits(folder: Path, document: Document) -> None:
    (folder / "tables").mkdir()
    (folder / "charts").mkdir()
    for table in document.tables:
        unit = {"unit": table.unit} if table.unit else {}
        rows = table.rows.assign(**unit, data_origin=table.origin or document.origin)
        write_csv(rows, folder / "tables" / f"{table.name}.csv")
    for chart in document.charts:
        with styled():
            chart.figure.lay_out(headline=chart.finding)
            for kind in ("svg", "png"):
                picture = rendered(chart.figure, kind)
                (folder / "charts" / f"{chart.name}.{kind}").write_bytes(picture)
    (folder / "tables.xlsx").write_bytes(workbook(document))


@contextmanager
def _naming(definition: Definition, place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if str(error).startswith(str(definition.path)):
            raise
        cause = message("{path}, {place}: {cause}", path=definition.path, place=place, cause=error)
        raise InputError(cause) from None
