"""Charts of a scheme's finances."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kpension.experiments.stochastic import FundPaths
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.fund.projection import FundResult
from kpension.report.charts.style import (
    GREY,
    INK,
    drawing,
    fan,
    footnote,
    label_axes,
    legend,
    series_style,
    span_years,
    zero_line,
)
from kpension.report.measures import Display, scenario_title, under_financing
from kpension.report.words import Words
from kpension.scenario.description import frame_attrs
from kpension.scenario.languages import Language

# What is shown of each model, the main measure first.
SHOWN = {
    "national": (
        *("fund_krw", "reserve_ratio", "paygo_cost_rate", "benefits_share_of_gdp"),
        "dependency_ratio",
    ),
    "aggregate": (
        *("fund_2000_prices_krw", "contributions_2000_prices_krw", "benefits_2000_prices_krw"),
        "dependency_ratio",
    ),
    "civil_service": (
        *("subsidy_share_of_gdp", "outgo_share_of_gdp", "income_share_of_gdp"),
        *("government_burden_share_of_gdp", "pensioners"),
    ),
}


@checked
def fund(*results: FundResult, measure: str | None = None, lang: Language = "en") -> Figure:
    """A yearly figure, with a line for each projection: by default the fund, or the subsidy."""
    if not results:
        raise InputError("results: give at least one, from project_fund")
    say, measure = Words(lang), measure or SHOWN[str(results[0].scenario.fund.model)][0]
    for result in results:
        if measure not in result.figures:
            raise InputError(f"measure: {result.scenario.name} has no '{measure}'")
    display, is_fund = Display.named(measure, say, {}), measure.startswith("fund_")
    title = display.title
    if any(result.scenario.financing for result in results):
        title = under_financing(title, frame_attrs([result.scenario for result in results]), say)
    origins = pd.DataFrame({"data_origin": [result.origin for result in results]})
    with drawing(title, footnote(origins, say)) as (figure, [panel]):
        lines, labels = [], []
        for at, result in enumerate(results):
            years, values = result.flows.years, result.yearly[measure] * display.scale
            end, label = result.turning_points["depletion_year"], result.scenario.title(lang)
            if is_fund:
                values = values.fillna(0).clip(lower=0).mask(years > end)
            lines += panel.plot(years, values, **series_style(at))
            ends = is_fund and not np.isnan(end)
            labels.append(say("chart.runs_out", scenario=label, year=end) if ends else label)
        if panel.dataLim.ymin >= 0:
            panel.set_ylim(bottom=0)
        else:
            zero_line(panel)
        label_axes(panel, say("axis.year"), display.unit)
        legend(panel, lines, labels)
    return figure


@checked
def fund_paths(paths: FundPaths, *, lang: Language = "en") -> Figure:
    """A fan of the fund as a share of GDP, above the distribution of the depletion year."""
    say, central, rows = Words(lang), paths.central, paths.fan
    years, colour, gdp = central.flows.years, series_style(0)["color"], central.figures["gdp_krw"]
    title = say("chart.fund_paths", scenario=central.scenario.title(lang), paths=len(paths.funds))
    left = say("chart.lasting", share=100 * (1 - rows["share_depleted"].iloc[-1]), year=years[-1])
    with drawing(title, footnote(rows, say, say("chart.fan"), left), 2) as (figure, [top, below]):
        shares = 100 * paths.funds / (gdp * paths.price_levels)
        fan(top, years, shares, colour)
        lines = top.plot(years, np.median(shares, axis=0), color=colour)
        lines += top.plot(years, 100 * np.maximum(central.position, 0) / gdp, "--", color=INK, lw=1)
        top.set_ylim(bottom=0)
        label_axes(top, "", say("axis.fund_over_gdp"))
        legend(top, lines, [say("word.median"), say("word.no_shocks")])
        below.bar(years, 100 * np.diff(rows["share_depleted"], prepend=0), 0.85, color=colour)
        label_axes(below, say("axis.year"), say("axis.depleted"))
    return figure


@checked
def accounts(result: FundResult, *, lang: Language = "en") -> Figure:
    """What each birth cohort pays and draws within the projection, in present value."""
    say, rows = Words(lang), result.accounts.dropna(subset="birth_year")
    title = say("chart.accounts", scenario=result.scenario.title(lang))
    title = under_financing(title, rows.attrs, say)
    span = say("chart.accounts_key", first=result.flows.years[0], last=result.flows.years[-1])
    with drawing(title, footnote(rows, say, span)) as (figure, [panel]):
        born, sides = rows["birth_year"].to_numpy(int), ("contributions", "benefits")
        bars = panel.bar(born, rows["pv_net_krw"] / 1e12, 1, color="#c9ced4")
        lines = [
            panel.plot(born, rows[f"pv_{side}_krw"] / 1e12, **series_style(at))[0]
            for at, side in enumerate(sides)
        ]
        zero_line(panel)
        unit = say("unit.present_trillions", year=rows.attrs["valued_at"])
        label_axes(panel, say("axis.birth_year"), unit)
        labels = [*(say(f"measure.{side}_krw") for side in sides), say("word.net_payment")]
        legend(panel, [*lines, bars], labels)
    return figure


def reconciliation(rows: pd.DataFrame, say: Words, from_people: bool = False) -> Figure:
    display, born = Display.of("net_transfer_krw", say, rows.attrs), rows["birth_year"]
    members = "fund_payers" if from_people else "fund_pensioners"
    levels = {
        "fund_everyone": rows["fund_net_transfer_krw"],
        members: rows["lifetime_net_transfer_krw"] - rows["unexplained_krw"],
        "lifetime": rows["lifetime_net_transfer_krw"],
    }
    scenario = scenario_title(rows["scenario"].iloc[0], rows.attrs, say)
    title = under_financing(say("chart.reconciled", scenario=scenario), rows.attrs, say)
    note = footnote(rows, say, say("chart.summed" if from_people else "chart.approximation"))
    with drawing(title, note) as (figure, [panel]):
        marker = "o" if len(rows) < 30 else ""
        lines = [
            panel.plot(born, display.scale * values, marker=marker, ms=3, **series_style(at))[0]
            for at, values in enumerate(levels.values())
        ]
        span_years(panel, born)
        zero_line(panel)
        label_axes(panel, say("axis.birth_year"), display.unit)
        legend(panel, lines, [say(f"gap.{name}") for name in levels])
    return figure


def civil_lifetimes(rows: pd.DataFrame, measure: str, say: Words) -> Figure:
    """By hiring year: a line through the middle pay level, and marks for the others."""
    display, levels = Display.of(measure, say, rows.attrs), sorted(rows["pay_level"].unique())
    title = say("chart.civil_lifetimes", measure=display.title)
    with drawing(title, footnote(rows, say)) as (figure, [panel]):
        lines, names = [], list(rows["scenario"].unique())
        marks = dict(zip((levels[0], levels[len(levels) // 2], levels[-1]), "vo^", strict=True))
        for at, name in enumerate(names):
            table = rows[rows["scenario"] == name].pivot(
                index="hire_year", columns="pay_level", values=measure
            )
            style = series_style(at)
            for level, mark in marks.items():
                panel.plot(display.scale * table[level], mark, color=style["color"], ms=4.5)
            lines += panel.plot(display.scale * table[levels[len(levels) // 2]], **style)
        panel.set_xticks(rows["hire_year"].unique())
        zero_line(panel)
        label_axes(panel, say("axis.hire_year"), display.unit)
        keys = [Line2D([], [], color=GREY, ls="", marker=mark, ms=4.5) for mark in marks.values()]
        labels = [scenario_title(name, rows.attrs, say) for name in names]
        legend(panel, lines + keys, [*labels, *(say("word.pay", level=level) for level in marks)])
    return figure
