"""What a definition can add about the example cohort: a sweep, intervals and one member."""

from collections.abc import Iterator

import pandas as pd

from kpension.report import charts
from kpension.report.analysis import Analysis
from kpension.report.charts.people import flows_chart
from kpension.report.document import Block, Chart, Section, Text
from kpension.report.measures import means_over_cells
from kpension.report.words import Words
from kpension.scenario.keys import KEYS

_MEASURE = "net_transfer_krw"


def extras_section(analysis: Analysis, say: Words) -> Iterator[Section]:
    year = analysis.example_year
    blocks: list[Block] = []
    if analysis.sweep is not None:
        blocks += _sweep(analysis.sweep, year, say)
    if analysis.intervals is not None and analysis.results[0].table().loc[year].notna().any():
        blocks += [*_intervals(analysis.intervals, year, say), Text(say("text.intervals"))]
    if analysis.flows is not None:
        flows = analysis.flows
        totals = {"paid": flows["contributions_krw"].sum()}
        totals["drawn"] = flows["expected_pension_krw"].sum()
        finding = say("headline.cash_flows", **say.amounts(**totals))
        blocks.append(Chart("cash_flows", finding, flows_chart(flows, analysis.scenarios[0], say)))
    if blocks:
        yield Section(say("heading.closer", year=year), blocks)


def _sweep(rows: pd.DataFrame, year: int, say: Words) -> Iterator[Block]:
    cohort = rows[rows["birth_year"] == year]
    settings = [cohort[name] for name in cohort if name in KEYS]
    means = means_over_cells(cohort, _MEASURE, settings)
    is_flat = cohort.groupby("quintile")[_MEASURE].agg(lambda c: c.max() - c.min()).max() < 1
    if is_flat or means.isna().all():
        yield Text(say("text.flat_sweep" if is_flat else "text.blank_sweep", year=year))
        return
    amounts = say.amounts(least=means.min(), most=means.max())
    finding = say("headline.sweep", year=year, **amounts)
    yield Chart("sweep", finding, charts.sweep(rows, birth_year=year, lang=say.lang))


def _intervals(rows: pd.DataFrame, year: int, say: Words) -> Iterator[Chart]:
    cohort = rows[(rows["birth_year"] == year) & (rows["measure"] == _MEASURE)]
    widest = (cohort["high"] - cohort["low"]).max()
    figure = charts.intervals(rows, birth_year=year, lang=say.lang)
    yield Chart("intervals", say("headline.intervals", amount=say.won(widest)), figure)
    if "change" in rows and cohort["change"].abs().max() >= 1:
        changes = cohort.dropna(subset="change")
        clear = int(((changes["change_low"] > 0) | (changes["change_high"] < 0)).sum())
        finding = say("headline.change_intervals", clear=clear, cells=len(changes))
        figure = charts.intervals(rows, birth_year=year, change=True, lang=say.lang)
        yield Chart("intervals-change", finding, figure)
