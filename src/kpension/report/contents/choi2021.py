"""The report that sets each figure of Choi (2021) beside ours."""

from collections.abc import Iterator

import pandas as pd

from kpension.report.charts.figure import StyledFigure
from kpension.report.charts.results import beside_published
from kpension.report.charts.style import footnote
from kpension.report.contents import appendix
from kpension.report.contents.cohort_tables import by_quintile
from kpension.report.document import Block, Chart, Document, Section, Switch, Table, Text
from kpension.report.measures import Display
from kpension.report.words import Words
from kpension.scenario.description import frame_attrs
from kpension.studies.replication import Replication


def choi2021_document(replication: Replication, say: Words) -> Document:
    assert replication.provenance
    compared = replication.comparison.dropna(subset="published")
    runs = {name: replication.scenarios[name] for name in compared["scenario"].unique()}
    titles = {name: scenario.title(say.lang) for name, scenario in runs.items()}
    measures = {name: say(f"measure.{name}") for name in compared["measure"].unique()}
    switches = [
        Switch("scenario", say("word.scenario"), titles),
        Switch("measure", say("word.measure"), measures),
    ]
    disagreements = pd.DataFrame(
        zip(say.all_in("choi2021_printed"), say.all_in("choi2021_found"), strict=True),
        columns=[say("choi2021.printed"), say("choi2021.found")],
    )
    provenance, heading = replication.provenance, say("choi2021.disagreements")
    sections = [
        Section(
            say("heading.accuracy"),
            [_accuracy(replication.accuracy, titles, say), *map(Text, say.all_in("choi2021_note"))],
        ),
        Section(
            say("heading.side_by_side"),
            list(_views(replication, list(runs), list(measures), say)),
            switches,
        ),
        Section(heading, [Table("disagreements", say("choi2021.source"), disagreements)]),
        appendix.scenario_section(
            list(runs.values()), say, [appendix.assumptions_table(runs["baseline"], say)]
        ),
        appendix.data_section(provenance, say),
    ]
    findings = list(_findings(replication.accuracy, say))
    warning = appendix.warning(provenance, say)
    title, question = say("choi2021.title"), say("question.replication")
    return Document(title, say, provenance.origin, warning, findings, sections, question)


def _findings(accuracy: pd.DataFrame, say: Words) -> Iterator[str]:
    transfers = accuracy[accuracy["measure"] == "net_transfer_krw"]
    errors = transfers["median_error"]
    yield say(
        "choi2021.transfers",
        runs=len(errors),
        least=errors.min(),
        most=errors.max(),
        worst=transfers["worst_error"].max(),
    )
    met = int((accuracy["median_error"] <= accuracy["median_target"]).sum())
    yield say("choi2021.targets", met=met, tables=len(accuracy), cells=accuracy["cells"].sum())
    yield say("choi2021.calibrated")


def _accuracy(accuracy: pd.DataFrame, titles: dict[str, str], say: Words) -> Table:
    columns = {
        say("word.scenario"): accuracy["scenario"].map(titles),
        say("word.measure"): [say(f"measure.{name}") for name in accuracy["measure"]],
        say("choi2021.cells"): accuracy["cells"],
        **{
            say(f"choi2021.{name}"): accuracy[name]
            for name in ("median_error", "median_target", "worst_error")
        },
        say("word.counted"): [say(f"choi2021_error.{name}") for name in accuracy["measure"]],
    }
    return Table("accuracy", say("choi2021.accuracy"), pd.DataFrame(columns), decimals=2)


def _in_a_table(rows: pd.DataFrame, kind: str, display: Display, say: Words) -> pd.DataFrame:
    values = rows.pivot(index="birth_year", columns="quintile", values=kind)
    return by_quintile(values, say) * display.scale


def _chart(rows: pd.DataFrame, title: str, say: Words) -> StyledFigure:
    display = Display.of("net_transfer_krw", say, rows.attrs).fitting(rows["model"])
    model, published = (_in_a_table(rows, kind, display, say) for kind in ("model", "published"))
    return beside_published(model, published, title, display.unit, footnote(rows, say), say)


def _views(
    replication: Replication, runs: list[str], measures: list[str], say: Words
) -> Iterator[Block]:
    cells = replication.comparison
    places = cells["cell"].str.split("_Q", expand=True).astype(int)
    cells = cells.assign(birth_year=places[0], quintile=places[1]).dropna(subset="published")
    for run in runs:
        scenario = replication.scenarios[run]
        cells.attrs = frame_attrs([scenario])
        for measure in measures:
            view, name = {"scenario": run, "measure": measure}, f"{run}-{measure}"
            rows = cells[(cells["scenario"] == run) & (cells["measure"] == measure)]
            if rows.empty:
                yield Text(say("choi2021.not_printed"), view=view)
                continue
            display = Display.of(measure, say, cells.attrs)
            model, published = (
                _in_a_table(rows, kind, display, say) for kind in ("model", "published")
            )
            caption = say(
                "choi2021.beside", scenario=scenario.title(say.lang), measure=display.title
            )
            if measure == "net_transfer_krw":
                gap = say.won((rows["model"] - rows["published"]).abs().median())
                finding = say("headline.choi2021", gap=gap)
                yield Chart(name, finding, _chart(rows, caption, say), view)
            both = pd.concat(
                {say("word.published"): published, say("word.model"): model}
            ).swaplevel()
            both = both.sort_index(level=0, sort_remaining=False, kind="stable")
            table = both.rename_axis(
                index=[say("axis.birth_year"), say("word.source")], columns=None
            ).reset_index()
            yield Table(name, caption, table, display.unit, display.decimals, view=view)
