"""The report that sets published studies' figures beside ours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from kpension.panel.provenance import Provenance
from kpension.report.charts.studies import against_published
from kpension.report.charts.style import styled
from kpension.report.contents.choi2021 import choi2021_document
from kpension.report.contents.study_names import in_readers_words
from kpension.report.document import (
    Block,
    Chart,
    Document,
    Figures,
    Section,
    Summary,
    Switch,
    Table,
    Text,
    as_one,
)
from kpension.report.measures import Display, measure_title
from kpension.report.words import Words, phrases
from kpension.scenario.scenario import Scenario
from kpension.studies.projections import WHOLE_RUN
from kpension.studies.replication import Replication

# A longer table shows only the rows that have a published figure, and each run's last.
_MOST_ROWS = 40


def tidy_tables(done: Sequence[Replication]) -> dict[str, pd.DataFrame]:
    accuracy = pd.concat(one.accuracy for one in done)
    accuracy["data_origin"] = accuracy.pop("data_origin")
    return {"comparison": pd.concat(one.comparison for one in done), "accuracy": accuracy}


def people_of(done: Sequence[Replication]) -> Provenance | None:
    return next((one.provenance for one in done if one.provenance), None)


def scenarios_of(done: Sequence[Replication]) -> list[Scenario]:
    return [scenario for one in done for scenario in one.scenarios.values()]


def notes(replication: Replication, say: Words) -> list[str]:
    left_out = [say(f"{replication.study}.left_out")] if replication.lacks_data else []
    return [*say.all_in(f"{replication.study}_note"), *left_out]


@styled()
def replication_document(done: Sequence[Replication], say: Words, title: str = "") -> Document:
    documents = {
        one.study: (choi2021_document if one.study == "choi2021" else _document)(one, say)
        for one in done
    }
    document = as_one(documents, title, say("replication.title"))
    return _with_overview(document, done, say) if len(done) > 1 else document


def _with_overview(document: Document, done: Sequence[Replication], say: Words) -> Document:
    counts = pd.DataFrame(map(_counts, done))
    lines = []
    for name in counts.columns:
        group, label = say(f"replication.{name.split('_')[0]}"), say(f"replication.{name}")
        lines.append(Figures(group, label, list(counts[name].astype(float)), [], decimals=0))
    titles = [say(f"{replication.study}.name") for replication in done]
    totals = counts.sum()
    answer = [
        say(
            "replication.overall",
            studies=len(done),
            cells=totals["figures_compared"],
            series=totals["series_all"],
            met=totals["series_met"],
        ),
        say("replication.overall_calibrated", calibrated=totals["figures_calibrated"]),
    ]
    summary = Summary(say("summary.caption"), titles, lines, say("replication.targets_note"))
    return replace(document, question=say("question.replication"), answer=answer, summary=summary)


def _counts(replication: Replication) -> dict[str, int]:
    rows, accuracy = replication.comparison.dropna(subset="published"), replication.accuracy
    kind = "median" if "median_target" in accuracy else "worst"
    aimed = accuracy.dropna(subset=f"{kind}_target")
    return {
        "figures_compared": len(rows),
        "figures_calibrated": int((rows["role"] == "calibrated").sum()),
        "series_all": len(aimed),
        "series_met": int((aimed[f"{kind}_error"] <= aimed[f"{kind}_target"]).sum()),
    }


def _document(replication: Replication, say: Words) -> Document:
    replication = in_readers_words(replication, say)
    study, rows, accuracy = replication.study, replication.comparison, replication.accuracy
    measures = {name: measure_title(name, say) for name in rows["measure"].unique()}
    lead: list[Block] = [Text(say(f"{study}.source")), *map(Text, notes(replication, say))]
    sections = [
        Section(say("heading.accuracy"), [*lead, _accuracy(accuracy, say)]),
        Section(
            say("heading.side_by_side"),
            [block for measure in measures for block in _view(rows, measure, say)],
            [Switch("measure", say("word.measure"), measures)],
        ),
    ]
    origin = rows["data_origin"].iloc[0]
    warning = say("text.approximation") if origin == "approximation" else ""
    title, findings = say(f"{study}.title"), list(_findings(replication, say))
    return Document(title, say, origin, warning, findings, sections, say("question.replication"))


def _findings(replication: Replication, say: Words) -> Iterator[str]:
    counts = _counts(replication)
    cells, calibrated = counts["figures_compared"], counts["figures_calibrated"]
    yield say("replication.compared", cells=cells, calibrated=calibrated)
    lead = replication.accuracy.iloc[0]
    about = {"measure": measure_title(lead["measure"], say), "run": lead["scenario"]}
    yield say("replication.lead", error=lead["worst_error"], unit=_unit(lead["unit"], say), **about)
    if counts["series_all"]:
        yield say("replication.targets", met=counts["series_met"], tables=counts["series_all"])


def _accuracy(accuracy: pd.DataFrame, say: Words) -> Table:
    columns = {
        say("word.scenario"): accuracy["scenario"],
        say("word.measure"): [measure_title(name, say) for name in accuracy["measure"]],
        say("choi2021.cells"): accuracy["cells"],
        say("choi2021.median_error"): accuracy["median_error"],
        say("choi2021.worst_error"): accuracy["worst_error"],
        say("choi2021.median_target"): accuracy["worst_target"],
        say("word.counted"): [_unit(unit, say) for unit in accuracy["unit"]],
    }
    table = pd.DataFrame(columns).dropna(axis=1, how="all")
    return Table("accuracy", say("choi2021.accuracy"), table, decimals=2)


def _unit(unit: str, say: Words) -> str:
    return next(
        say(key) for key, pair in phrases().items() if key.startswith("error.") and pair[0] == unit
    )


def _view(comparison: pd.DataFrame, measure: str, say: Words) -> Iterator[Block]:
    display, view = Display.named(measure, say, {}), {"measure": measure}
    rows = comparison[comparison["measure"] == measure]
    rows = rows.assign(**{kind: rows[kind] * display.scale for kind in ("published", "model")})
    printed, caption = rows["published"].notna(), say("replication.beside", measure=display.title)
    if printed.sum() > 2 and not (rows["cell"] == say(f"study_cell.{WHOLE_RUN}")).all():
        gap = (rows["model"] - rows["published"]).abs().median()
        finding = say("headline.replication", gap=f"{gap:,.{display.decimals}f}", unit=display.unit)
        figure = against_published(rows, caption, display.unit, say)
        yield Chart(measure, finding.replace(" ()", "").replace("()", ""), figure, view)
    if measure.endswith("_year"):
        rows = rows.astype({"published": "Int64", "model": "Int64"})
    table = pd.DataFrame(
        {
            say("word.scenario"): rows["scenario"],
            say("replication.cell"): rows["cell"],
            say("word.published"): rows["published"],
            say("word.model"): rows["model"],
            say("replication.role"): [say(f"replication.{role}") for role in rows["role"]],
        }
    )
    last = ~rows["scenario"].duplicated(keep="last")
    short = (printed | last).tolist() if len(rows) > _MOST_ROWS else None
    if (rows["cell"] == say(f"study_cell.{WHOLE_RUN}")).all():
        table = table.drop(columns=say("replication.cell"))
    origin = rows["data_origin"].iloc[0]
    yield Table(measure, caption, table, display.unit, display.decimals, short, view, origin)
