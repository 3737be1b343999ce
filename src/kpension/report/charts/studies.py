"""Our figures against a study's."""

import pandas as pd
from matplotlib.ticker import AutoLocator, FuncFormatter

from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.style import (
    GREY,
    footnote,
    label_axes,
    series_style,
    tick,
)
from kpension.report.words import Words


def against_published(rows: pd.DataFrame, title: str, unit: str, say: Words) -> StyledFigure:
    """Lines through the cells if they are years, and otherwise one point a cell."""
    by_year = rows["cell"].str.fullmatch(r"\d{4}").all()
    runs = rows[rows["scenario"].isin(rows.dropna(subset="published")["scenario"])]
    key = say("replication.by_year" if by_year else "replication.diagonal")
    with drawing(title, footnote(rows, say, key)) as (figure, [panel]):
        marks = []
        for at, (_, run) in enumerate(runs.groupby("scenario", sort=False)):
            points = (
                (run["cell"].astype(int), run["published"])
                if by_year
                else (run["published"], run["model"])
            )
            dots = panel.plot(
                *points, "osD^v"[at % 5], color=series_style(at)["color"], mfc="none", ms=5
            )
            marks += panel.plot(points[0], run["model"], **series_style(at)) if by_year else dots
        if by_year:
            label_axes(panel, say("axis.year"), unit)
        else:
            panel.axline((runs["published"].min(),) * 2, slope=1, color=GREY, lw=0.8, zorder=1)
            panel.xaxis.set(major_locator=AutoLocator(), major_formatter=FuncFormatter(tick))
            label_axes(
                panel, *(f"{say(f'word.{side}')} ({unit})" for side in ("published", "model"))
            )
        names = list(runs["scenario"].unique())
        if by_year:
            figure.label_lines(panel, marks, names)
        else:
            figure.add_legend(marks, names)
        by_cell = runs.set_index(["scenario", "cell"])[["published", "model"]]
        by_cell = by_cell.rename_axis([say("word.scenario"), say("replication.cell")])
        figure.data = by_cell.rename(columns=lambda side: say(f"word.{side}"))
    return figure
