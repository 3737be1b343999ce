"""The chart of net transfers with the fund's gap unpaid, and with it closed."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kpension.report.charts.style import (
    GREY,
    drawing,
    footnote,
    label_axes,
    legend,
    series_style,
    span_years,
    zero_line,
)
from kpension.report.measures import Display, scenario_title
from kpension.report.words import Words
from kpension.scenario.description import financing_in_words

_FEW_COHORTS = 30


def both_cases(
    means: pd.DataFrame, changes: pd.DataFrame | None, basis: pd.DataFrame, say: Words
) -> Figure:
    """A colour for each scenario, and a kind of line for each financing.

    Both tables have birth years down, and pairs of a scenario and a financing across. `basis` is
    a table of results that knows their labels, their money and their people.
    """
    names = list(means.columns.unique(0))
    ways = list(means.columns.unique(1))
    display = Display.of("net_transfer_krw", say, basis.attrs)
    tables = {"mean": means} if changes is None else {"mean": means, "change": changes}
    marker = "o" if len(means) < _FEW_COHORTS else ""
    title = say("chart.both_cases", closed=say(f"closed.{ways[-1]}"))
    with drawing(title, footnote(basis, say), len(tables)) as (figure, panels):
        for panel, (kind, table) in zip(panels, tables.items(), strict=True):
            for pair in table.columns:
                style = series_style(names.index(pair[0]), dash=ways.index(pair[1]))
                panel.plot(table[pair] * display.scale, marker=marker, markersize=3, **style)
            zero_line(panel)
            across = say("axis.birth_year") if panel is panels[-1] else ""
            label_axes(panel, across, display.unit)
            # The oldest cohorts are near zero, which leaves the top left corner free.
            panel.text(0.02, 0.92, say(f"panel.{kind}"), transform=panel.transAxes, weight="bold")
        span_years(panels[0], means.index)
        keys = [Line2D([], [], **series_style(at, dash=0)) for at in range(len(names))]
        labels = [scenario_title(name, basis.attrs, say) for name in names]
        for at, way in enumerate(ways):
            keys.append(Line2D([], [], color=GREY, linestyle=series_style(at)["linestyle"]))
            labels.append(financing_in_words(way, say.lang))
        legend(panels[0], keys, labels)
    return figure
