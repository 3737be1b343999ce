"""The report on who gains and who loses under some scenarios."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import pandas as pd

from kpension.lifetime.cuts import LABELS, some_cohorts
from kpension.lifetime.measures import BASIC_MEASURES
from kpension.lifetime.simulation import Result
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.report import charts
from kpension.report.analysis import Analysis, cohort_means
from kpension.report.charts.people import flows_chart
from kpension.report.charts.reforms import fiscal_table
from kpension.report.contents import appendix
from kpension.report.contents.findings import baseline_findings, discount_findings, reform_findings
from kpension.report.contents.fund import fund_findings, fund_limits, fund_sections
from kpension.report.document import (
    Block,
    Chart,
    Document,
    Section,
    Switch,
    Table,
    Text,
    View,
    slug,
)
from kpension.report.measures import Display, scenario_title
from kpension.report.words import Words

SHOWN_MEASURES = ("net_transfer_krw", "benefit_cost_ratio", "irr", "replacement_rate")


def lifetime_document(analysis: Analysis, say: Words, title: str = "") -> Document:
    baseline, year, provenance = analysis.results[0], analysis.example_year, analysis.provenance
    findings = list(baseline_findings(baseline, year, say))
    sections = [_results(analysis, say)]
    if analysis.comparison is not None:
        findings += reform_findings(analysis.comparison, year, say)
        sections.append(_fiscal_effects(analysis.comparison, say))
    finances, warning = analysis.finances, appendix.warning(provenance, say)
    if finances and finances.results:
        findings += fund_findings(finances, say)
        sections += fund_sections(finances, say, brief=True)
        warning = f"{warning} {say('text.fund_approximation')}".strip()
    findings += discount_findings(analysis, year, say)
    if (means := analysis.means_by_discounting(say.lang)) is not None:
        sections.append(_discounting(means, baseline, say))
    if extras := list(_extras(analysis, say)):
        sections.append(Section(say("heading.closer", year=year), extras))
    scenario = baseline.scenario
    assumptions: list[Block] = [
        Text(say("text.money", year=scenario.base_year)),
        appendix.assumptions_table(scenario, say),
        Chart("survival", partial(charts.survival, scenario, year, lang=say.lang)),
    ]
    data = appendix.data_section(provenance, say, list(_people(analysis, say)))
    sections += [
        appendix.scenario_section([result.scenario for result in analysis.results], say),
        Section(say("heading.assumptions"), assumptions),
        replace(data, blocks=[*data.blocks, *(fund_limits(finances, say) if finances else ())]),
    ]
    return Document(
        title or say("heading.lifetime"), say, provenance.origin, warning, findings, sections
    )


def cohort_table(
    name: str, caption: str, values: pd.DataFrame, display: Display, say: Words, view: View
) -> Table:
    """`values` have birth years down, and the reader's own column names."""
    rows = (values * display.scale).rename_axis(index=say("axis.birth_year"), columns=None)
    short = some_cohorts(values.index.to_numpy()).tolist()
    return Table(name, caption, rows.reset_index(), display.unit, display.decimals, short, view)


def by_quintile(values: pd.DataFrame, say: Words) -> pd.DataFrame:
    values = values.reindex(columns=LABELS["quintile"])
    return values.rename(columns=lambda number: say("word.quintile", number=number))


def _results(analysis: Analysis, say: Words) -> Section:
    blocks: list[Block] = [Text(say("text.quintiles"))]
    basic = any(result.scenario.members.basic_pension for result in analysis.results)
    shown = (*SHOWN_MEASURES, *BASIC_MEASURES[:basic])
    blocks += [Text(say(f"meaning.{measure}"), view={"measure": measure}) for measure in shown]
    for place, result in enumerate(analysis.results):
        for measure in shown:
            blocks += _view(analysis, place, result, measure, say)
    switches = [
        appendix.scenario_switch([result.scenario for result in analysis.results], say),
        Switch("measure", say("word.measure"), {m: say(f"measure.{m}") for m in shown}),
    ]
    return Section(say("heading.results"), blocks, switches)


def _view(analysis: Analysis, place: int, result: Result, measure: str, say: Words) -> list[Block]:
    """Charts, and then tables."""
    view, scenario, attrs = (
        {"scenario": str(place), "measure": measure},
        result.scenario,
        result.cells.attrs,
    )
    name, display = f"{slug(place, scenario.name)}-{measure}", Display.of(measure, say, attrs)
    about = {"scenario": scenario.title(say.lang), "measure": display.title}
    values = by_quintile(result.table(measure), say)
    values[say("word.everyone")] = cohort_means(result, measure)
    drawn: list[Block] = [
        Chart(name, partial(charts.by_cohort, result, measure, lang=say.lang), view)
    ]
    tables = [cohort_table(name, say("chart.by_cohort", **about), values, display, say, view)]
    if place and (comparison := analysis.comparison) is not None:
        name, display = f"{name}-change", Display.of(measure, say, attrs, change=True)
        draw = partial(charts.gains, comparison, scenario.name, measure, lang=say.lang)
        rows = comparison[
            (comparison["scenario"] == scenario.name) & (comparison["measure"] == measure)
        ]
        values = by_quintile(
            rows.pivot(index="birth_year", columns="quintile", values="change"), say
        )
        drawn.insert(0, Chart(name, draw, view))
        tables.insert(
            0, cohort_table(name, say("chart.gains", **about), values, display, say, view)
        )
    return [*drawn, *tables]


def _fiscal_effects(comparison: pd.DataFrame, say: Words) -> Section:
    values = fiscal_table(comparison).rename(
        columns=lambda n: scenario_title(n, comparison.attrs, say)
    )
    display = Display("", say("axis.fiscal"), 100, 1)
    blocks: list[Block] = [
        Text(say("text.fiscal")),
        Chart("fiscal_effects", partial(charts.fiscal_effects, comparison, lang=say.lang)),
        cohort_table("fiscal_effects", say("chart.fiscal"), values, display, say, {}),
    ]
    return Section(say("heading.fiscal"), blocks)


def _discounting(means: pd.DataFrame, baseline: Result, say: Words) -> Section:
    display = Display.of("net_transfer_krw", say, baseline.cells.attrs)
    means.columns = [
        say("word.discounted", scenario=pair[0], rate=pair[1]) for pair in means.columns
    ]
    table = cohort_table("discounting", say("table.discounting"), means, display, say, {})
    return Section(say("heading.discounting"), [Text(say("text.discounting")), table])


def _extras(analysis: Analysis, say: Words) -> Iterator[Block]:
    year, lang = analysis.example_year, say.lang
    if analysis.sweep is not None:
        yield Chart("sweep", partial(charts.sweep, analysis.sweep, birth_year=year, lang=lang))
    if analysis.intervals is not None and analysis.results[0].table().loc[year].notna().any():
        draw = partial(charts.intervals, analysis.intervals, birth_year=year, lang=lang)
        yield Text(say("text.intervals"))
        yield Chart("intervals", draw)
        if "change" in analysis.intervals:
            yield Chart("intervals-change", partial(draw, change=True))
    if analysis.flows is not None:
        yield Chart(
            "cash_flows", partial(flows_chart, analysis.flows, analysis.results[0].scenario, say)
        )


def _people(analysis: Analysis, say: Words) -> Iterator[Block]:
    baseline, careers = analysis.results[0], analysis.careers
    years = baseline.cells["birth_year"]
    counts = {"people": len(careers), "members": baseline.sums.weight.sum()}
    text = say("text.people", first=years.min(), last=years.max(), **counts)
    if baseline.copied_from:
        text += " " + say("text.copied", year=baseline.copied_from)
    yield Text(text)
    if careers.register or dynamic_seed(careers.provenance) is not None:
        yield Chart(
            "age_profiles",
            partial(
                charts.age_profiles, careers, min_cell_size=baseline.min_cell_size, lang=say.lang
            ),
        )
