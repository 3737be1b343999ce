"""The tables by birth year that end a lifetime report."""

from collections.abc import Iterator

import pandas as pd

from kpension.lifetime.cuts import LABELS, some_cohorts
from kpension.lifetime.measures import BASIC_MEASURES, LATER_PENSIONS
from kpension.report.analysis import Analysis, cohort_means
from kpension.report.charts.reforms import fiscal_table
from kpension.report.contents import appendix
from kpension.report.contents.financing import case_title
from kpension.report.contents.groups import group_tables
from kpension.report.document import Block, Heading, Section, Switch, Table, Text, View, slug
from kpension.report.measures import Display, change_title, scenario_title, under_financing
from kpension.report.words import Words
from kpension.scenario.scenario import Scenario

_MEASURES = ("net_transfer_krw", "benefit_cost_ratio", "irr", "replacement_rate")


def tables_section(analysis: Analysis, say: Words) -> Section:
    has_basic = any(any(scenario.members.basic_pension or ()) for scenario in analysis.scenarios)
    measures = list(dict.fromkeys([analysis.main_measure, *_MEASURES, *BASIC_MEASURES[:has_basic]]))
    blocks: list[Block] = [Text(say(f"meaning.{m}"), view={"measure": m}) for m in measures]
    for place in range(len(analysis.results)):
        for measure in measures:
            blocks += _of_scenario(analysis, place, measure, say)
    blocks += group_tables(analysis, say)
    if whole_cohorts := list(_of_whole_cohorts(analysis, say)):
        blocks += [Heading(say("heading.whole_cohorts")), *whole_cohorts]
    switches = [
        appendix.scenario_switch(analysis.scenarios, say),
        Switch("measure", say("word.measure"), {m: say(f"measure.{m}") for m in measures}),
    ]
    return Section(say("heading.tables"), blocks, switches, folded=True)


def by_quintile(values: pd.DataFrame, say: Words) -> pd.DataFrame:
    values = values.reindex(columns=LABELS["quintile"])
    return values.rename(columns=lambda number: say("word.quintile", number=number))


def _cohort_table(
    name: str, caption: str, values: pd.DataFrame, display: Display, say: Words, view: View
) -> Table:
    """`values` have birth years down, and the reader's own column names."""
    rows = (values * display.scale).rename_axis(index=say("axis.birth_year"), columns=None)
    short = some_cohorts(values.index.to_numpy()).tolist()
    return Table(name, caption, rows.reset_index(), display.unit, display.decimals, short, view)


def _of_scenario(analysis: Analysis, place: int, measure: str, say: Words) -> Iterator[Block]:
    """A reform's changes, and then its values."""
    result, view = analysis.results[place], {"scenario": str(place), "measure": measure}
    scenario, attrs = result.scenario, result.cells.attrs
    if place and analysis.comparison is not None:
        changed = _changed_measures(analysis, scenario, measure)
        if changed != [measure]:
            yield Text(say("text.later_pensions"), view=view)
        for its_measure in changed:
            yield _changes(analysis.comparison, place, scenario, its_measure, view, say)
    display = Display.of(measure, say, attrs)
    values = by_quintile(result.table(measure), say)
    values[say("word.everyone")] = cohort_means(result, measure)
    title = say("chart.by_cohort", scenario=scenario.title(say.lang), measure=display.title)
    name = f"{slug(place, scenario.name)}-{measure}"
    yield _cohort_table(name, under_financing(title, attrs, say), values, display, say, view)


def _changed_measures(analysis: Analysis, reform: Scenario, measure: str) -> list[str]:
    """A reform of pensions in payment does not show in the first one, so later ones stand in."""
    case, baseline = analysis.as_asked, analysis.scenarios[0]
    if measure != "replacement_rate" or not case.moves(reform.name, "pension_at_85_krw"):
        return [measure]
    if not case.moves(reform.name, measure):
        return [*LATER_PENSIONS]
    is_adjusted = reform.law.adjustment_start != baseline.law.adjustment_start
    return [measure, *LATER_PENSIONS] if is_adjusted else [measure]


def _changes(
    comparison: pd.DataFrame, place: int, reform: Scenario, measure: str, view: View, say: Words
) -> Table:
    attrs = comparison.attrs
    display = Display.of(measure, say, attrs, change=True)
    rows = comparison[(comparison["scenario"] == reform.name) & (comparison["measure"] == measure)]
    values = by_quintile(rows.pivot(index="birth_year", columns="quintile", values="change"), say)
    caption = under_financing(change_title(reform.title(say.lang), display, attrs, say), attrs, say)
    name = f"{slug(place, reform.name)}-{measure}-change"
    return _cohort_table(name, caption, values, display, say, view)


def _of_whole_cohorts(analysis: Analysis, say: Words) -> Iterator[Block]:
    """Mean net transfers under each financing and at each discount rate, and changes in percent."""
    attrs = analysis.basis.attrs
    display = Display.of("net_transfer_krw", say, attrs)
    both_cases = {"means": analysis.means(), "changes": analysis.changes()}
    for name, values in both_cases.items():
        if analysis.cases and values is not None:
            headings = [
                case_title(scenario_title(pair[0], attrs, say), pair[1], say)
                for pair in values.columns
            ]
            caption = say(f"table.both_{name}", closed=say(f"closed.{analysis.cases[-1].way}"))
            values = values.set_axis(headings, axis=1)
            yield _cohort_table(f"financing-{name}", caption, values, display, say, {})

    if (means := analysis.means_by_discounting(say.lang)) is not None:
        headings = [
            say("word.discounted", scenario=pair[0], rate=pair[1]) for pair in means.columns
        ]
        caption = under_financing(say("table.discounting"), attrs, say)
        values = means.set_axis(headings, axis=1)
        yield _cohort_table("discounting", caption, values, display, say, {})

    if analysis.comparison is not None:
        values = fiscal_table(analysis.comparison)
        values = values.rename(columns=lambda name: scenario_title(name, attrs, say))
        percent = Display("", say("axis.fiscal"), 100, 1)
        caption = under_financing(say("chart.fiscal"), attrs, say)
        yield _cohort_table("fiscal_effects", caption, values, percent, say, {})
        yield Text(say("text.fiscal"))
