"""Charts of one scenario's cells."""

from typing import Any

import pandas as pd
from matplotlib.lines import Line2D

from kpension.files.arguments import checked
from kpension.lifetime.cuts import LABELS
from kpension.lifetime.simulation import Result
from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.style import (
    GREY,
    RAMP,
    dots_if_few,
    footnote,
    label_axes,
    range_without_oldest,
    series_style,
    span_years,
    zero_line,
)
from kpension.report.measures import FIRST_FULL_COHORT, Display, under_financing
from kpension.report.words import Words
from kpension.scenario.languages import Language


@checked
def by_cohort(
    result: Result, measure: str = "net_transfer_krw", *, lang: Language = "en"
) -> StyledFigure:
    """Draw one measure by birth year, with a line for each income quintile.

    Args:
        result: A result of `simulate`.
        measure: The name of a measure, such as `"benefit_cost_ratio"`.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say, cells = Words(lang), result.cells
    display = Display.of(measure, say, cells.attrs)
    title = say("chart.by_cohort", scenario=result.scenario.title(lang), measure=display.title)
    title = under_financing(title, cells.attrs, say)
    table = with_quintile_names(result.table(measure), say)
    return lines_by_cohort(table, display, title, footnote(cells, say), say)


def lines_by_cohort(
    values: pd.DataFrame, display: Display, title: str, note: str, say: Words
) -> StyledFigure:
    """A line for each column. `values` have birth years down, and are in won or fractions."""
    display = display.fitting(values)
    table = (values * display.scale).rename_axis(say("axis.birth_year"))
    if limits := range_without_oldest(table):
        note = f"{say('chart.oldest_cut_off', year=FIRST_FULL_COHORT)} {note}"
    with drawing(title, note) as (figure, [panel]):
        styles = styles_of_cells(table, say)
        lines = [panel.plot(table[name], **dots_if_few(table), **styles[name])[0] for name in table]
        if (table.to_numpy() < 0).any():
            zero_line(panel)
        else:
            panel.set_ylim(bottom=0)
        if limits:
            panel.set_ylim(limits)
        span_years(panel, table.index)
        label_axes(panel, say("axis.birth_year"), display.unit)
        figure.label_lines(panel, lines, list(table.columns))
        figure.data = table
    return figure


def beside_published(
    model: pd.DataFrame, published: pd.DataFrame, title: str, unit: str, note: str, say: Words
) -> StyledFigure:
    """Both tables have cohorts down and quintiles across."""
    with drawing(title, note) as (figure, [panel]):
        lines = []
        for colour, quintile in zip(RAMP, published, strict=True):
            lines += panel.plot(model[quintile], color=colour)
            panel.plot(published[quintile], "o", color=colour, markersize=4.5, fillstyle="none")
        sources = {say("word.model"): model, say("word.published"): published}
        keys = [
            Line2D([], [], color=GREY),
            Line2D([], [], color=GREY, ls="", marker="o", mfc="none"),
        ]
        label_axes(panel, say("axis.birth_year"), unit)
        figure.label_lines(panel, lines, quintile_names(say))
        figure.add_legend(keys, list(sources))
        figure.data = pd.concat(sources, axis=1).rename_axis(say("axis.birth_year"))
    return figure


def quintile_names(say: Words) -> list[str]:
    names = [say("word.quintile", number=number) for number in LABELS["quintile"]]
    return [say("word.lowest", name=names[0]), *names[1:-1], say("word.highest", name=names[-1])]


def with_quintile_names(by_quintile: pd.DataFrame, say: Words) -> pd.DataFrame:
    names = dict(zip(LABELS["quintile"], quintile_names(say), strict=True))
    return by_quintile.rename(columns=names)


def styles_of_cells(table: pd.DataFrame, say: Words) -> dict[Any, dict[str, Any]]:
    """By column. A quintile has the same colour in every chart."""
    ramp = dict(zip(quintile_names(say), RAMP, strict=True))
    return {
        name: {"color": ramp[name]} if name in ramp else series_style(place)
        for place, name in enumerate(table.columns)
    }
