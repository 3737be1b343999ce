"""Charts of a scheme's finances."""

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D

from kpension.experiments.stochastic import FundPaths
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.projection import FundResult
from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.style import (
    GREY,
    INK,
    fan,
    footnote,
    label_axes,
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
def fund(*results: FundResult, measure: str | None = None, lang: Language = "en") -> StyledFigure:
    """Draw one yearly figure, with a line for each projection.

    Args:
        *results: One or more results of `project_fund`.
        measure: A column of their `yearly` tables, such as `"paygo_cost_rate"`. By default it is
            the fund, or for civil servants the state's subsidy.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    if not results:
        raise InputError(message("results: give at least one, from project_fund"))
    say, measure = Words(lang), measure or SHOWN[str(results[0].scenario.fund.model)][0]
    for result in results:
        if measure not in result.figures:
            raise InputError(
                message(
                    "measure: {name} has no '{measure}'", name=result.scenario.name, measure=measure
                )
            )
    display, is_fund = Display.named(measure, say, {}), measure.startswith("fund_")
    title = display.title
    if any(result.scenario.financing for result in results):
        title = under_financing(title, frame_attrs([result.scenario for result in results]), say)
    origins = pd.DataFrame({"data_origin": [result.origin for result in results]})
    with drawing(title, footnote(origins, say)) as (figure, [panel]):
        lines, labels, shown = [], [], []
        for place, result in enumerate(results):
            values = pd.Series(result.figures_shown[measure] * display.scale, result.flows.years)
            end, label = result.turning_points["depletion_year"], result.scenario.title(lang)
            if is_fund:
                values = values.fillna(0).clip(lower=0).mask(values.index > end)
            lines += panel.plot(values, **series_style(place))
            ends = is_fund and not np.isnan(end)
            labels.append(say("chart.runs_out", scenario=label, year=end) if ends else label)
            shown.append(values.rename(label))
        figure.data = pd.concat(shown, axis=1).rename_axis(say("axis.year"))
        span_years(panel, figure.data.dropna(how="all").index)
        if panel.dataLim.ymin >= 0:
            panel.set_ylim(bottom=0)
        else:
            zero_line(panel)
        label_axes(panel, say("axis.year"), display.unit)
        figure.label_lines(panel, lines, labels)
    return figure


@checked
def fund_paths(paths: FundPaths, *, lang: Language = "en") -> StyledFigure:
    """Draw a fan of the fund as a share of GDP, above how often it runs out in each year.

    Args:
        paths: The result of `simulate_fund`.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say, central, rows = Words(lang), paths.central, paths.fan
    years, colour, gdp = central.flows.years, series_style(0)["color"], central.figures["gdp_krw"]
    title = say("chart.fund_paths", scenario=central.scenario.title(lang), paths=len(paths.funds))
    left = say("chart.lasting", share=100 * (1 - rows["share_depleted"].iloc[-1]), year=years[-1])
    with drawing(title, footnote(rows, say, say("chart.fan"), left), 2) as (figure, [top, below]):
        shares = 100 * paths.funds / (gdp * paths.price_levels)
        bands = fan(top, years, shares, colour)
        middles = {
            say("word.median"): np.median(shares, axis=0),
            say("word.no_shocks"): 100 * np.maximum(central.position, 0) / gdp,
        }
        styles = {"color": colour}, {"color": INK, "linestyle": "--", "linewidth": 1}
        lines = [
            top.plot(years, middle, **style)[0]
            for middle, style in zip(middles.values(), styles, strict=True)
        ]
        top.set_ylim(bottom=0)
        label_axes(top, "", say("axis.fund_over_gdp"))
        figure.label_lines(top, lines, list(middles))
        running_out = 100 * np.diff(rows["share_depleted"], prepend=0)
        below.bar(years, running_out, 0.85, color=colour)
        label_axes(below, say("axis.year"), say("axis.depleted"))
        of_fund = bands.assign(**middles).add_prefix(say("axis.fund_over_gdp") + ": ")
        of_both = of_fund.assign(**{say("axis.depleted"): running_out})
        figure.data = of_both.rename_axis(say("axis.year"))
    return figure


@checked
def accounts(result: FundResult, *, lang: Language = "en") -> StyledFigure:
    """Draw what each birth cohort pays and draws within a projection, in present value.

    Args:
        result: A result of `project_fund`, for the National Pension.
        lang: The language of the chart, `"en"` or `"ko"`.
    """
    say, rows = Words(lang), result.accounts.dropna(subset="birth_year")
    title = say("chart.accounts", scenario=result.scenario.title(lang))
    title = under_financing(title, rows.attrs, say)
    span = say("chart.accounts_key", first=result.flows.years[0], last=result.flows.years[-1])
    with drawing(title, footnote(rows, say, span)) as (figure, [panel]):
        names = {
            "pv_contributions_krw": say("measure.contributions_krw"),
            "pv_benefits_krw": say("measure.benefits_krw"),
            "pv_net_krw": say("word.net_payment"),
        }
        born = pd.Index(rows["birth_year"].to_numpy(int), name=say("axis.birth_year"))
        table = (rows[list(names)] / 1e12).rename(columns=names).set_axis(born)
        *sides, net = table.columns
        bars = panel.bar(born, table[net], 1, color="#c9ced4")
        lines = [panel.plot(table[side], **series_style(sides.index(side)))[0] for side in sides]
        zero_line(panel)
        unit = say("unit.present_trillions", year=rows.attrs["valued_at"])
        label_axes(panel, say("axis.birth_year"), unit)
        figure.label_lines(panel, lines, sides)
        figure.add_legend([bars], [net])
        figure.data = table
    return figure


def civil_lifetimes(rows: pd.DataFrame, measure: str, say: Words) -> StyledFigure:
    """By hiring year: a line through the middle pay level, and marks for the others."""
    display, levels = Display.of(measure, say, rows.attrs), sorted(rows["pay_level"].unique())
    title = say("chart.civil_lifetimes", measure=display.title)
    with drawing(title, footnote(rows, say)) as (figure, [panel]):
        lines, names = [], list(rows["scenario"].unique())
        marks = dict(zip((levels[0], levels[len(levels) // 2], levels[-1]), "vo^", strict=True))
        for place, name in enumerate(names):
            table = rows[rows["scenario"] == name].pivot(
                index="hire_year", columns="pay_level", values=measure
            )
            style = series_style(place)
            for level, mark in marks.items():
                panel.plot(display.scale * table[level], mark, color=style["color"], ms=4.5)
            lines += panel.plot(display.scale * table[levels[len(levels) // 2]], **style)
        panel.set_xticks(rows["hire_year"].unique())
        zero_line(panel)
        label_axes(panel, say("axis.hire_year"), display.unit)
        keys = [Line2D([], [], color=GREY, ls="", marker=mark, ms=4.5) for mark in marks.values()]
        titles = {name: scenario_title(name, rows.attrs, say) for name in names}
        pay = {level: say("word.pay", level=level) for level in marks}
        figure.label_lines(panel, lines, list(titles.values()))
        figure.add_legend(keys, list(pay.values()))
        drawn = rows[rows["pay_level"].isin(marks)].replace({"scenario": titles, "pay_level": pay})
        values = drawn.pivot(index="hire_year", columns=["scenario", "pay_level"], values=measure)
        figure.data = (display.scale * values).rename_axis(say("axis.hire_year"))
    return figure
