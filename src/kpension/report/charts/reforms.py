"""Charts of experiments. Each takes the table that `compare`, `sweep` or `bootstrap` gave."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.quoting import briefly
from kpension.lifetime.cuts import LABELS
from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.results import lines_by_cohort, quintile_names, styles_of_cells
from kpension.report.charts.style import (
    dots_if_few,
    footnote,
    label_axes,
    series_style,
    span_years,
    zero_line,
)
from kpension.report.measures import (
    Display,
    change_title,
    means_over_cells,
    scenario_title,
    typical_cohort,
    under_financing,
)
from kpension.report.words import Words
from kpension.scenario.description import choice_in_words
from kpension.scenario.keys import KEYS, CalendarYear
from kpension.scenario.languages import Language
from kpension.scenario.loading import load_scenario
from kpension.scenario.scenario import Scenario

_MOST_LINES = 28


@checked
def gains(
    comparison: pd.DataFrame,
    reform: str | os.PathLike[str] | Scenario | None = None,
    measure: str = "net_transfer_krw",
    *,
    lang: Language = "en",
) -> StyledFigure:
    """Draw what one reform changes by birth year, with a line for each group.

    Args:
        comparison: The table from `compare`. Its groups are income quintiles, unless you chose
            others.
        reform: Which of the table's reforms to draw. By default it is the first.
        measure: The name of a measure, such as `"benefit_cost_ratio"`.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say = Words(lang)
    rows = _from(comparison, "compare", "fiscal_effect", "scenario", "measure", "change")
    display = Display.of(measure, say, rows.attrs, change=True)
    reform = _name_in(rows, reform)
    rows = _only(rows, scenario=reform, measure=measure)
    by_cell = rows.assign(cell=_cell_names(rows, say))
    table = by_cell.pivot(index="birth_year", columns="cell", values="change")
    title = change_title(scenario_title(reform, rows.attrs, say), display, rows.attrs, say)
    title = under_financing(title, rows.attrs, say)
    return lines_by_cohort(
        table[_cells_in_order(rows, say)], display, title, footnote(rows, say), say
    )


@checked
def fiscal_effects(comparison: pd.DataFrame, *, lang: Language = "en") -> StyledFigure:
    """Draw the change in each cohort's mean net transfer in percent, with a line for each reform.

    This is the column `fiscal_effect`. It is not a reform's cost to the budget.

    Args:
        comparison: The table from `compare`.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say, rows = Words(lang), _from(comparison, "compare", "fiscal_effect", "scenario")
    table = 100 * fiscal_table(rows)
    note = footnote(rows, say, say("chart.fiscal_key"))
    title = under_financing(say("chart.fiscal"), rows.attrs, say)
    with drawing(title, note) as (figure, [panel]):
        lines = [
            panel.plot(table[name], **dots_if_few(table), **series_style(_place_of(name, rows)))[0]
            for name in table
        ]
        span_years(panel, table.index)
        zero_line(panel)
        label_axes(panel, say("axis.birth_year"), say("axis.fiscal"))
        titles = [scenario_title(str(name), rows.attrs, say) for name in table]
        figure.label_lines(panel, lines, titles)
    return figure


def fiscal_table(comparison: pd.DataFrame) -> pd.DataFrame:
    effects = comparison.groupby(["birth_year", "scenario"])["fiscal_effect"].first().unstack()
    return effects[list(comparison["scenario"].unique())]


@checked
def sweep(
    rows: pd.DataFrame,
    measure: str = "net_transfer_krw",
    *,
    birth_year: CalendarYear | None = None,
    lang: Language = "en",
) -> StyledFigure:
    """Draw how one cohort's measure moves with the first setting of a sweep.

    There is a line for each group. If more settings vary, there is instead a line for the cohort's
    mean under each combination of the other settings.

    Args:
        rows: The table from `sweep`.
        measure: The name of a measure, such as `"benefit_cost_ratio"`.
        birth_year: The cohort to draw. By default it is the one nearest to 2000.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say = Words(lang)
    if not (parameters := [str(name) for name in _from(rows, "sweep", "members") if name in KEYS]):
        raise InputError(message("this table is not from sweep: it has no column of a parameter"))
    first, *others = parameters
    display = Display.of(measure, say, rows.attrs)
    birth_year = birth_year or typical_cohort(rows["birth_year"])
    rows = _only(_from(rows, "sweep", measure), birth_year=birth_year)
    if others:
        points = rows[others].to_dict("records")
        names = pd.Series(
            [", ".join(_setting(k, v, say) for k, v in point.items()) for point in points],
            rows.index,
        )
    else:
        names = _cell_names(rows, say)
    means = means_over_cells(rows, measure, [rows[first], names])
    display = display.fitting(means)
    table = (display.scale * means).unstack()[list(names.unique())]
    table = table.sort_index() if table.index.dtype.kind in "fi" else table
    if table.shape[1] > _MOST_LINES:
        raise InputError(
            message(
                "sweep chart: {count} lines are too many; choose some rows first",
                count=table.shape[1],
            )
        )
    percent = KEYS[first].kind == "rate" and table.index.dtype.kind == "f"
    across = 100 * table.index if percent else table.index
    title = say(
        "chart.sweep", measure=display.title, year=birth_year, key=KEYS[first].label(lang).lower()
    )
    title = under_financing(title, rows.attrs, say)
    note = footnote(rows, say, discounted="discount_rate" not in parameters)
    with drawing(title, note) as (figure, [panel]):
        panel.xaxis.set_major_locator(
            MaxNLocator("auto", integer=KEYS[first].is_whole, steps=[1, 2, 5, 10])
        )
        places = range(len(table)) if _are_words(across) else across
        styles = styles_of_cells(table, say)
        lines = [
            panel.plot(places, table[name], marker="o", markersize=3, **styles[name])[0]
            for name in table
        ]
        if (table.to_numpy() < 0).any():
            zero_line(panel)
        if _are_words(across):
            panel.set_xticks(
                range(len(table)), [choice_in_words(str(word), lang) for word in across]
            )
        unit = say("unit.percent" if percent else f"key_unit.{KEYS[first].kind}")
        label_axes(panel, f"{KEYS[first].label(lang)} ({unit})".removesuffix(" ()"), display.unit)
        figure.label_lines(panel, lines, list(table.columns))
        figure.data = table.set_axis(across).rename_axis(panel.get_xlabel())
    return figure


@checked
def intervals(
    rows: pd.DataFrame,
    measure: str = "net_transfer_krw",
    *,
    birth_year: CalendarYear | None = None,
    change: bool = False,
    lang: Language = "en",
) -> StyledFigure:
    """Draw one cohort's intervals of sampling error, for each group and scenario.

    Args:
        rows: The table from `bootstrap`.
        measure: The name of a measure, such as `"benefit_cost_ratio"`.
        birth_year: The cohort to draw. By default it is the one nearest to 2000.
        change: If true, it draws each reform's change in place of each scenario's level.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    columns = ("change", "change_low", "change_high") if change else ("estimate", "low", "high")
    say, rows = (
        Words(lang),
        _from(rows, "bootstrap", *columns[1:], columns[0], "scenario", "measure"),
    )
    display = Display.of(measure, say, rows.attrs, change)
    birth_year = birth_year or typical_cohort(rows["birth_year"])
    rows = _only(rows, measure=measure, birth_year=birth_year).dropna(subset=columns[0])
    cells, groups = _cells_in_order(rows, say), list(rows.groupby("scenario", sort=False))
    if not groups:
        raise InputError(message("birth year {year}: every cell is blank", year=birth_year))
    display = display.fitting(rows[list(columns)])
    title = say(f"chart.{'change_' * change}intervals", measure=display.title, year=birth_year)
    title = under_financing(title, rows.attrs, say)
    level = say("chart.level", level=100 * rows.attrs["level"]) if "level" in rows.attrs else ""
    with drawing(title, footnote(rows, say, level)) as (figure, [panel]):
        marks = []
        for order, (name, group) in enumerate(groups):
            offset = 0.6 * ((order + 0.5) / len(groups) - 0.5)
            across, place = _cell_names(group, say).map(cells.index) + offset, _place_of(name, rows)
            middle, low, high = (display.scale * group[column] for column in columns)
            colour = series_style(place)["color"]
            panel.vlines(across, low, high, color=colour)
            marks += panel.plot(
                across, middle, "osD^v"[place % 5], color=colour, markersize=5, mfc="none"
            )
        panel.set_xticks(range(len(cells)), cells)
        if change:
            zero_line(panel)
        label_axes(panel, _cut_axis(rows, say), display.unit)
        titles = {name: scenario_title(str(name), rows.attrs, say) for name, _ in groups}
        figure.add_legend(marks, list(titles.values()))
        scenario = rows["scenario"].map(titles).rename(say("word.scenario"))
        cell = _cell_names(rows, say).rename(_cut_axis(rows, say))
        drawn = (display.scale * rows[list(columns)]).set_index([scenario, cell])
        figure.data = drawn.set_axis(say.all_in("interval"), axis=1)
    return figure


def _from(rows: pd.DataFrame, function: str, *columns: str) -> pd.DataFrame:
    for column in (*columns, "birth_year"):
        if column not in rows or rows.empty:
            raise InputError(
                message(
                    "expected rows from {function}, with a column {column}",
                    function=function,
                    column=column,
                )
            )
    return rows


def _name_in(rows: pd.DataFrame, reform: str | os.PathLike[str] | Scenario | None) -> str:
    """A name in the table comes before a built-in name or a path that is spelled the same."""
    names = list(rows["scenario"].unique())
    if isinstance(reform, Scenario):
        return reform.name
    if not reform or reform in names:
        return str(reform or names[0])
    try:
        return load_scenario(reform).name
    except InputError:
        raise InputError(
            message(
                "the table has no rows whose {column} is {value}",
                column="scenario",
                value=briefly(reform),
            )
        ) from None


def _place_of(scenario: object, rows: pd.DataFrame) -> int:
    """Among all that were valued together, so that it has one colour in every chart."""
    names = [*rows.attrs.get("labels", {}).get("en", ()), *rows["scenario"].unique()]
    return names.index(scenario)


def _only(rows: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    for column, value in wanted.items():
        if not (chosen := rows[column] == value).any():
            raise InputError(
                message(
                    "the table has no rows whose {column} is {value}",
                    column=column,
                    value=repr(value),
                )
            )
        rows = rows[chosen]
    return rows


def _cell_names(rows: pd.DataFrame, say: Words) -> "pd.Series[str]":
    def name(cell: dict[Any, Any]) -> str:
        words = (
            say(f"group.{group}" if isinstance(group, str) else f"word.{cut}", number=group)
            for cut, group in cell.items()
        )
        return " ".join(words) or say("word.everyone")

    cuts = [cut for cut in LABELS if cut in rows]
    if cuts == ["quintile"]:
        return rows["quintile"].map(dict(enumerate(quintile_names(say), 1)))
    cells = rows[cuts].to_dict("index")
    return pd.Series([name(cells.get(row, {})) for row in rows.index], rows.index)


def _cells_in_order(rows: pd.DataFrame, say: Words) -> list[str]:
    return list(_cell_names(rows.sort_values([cut for cut in LABELS if cut in rows]), say).unique())


def _cut_axis(rows: pd.DataFrame, say: Words) -> str:
    return ", ".join(say(f"axis.{cut}") for cut in LABELS if cut in rows) or say("measure.members")


def _setting(key: Any, value: Any, say: Words) -> str:
    if isinstance(value, float):
        value = f"{100 * value:g}%" if KEYS[key].kind == "rate" else f"{value:g}"
    return f"{KEYS[key].label(say.lang)} {choice_in_words(str(value), say.lang)}"


def _are_words(values: Sequence[Any] | pd.Index) -> bool:
    """Infinity has no place on an axis of numbers either."""
    return not all(isinstance(value, int | float) and np.isfinite(value) for value in values)
