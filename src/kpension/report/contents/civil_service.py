"""What a report says of the Government Employees Pension alone."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd

from kpension.fund.projection import ORIGIN, FundResult
from kpension.report.charts.finances import civil_lifetimes
from kpension.report.document import Block, Chart, Section, Switch, Table, Text
from kpension.report.measures import Display, scenario_title
from kpension.report.words import Words

_MEASURES = (
    *("benefit_cost_ratio", "net_transfer_krw", "irr", "monthly_pension_krw"),
    *("pv_contributions_krw", "pv_benefits_krw"),
)


def subsidy_findings(results: Sequence[FundResult], say: Words) -> Iterator[str]:
    baseline, *reforms = results
    years, shares = baseline.flows.years, 100 * baseline.figures["subsidy_share_of_gdp"]
    yield say(
        "finding.subsidy",
        scenario=baseline.scenario.title(say.lang),
        first=years[0],
        last=years[-1],
        first_share=shares[0],
        last_share=shares[-1],
    )
    for result in reforms:
        ours, usual = (
            r.figures["subsidy_krw"] @ (1 / r.figures["price_level"]) for r in (result, baseline)
        )
        yield say(
            "finding.subsidy_change",
            scenario=result.scenario.title(say.lang),
            first=years[0],
            last=years[-1],
            total=say.trillions(float(ours)),
            usual=say.trillions(float(usual)),
        )


def lifetime_section(rows: pd.DataFrame, say: Words) -> Section:
    labels, national = rows.attrs["labels"][say.lang], rows.attrs["national"]
    rows = rows.copy()
    rows.attrs["labels"][say.lang] = labels | {national: say("word.national_member")}
    blocks: list[Block] = [Text(say("text.civil_lifetimes"))]
    for measure in _MEASURES:
        display, view = Display.of(measure, say, rows.attrs), {"lifetime": measure}
        values = rows.pivot(index=["hire_year", "pay_level"], columns="scenario", values=measure)
        table = (display.scale * values[rows["scenario"].unique()]).rename(
            columns=lambda name: scenario_title(name, rows.attrs, say)
        )
        names = [say("axis.hire_year"), say("axis.pay_level")]
        decimals = dict.fromkeys(map(str, table.columns), display.decimals)
        table = table.rename_axis(index=names, columns=None).reset_index()
        name, caption = f"lifetime-{measure}", say("chart.civil_lifetimes", measure=display.title)
        blocks += [
            Chart(name, partial(civil_lifetimes, rows, measure, say), view),
            Table(name, caption, table, display.unit, decimals, view=view, origin=ORIGIN),
        ]
    options = {measure: say(f"measure.{measure}") for measure in _MEASURES}
    return Section(
        say("heading.civil_lifetimes"), blocks, [Switch("lifetime", say("word.measure"), options)]
    )
