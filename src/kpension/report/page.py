"""report.html: one page that needs no other file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
import pandas as pd

from kpension.lifetime.simulation import Result
from kpension.panel.provenance import SYNTHETIC_NOTE, Provenance
from kpension.report.tables import (
    TextTable,
    accuracy_table,
    caption,
    measure_table,
    set_aside_lines,
    shown,
)
from kpension.studies.choi2021 import NOTES, Replication

_RUN_MEASURES = ("net_transfer_krw", "benefit_cost_ratio", "irr", "replacement_rate", "members")


class Section(NamedTuple):
    heading: str
    paragraphs: Sequence[str]
    tables: Sequence[TextTable]


def run_page(results: Sequence[Result], provenance: Provenance) -> str:
    sections = [
        Section(
            result.scenario.name,
            [result.scenario.description or f"A reform of {result.scenario.base}"],
            [measure_table(result, measure) for measure in _RUN_MEASURES],
        )
        for result in results
    ]
    return _page("Lifetime redistribution in the National Pension", sections, provenance)


def replication_page(replication: Replication) -> str:
    sections = [Section("Accuracy", NOTES, [accuracy_table(replication.accuracy)])]
    compared = replication.comparison.dropna(subset="published")
    base_year = replication.scenarios[0].base_year
    for scenario, rows in compared.groupby("scenario", sort=False):
        tables = [
            TextTable(caption(str(measure), base_year), _side_by_side(cells, str(measure)))
            for measure, cells in rows.groupby("measure", sort=False)
        ]
        sections.append(Section(str(scenario), ["Each cell is model / published."], tables))
    return _page("Replication of Choi (2021)", sections, replication.provenance)


def _side_by_side(cells: pd.DataFrame, measure: str) -> pd.DataFrame:
    text = cells["cell"].str.split("_", expand=True).set_axis(["born", "quintile"], axis=1)
    text["pair"] = [
        f"{shown(model, measure)} / {shown(published, measure)}"
        for model, published in zip(cells["model"], cells["published"], strict=True)
    ]
    table = text.pivot(index="born", columns="quintile", values="pair")
    return table.rename_axis(columns=None).reset_index()


def _page(title: str, sections: Sequence[Section], provenance: Provenance) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    return environment.get_template("page.html").render(
        title=title,
        sections=sections,
        warning=SYNTHETIC_NOTE if provenance.synthetic else "",
        source=provenance.source,
        set_aside=set_aside_lines(provenance),
        notices=provenance.notices,
    )
