"""What a report says of the Government Employees Pension alone."""

from collections.abc import Iterator, Sequence

import pandas as pd

from kpension.fund.projection import ORIGIN, FundResult
from kpension.report.charts.finances import civil_lifetimes
from kpension.report.document import Block, Chart, Section, Switch, Table, Text
from kpension.report.measures import Display, scenario_title
from kpension.report.words import Words

_MEASURES = (
    "benefit_cost_ratio",
    "net_transfer_krw",
    "irr",
    "monthly_pension_krw",
    "pv_contributions_krw",
    "pv_benefits_krw",
)


def subsidy_findings(results: Sequence[FundResult], say: Words) -> Iterator[str]:
    """The baseline's subsidy over GDP, and each reform's total subsidy beside the baseline's."""
    baseline, *reforms = results
    years = baseline.flows.years
    percent_of_gdp = 100 * baseline.figures["subsidy_share_of_gdp"]
    yield say(
        "finding.subsidy",
        scenario=baseline.scenario.title(say.lang),
        first=years[0],
        last=years[-1],
        first_share=percent_of_gdp[0],
        last_share=percent_of_gdp[-1],
    )
    for result in reforms:
        yield say(
            "finding.subsidy_change",
            scenario=result.scenario.title(say.lang),
            first=years[0],
            last=years[-1],
            total=say.trillions(_total_subsidy(result)),
            usual=say.trillions(_total_subsidy(baseline)),
        )


def lifetime_section(rows: pd.DataFrame, say: Words) -> Section:
    """A chart of `civil_service_lifetime`'s ratios, and a table for each of its measures."""
    rows = rows.copy()
    member_title = {rows.attrs["national"]: say("word.national_member")}
    rows.attrs["labels"][say.lang] = rows.attrs["labels"][say.lang] | member_title
    ratios = rows[_MEASURES[0]][rows["scenario"] != rows.attrs["national"]]
    finding = say("headline.civil_lifetimes", least=ratios.min(), most=ratios.max())
    chart = Chart(f"lifetime-{_MEASURES[0]}", finding, civil_lifetimes(rows, _MEASURES[0], say))
    tables = [_table(rows, measure, say) for measure in _MEASURES]
    options = {measure: say(f"measure.{measure}") for measure in _MEASURES}
    switch = Switch("lifetime", say("word.measure"), options)
    blocks: list[Block] = [chart, Text(say("text.civil_lifetimes")), *tables]
    return Section(say("heading.civil_lifetimes"), blocks, [switch])


def _total_subsidy(result: FundResult) -> float:
    """Over all years, undiscounted, at the first year's prices."""
    return float((result.figures["subsidy_krw"] / result.figures["price_level"]).sum())


def _table(rows: pd.DataFrame, measure: str, say: Words) -> Table:
    display = Display.of(measure, say, rows.attrs)
    values = rows.pivot(index=["hire_year", "pay_level"], columns="scenario", values=measure)
    table = display.scale * values[rows["scenario"].unique()]
    table = table.rename(columns=lambda scenario: scenario_title(scenario, rows.attrs, say))
    decimals = dict.fromkeys(map(str, table.columns), display.decimals)
    row_titles = [say("axis.hire_year"), say("axis.pay_level")]
    table = table.rename_axis(index=row_titles, columns=None).reset_index()

    name = f"lifetime-{measure}"
    view = {"lifetime": measure}
    caption = say("chart.civil_lifetimes", measure=display.title)
    return Table(name, caption, table, display.unit, decimals, view=view, origin=ORIGIN)
