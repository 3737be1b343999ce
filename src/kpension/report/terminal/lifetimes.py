"""Tables of lifetime values, and of what a sweep or a search finds."""

from collections.abc import Iterator

import pandas as pd

from kpension.lifetime.cuts import some_cohorts
from kpension.report.analysis import Analysis
from kpension.report.measures import Display, means_over_cells
from kpension.report.terminal.fund import milestones_of_scenarios
from kpension.report.terminal.text import (
    MOST_REFORMS,
    TextTable,
    discounted,
    figure_text,
    financed,
    key_heading,
    measure_caption,
    measure_name,
    of_scenario,
    scenario_name,
    term,
)
from kpension.report.words import Words
from kpension.scenario.description import financing_in_words
from kpension.scenario.scenario import Scenario

_KOREAN_MONEY = {"조원": 1e12, "억원": 1e8, "만원": 1e4}


def run_tables(analysis: Analysis, say: Words) -> Iterator[TextTable]:
    """Each scenario's net transfers, each reform's changes, the other rate's means, the fund."""
    scenarios = {result.scenario.name: result.scenario for result in analysis.results}
    baseline = analysis.results[0].scenario
    for result in analysis.results:
        yield _cells_table(result.cells, result.scenario, None, say)
    if analysis.comparison is not None:
        changes = analysis.comparison.query("measure == 'net_transfer_krw'")
        for name, rows in changes.groupby("scenario", sort=False):
            rows.attrs = changes.attrs
            yield _cells_table(rows, scenarios[str(name)], baseline, say)
    if (means := analysis.means_by_discounting("ko" if say.lang == "ko" else None)) is not None:
        cells = analysis.results[0].cells
        display = _transfers(cells, say).fitting(means)
        headings = [
            f"{name}\n{say('terminal.at_rate', rate=rate)}"
            for name, rate in means.columns.to_numpy()
        ]
        caption = financed(
            say("terminal.by_rate", caption=measure_caption(display, say)), cells, say
        )
        yield TextTable(caption, _in_a_few_cohorts(means, headings, display, say))
    if analysis.cases:
        yield from _financing_tables(analysis, scenarios, say)
    if analysis.finances and analysis.finances.results:
        yield milestones_of_scenarios(analysis.finances, say)


def _financing_tables(
    analysis: Analysis, scenarios: dict[str, Scenario], say: Words
) -> Iterator[TextTable]:
    baseline = analysis.results[0]
    closed = say(f"closed.{analysis.cases[-1].way}")
    for values, is_change in ((analysis.means(), False), (analysis.changes(), True)):
        if values is None:
            continue
        display = _transfers(baseline.cells, say).fitting(values)
        caption = measure_caption(display, say)
        if is_change:
            caption = _changed(caption, baseline.scenario, say)
        headings = [
            f"{scenario_name(scenarios[name], say)}\n{_way(way, say)}"
            for name, way in values.columns.to_numpy()
        ]
        frame = _in_a_few_cohorts(values, headings, display, say)
        yield TextTable(say("terminal.both_cases", caption=caption, closed=closed), frame)


def _way(way: str, say: Words) -> str:
    return financing_in_words(way, "ko") if say.lang == "ko" else way


def _in_a_few_cohorts(
    values: pd.DataFrame, headings: list[str], display: Display, say: Words
) -> pd.DataFrame:
    born = values.index.to_numpy()
    rows = values[some_cohorts(born) & (born % 10 == 0 if len(born) > 60 else True)]
    text = rows.map(display.text).set_axis(headings, axis=1)
    return text.reset_index(names=term("born", say))


def _cells_table(
    cells: pd.DataFrame, scenario: Scenario, baseline: Scenario | None, say: Words
) -> TextTable:
    """A scenario's net transfers, or with a `baseline` their changes."""
    column = "change" if baseline else "net_transfer_krw"
    table = cells.pivot(index="birth_year", columns="quintile", values=column)
    display = _transfers(cells, say).fitting(table)
    text = table[some_cohorts(table.index.to_numpy())].map(display.text)
    text = text.rename(columns=lambda number: say("terminal.quintile", number=number))
    caption = measure_caption(display, say)
    if baseline:
        caption = _changed(caption, baseline, say)
    caption = discounted(caption, [baseline or scenario, scenario], say)
    caption = of_scenario(financed(caption, cells, say), scenario, say)
    return TextTable(caption, text.reset_index(names=term("born", say)))


def _changed(caption: str, baseline: Scenario, say: Words) -> str:
    return say("terminal.change", caption=caption, baseline=scenario_name(baseline, say))


def _transfers(rows: pd.DataFrame, say: Words) -> Display:
    return Display.of("net_transfer_krw", say, rows.attrs)


def sweep_table(rows: pd.DataFrame, parameters: list[str], base: Scenario, say: Words) -> TextTable:
    """Each reform's mean net transfer in a few cohorts."""
    reforms, years = rows["scenario"].unique(), rows["birth_year"].unique()
    shown_years = years[years % 20 == 0] if len(years) > 60 else years[:: len(years) // 6 + 1]
    rows = rows[rows["scenario"].isin(reforms[:MOST_REFORMS])]
    rows = rows[rows["birth_year"].isin(shown_years)]
    groups = [rows[column] for column in (*parameters, "birth_year")]
    means = means_over_cells(rows, "net_transfer_krw", groups).unstack()
    display = _transfers(rows, say).fitting(means)
    means = means.map(display.text).rename(columns=lambda year: say("terminal.cohort", year=year))
    frame = means.reset_index(names=[key_heading(key, say) for key in parameters])

    caption = say("terminal.by_birth_year", caption=measure_caption(display, say))
    if len(reforms) > MOST_REFORMS:
        caption = say("terminal.first_reforms", caption=caption, count=MOST_REFORMS)
    if "discount_rate" not in parameters:
        caption = discounted(caption, [base], say)
    caption = of_scenario(financed(caption, rows, say), base, say)
    return TextTable(caption, frame, len(parameters))


def solution_table(rows: pd.DataFrame, base: Scenario, say: Words) -> TextTable:
    parameter, measure = rows["parameter"][0], rows["measure"][0]
    aims = rows[["target", "achieved"]].rename(columns=lambda name: term(name, say))
    if say.lang == "ko" and measure.endswith("_krw"):
        aims = _in_korean_money(aims)
    figures = rows[["value"]].join(aims).round(6).map(figure_text)
    labels = rows.filter(["birth_year", "year"]).dropna(axis=1)
    frame = labels.rename(columns=lambda name: term(name, say)).join(figures)

    caption = say("terminal.solution", measure=measure_name(measure, say))
    if "discounting" in rows and parameter != "discount_rate":
        caption = discounted(caption, [base], say)
    caption = of_scenario(financed(caption, rows, say), base, say)
    return TextTable(caption, frame.rename(columns={"value": key_heading(parameter, say)}))


def _in_korean_money(won: pd.DataFrame) -> pd.DataFrame:
    """In the one unit that suits the largest amount."""
    largest = won.abs().max().max()
    unit = next((unit for unit, size in _KOREAN_MONEY.items() if largest >= size), "원")
    return (won / _KOREAN_MONEY.get(unit, 1)).round(4).add_suffix(f"({unit})")
