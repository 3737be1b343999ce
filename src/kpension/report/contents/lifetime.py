"""The report on who gains and who loses under some scenarios."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import pandas as pd

from kpension.lifetime.cuts import LABELS, some_cohorts
from kpension.lifetime.measures import BASIC_MEASURES, LATER_PENSIONS
from kpension.lifetime.simulation import Result
from kpension.panel.dynamic.careers import dynamic_seed
from kpension.report import charts
from kpension.report.analysis import Analysis, cohort_means
from kpension.report.charts.financing import both_cases
from kpension.report.charts.people import flows_chart
from kpension.report.charts.reforms import fiscal_table
from kpension.report.contents import appendix
from kpension.report.contents.adequacy import adequacy_section
from kpension.report.contents.financing import case_title, closing_blocks
from kpension.report.contents.findings import FIRST_FULL_COHORT, lifetime_findings
from kpension.report.contents.fund import fund_limits, fund_sections, fund_warning
from kpension.report.contents.groups import groups_section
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
from kpension.report.measures import Display, scenario_title, under_financing
from kpension.report.words import Words
from kpension.scenario.description import frame_attrs
from kpension.scenario.scenario import Scenario

SHOWN_MEASURES = ("net_transfer_krw", "benefit_cost_ratio", "irr", "replacement_rate")


def lifetime_document(analysis: Analysis, say: Words, title: str = "") -> Document:
    baseline, year, provenance = analysis.results[0], analysis.example_year, analysis.provenance
    scenarios = [result.scenario for result in analysis.results]
    sections = [_financing(analysis, say)] if analysis.cases else []
    sections += [_results(analysis, say), *groups_section(analysis, say)]
    sections += adequacy_section(analysis, say)
    if analysis.comparison is not None:
        # The chart of both cases has each reform's change already.
        sections.append(_fiscal_effects(analysis.comparison, say, drawn=not analysis.cases))
    finances, warning = analysis.finances, appendix.warning(provenance, say)
    if finances and finances.results:
        sections += fund_sections(finances, say, brief=True)
        warning = f"{warning} {fund_warning(finances, say, 'text.fund_approximation')}".strip()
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
    ways = [case.way for case in analysis.cases or [analysis.as_asked]]
    limits = appendix.lifetime_limits(provenance, say, _kinds_of_lives(analysis), ways)
    data = appendix.data_section(provenance, say, list(_people(analysis, say)), limits)
    sections += [
        appendix.scenario_section(scenarios, say),
        Section(say("heading.assumptions"), assumptions),
        replace(data, blocks=[*data.blocks, *(fund_limits(finances, say) if finances else ())]),
    ]
    findings = lifetime_findings(analysis, say)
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


def _financing(analysis: Analysis, say: Words) -> Section:
    assert analysis.finances
    means, changes = analysis.means_by_financing, analysis.changes_by_financing
    basis = analysis.results[0].cells.copy()
    basis.attrs = frame_attrs([result.scenario for result in analysis.results])
    display = Display.of("net_transfer_krw", say, basis.attrs)
    closed = say(f"closed.{analysis.cases[-1].way}")
    blocks = closing_blocks(analysis.finances.closings, say, analysis.finances.origin)
    blocks.append(Chart("financing", partial(both_cases, means, changes, basis, say)))
    for name, values in {"means": means, "changes": changes}.items():
        if values is None:
            continue
        headings = [
            case_title(scenario_title(pair[0], basis.attrs, say), pair[1], say)
            for pair in values.columns
        ]
        caption, values = (
            say(f"table.both_{name}", closed=closed),
            values.set_axis(headings, axis=1),
        )
        blocks.append(cohort_table(f"financing-{name}", caption, values, display, say, {}))
    return Section(say("heading.financing"), blocks)


def _kinds_of_lives(analysis: Analysis) -> list[str]:
    return list(dict.fromkeys(result.scenario.members.lives for result in analysis.results))


def _who_is_valued(analysis: Analysis, say: Words) -> Iterator[Text]:
    """Where the scenarios differ in that, it names them."""
    kinds = _kinds_of_lives(analysis)
    for kind in kinds:
        results = [one for one in analysis.results if one.scenario.members.lives == kind]
        text = say(f"lives.{kind}")
        if kind == "whole" and results[0].cells["birth_year"].min() < FIRST_FULL_COHORT:
            text += " " + say("lives.oldest", year=FIRST_FULL_COHORT)
        titles = ", ".join(result.scenario.title(say.lang) for result in results)
        yield Text(f"{titles}: {text}" if len(kinds) > 1 else text)


def _results(analysis: Analysis, say: Words) -> Section:
    blocks: list[Block] = [Text(say("text.quintiles")), *_who_is_valued(analysis, say)]
    basic = any(any(result.scenario.members.basic_pension or ()) for result in analysis.results)
    shown = [*SHOWN_MEASURES, *BASIC_MEASURES[:basic]]
    names = [result.scenario.name for result in analysis.results[1:]]
    if any(map(analysis.as_asked.moves_only_basic_pension, names)):
        shown.insert(0, "net_transfer_with_basic_krw")
    blocks += [Text(say(f"meaning.{measure}"), view={"measure": measure}) for measure in shown]
    for place, result in enumerate(analysis.results):
        for measure in shown:
            blocks += _view(analysis, place, result, measure, say)
    switches = [
        appendix.scenario_switch([result.scenario for result in analysis.results], say),
        Switch("measure", say("word.measure"), {m: say(f"measure.{m}") for m in shown}),
    ]
    heading = under_financing(say("heading.results"), analysis.results[0].cells.attrs, say)
    return Section(heading, blocks, switches)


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
    caption = under_financing(say("chart.by_cohort", **about), attrs, say)
    tables = [cohort_table(name, caption, values, display, say, view)]
    if not place or analysis.comparison is None:
        return [*drawn, *tables]
    changed = _changed_measures(analysis, scenario, measure)
    changes = [_change(analysis.comparison, place, scenario, one, view, say) for one in changed]
    notes = [] if changed == [measure] else [Text(say("text.later_pensions"), view=view)]
    change_charts, change_tables = zip(*changes, strict=True)
    return [*notes, *change_charts, *drawn, *change_tables, *tables]


def _changed_measures(analysis: Analysis, reform: Scenario, measure: str) -> list[str]:
    """A reform of pensions in payment does not show in the first one, so later ones stand in."""
    case, baseline = analysis.as_asked, analysis.results[0].scenario
    if measure != "replacement_rate" or not case.moves(reform.name, "pension_at_85_krw"):
        return [measure]
    if not case.moves(reform.name, measure):
        return [*LATER_PENSIONS]
    is_adjusted = reform.law.adjustment_start != baseline.law.adjustment_start
    return [measure, *LATER_PENSIONS] if is_adjusted else [measure]


def _change(
    comparison: pd.DataFrame, place: int, reform: Scenario, measure: str, view: View, say: Words
) -> tuple[Chart, Table]:
    name = f"{slug(place, reform.name)}-{measure}-change"
    display = Display.of(measure, say, comparison.attrs, change=True)
    draw = partial(charts.gains, comparison, reform.name, measure, lang=say.lang)
    rows = comparison[(comparison["scenario"] == reform.name) & (comparison["measure"] == measure)]
    values = by_quintile(rows.pivot(index="birth_year", columns="quintile", values="change"), say)
    title = say("chart.gains", scenario=reform.title(say.lang), measure=display.title)
    caption = under_financing(title, comparison.attrs, say)
    return Chart(name, draw, view), cohort_table(name, caption, values, display, say, view)


def _fiscal_effects(comparison: pd.DataFrame, say: Words, drawn: bool) -> Section:
    values = fiscal_table(comparison).rename(
        columns=lambda n: scenario_title(n, comparison.attrs, say)
    )
    display = Display("", say("axis.fiscal"), 100, 1)
    blocks: list[Block] = [Text(say("text.fiscal"))]
    if drawn:
        draw = partial(charts.fiscal_effects, comparison, lang=say.lang)
        blocks.append(Chart("fiscal_effects", draw))
    caption = under_financing(say("chart.fiscal"), comparison.attrs, say)
    blocks.append(cohort_table("fiscal_effects", caption, values, display, say, {}))
    return Section(say("heading.fiscal"), blocks)


def _discounting(means: pd.DataFrame, baseline: Result, say: Words) -> Section:
    display = Display.of("net_transfer_krw", say, baseline.cells.attrs)
    means.columns = [
        say("word.discounted", scenario=pair[0], rate=pair[1]) for pair in means.columns
    ]
    caption = under_financing(say("table.discounting"), baseline.cells.attrs, say)
    table = cohort_table("discounting", caption, means, display, say, {})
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
    phrase = "text.weighted_people" if careers.all_of_korea else "text.people"
    text = say(phrase, first=years.min(), last=years.max(), **counts)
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
