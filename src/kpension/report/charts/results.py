"""Charts of one scenario's cells."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kpension.files.arguments import checked
from kpension.lifetime.cuts import LABELS
from kpension.lifetime.simulation import Result
from kpension.report.charts.style import (
    GREY,
    RAMP,
    drawing,
    footnote,
    label_axes,
    legend,
    span_years,
    zero_line,
)
from kpension.report.measures import Display, under_financing
from kpension.report.words import Words
from kpension.scenario.languages import Language

_FEW_COHORTS = 30


@checked
def by_cohort(
    result: Result, measure: str = "net_transfer_krw", *, lang: Language = "en"
) -> Figure:
    """A measure by birth year, with a line for each income quintile."""
    say, cells = Words(lang), result.cells
    display = Display.of(measure, say, cells.attrs)
    title = say("chart.by_cohort", scenario=result.scenario.title(lang), measure=display.title)
    title = under_financing(title, cells.attrs, say)
    with drawing(title, footnote(cells, say)) as (figure, [panel]):
        table = result.table(measure) * display.scale
        lines = _quintile_lines(panel, table, "o" if len(table) < _FEW_COHORTS else "")
        if (table.to_numpy() < 0).any():
            zero_line(panel)
        else:
            panel.set_ylim(bottom=0)
        span_years(panel, table.index)
        label_axes(panel, say("axis.birth_year"), display.unit)
        legend(panel, lines, quintile_names(say))
    return figure


def beside_published(
    model: pd.DataFrame, published: pd.DataFrame, title: str, unit: str, note: str, say: Words
) -> Figure:
    """Both tables have cohorts down and quintiles across."""
    with drawing(title, note) as (figure, [panel]):
        lines = _quintile_lines(panel, model, "")
        for colour, quintile in zip(RAMP, published, strict=True):
            panel.plot(published[quintile], "o", color=colour, markersize=4.5, fillstyle="none")
        keys = [
            Line2D([], [], color=GREY),
            Line2D([], [], color=GREY, ls="", marker="o", mfc="none"),
        ]
        label_axes(panel, say("axis.birth_year"), unit)
        legend(
            panel, lines + keys, [*quintile_names(say), say("word.model"), say("word.published")]
        )
    return figure


def quintile_names(say: Words) -> list[str]:
    names = [say("word.quintile", number=number) for number in LABELS["quintile"]]
    return [say("word.lowest", name=names[0]), *names[1:-1], say("word.highest", name=names[-1])]


def _quintile_lines(panel: Axes, table: pd.DataFrame, marker: str) -> list[Line2D]:
    return [
        panel.plot(table[quintile], color=colour, marker=marker, markersize=3.5)[0]
        for colour, quintile in zip(RAMP, table, strict=True)
    ]
