"""The chart of net transfers with the fund's gap unpaid, and with it closed."""

import pandas as pd

from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.style import (
    dots_if_few,
    footnote,
    label_axes,
    series_style,
    span_years,
    zero_line,
)
from kpension.report.measures import Display, scenario_title
from kpension.report.words import Words, capitalised
from kpension.scenario.description import financing_in_words


def by_financing(
    values: pd.DataFrame, display: Display, title: str, basis: pd.DataFrame, say: Words
) -> StyledFigure:
    """One scenario gets a line for each financing. Several get a panel for each financing.

    `values` have birth years down, and pairs of a scenario and a financing across. `basis` is a
    table of results that knows their labels, their discounting and their people.
    """
    display = display.fitting(values)
    table = (values * display.scale).rename_axis(say("axis.birth_year"))
    in_order = list(basis.attrs["labels"][say.lang])
    titles = {name: scenario_title(name, basis.attrs, say) for name in table.columns.unique(0)}
    ways = {way: capitalised(financing_in_words(way, say.lang)) for way in table.columns.unique(1)}
    lines_are_ways = len(titles) == 1 and len(ways) > 1
    groups = [list(ways)] if lines_are_ways else [[way] for way in ways]

    with drawing(title, footnote(basis, say), len(groups)) as (figure, panels):
        for panel, its_ways in zip(panels, groups, strict=True):
            lines, labels = [], []
            for name, way in (pair for pair in table.columns.to_numpy() if pair[1] in its_ways):
                place = list(ways).index(way) if lines_are_ways else in_order.index(name)
                lines += panel.plot(table[name, way], **dots_if_few(table), **series_style(place))
                labels.append(ways[way] if lines_are_ways else titles[name])
            zero_line(panel)
            panel.sharey(panels[0])
            unit = f"{ways[its_ways[0]]}: {display.unit}" if len(groups) > 1 else display.unit
            label_axes(panel, say("axis.birth_year") * (panel is panels[-1]), unit)
            figure.label_lines(panel, lines, labels)
        panels[0].autoscale_view()
        span_years(panels[0], table.index)
        figure.data = table.rename(columns=titles, level=0).rename(columns=ways, level=1)
    return figure
