"""The section on who gains and who loses by the reforms."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import pandas as pd

from kpension.report import charts
from kpension.report.analysis import Analysis
from kpension.report.charts.financing import by_financing
from kpension.report.contents.findings import (
    SLIGHT,
    change_finding,
    effects,
    fundless_finding,
    of_end_quintiles,
)
from kpension.report.document import Block, Chart, Heading, Section, Text, slug
from kpension.report.measures import Display, scenario_title, under_financing
from kpension.report.words import Words, capitalised
from kpension.scenario.scenario import Scenario

# Later reforms have their sentences and tables, but no chart of their own.
_MOST_CHARTED = 6


def changes_section(analysis: Analysis, say: Words) -> Iterator[Section]:
    if not (reforms := analysis.compared_reforms):
        return
    blocks: list[Block] = [*_by_cohort(analysis, say)]
    if analysis.cases:
        sentences = ("two_cases", "unpaid", analysis.cases[-1].way, "timing")
        blocks.append(Text(" ".join(say(f"closing.{sentence}") for sentence in sentences)))
    blocks += map(Text, fundless_finding(analysis, say))
    for place, reform in enumerate(reforms, 1):
        if len(reforms) > 1:
            what_changes = reform.describe(analysis.scenarios[0], lang=say.lang).splitlines()
            blocks += [Heading(reform.title(say.lang)), Text("", what_changes)]
        if place <= _MOST_CHARTED:
            blocks += _by_quintile(analysis, place, reform, say)
        blocks.append(Text(change_finding(analysis, reform, say)))
    yield Section(say("heading.results"), blocks)


def _by_cohort(analysis: Analysis, say: Words) -> Iterator[Chart]:
    """Of the reforms that change anything."""
    measure, changes = analysis.main_measure, analysis.changes(analysis.main_measure)
    moving = [
        reform.name
        for reform in analysis.compared_reforms
        if any(case.moves(reform.name, measure) for case in analysis.shown_cases)
    ]
    if changes is None or not moving or changes[moving].isna().all(axis=None):
        return
    changes, attrs = changes[moving], analysis.basis.attrs
    display = Display.of(measure, say, attrs)
    baseline = analysis.scenarios[0].title(say.lang)
    title = say("chart.mean_change", measure=display.title, baseline=baseline)
    if len(moving) == 1 and len(analysis.compared_reforms) > 1:
        title = f"{scenario_title(moving[0], attrs, say)}: {title}"
    if changes.columns.get_level_values(1).nunique() == 1:
        title = under_financing(title, attrs, say)
    else:
        title = say("chart.both_cases", text=title, closed=say(f"closed.{analysis.cases[-1].way}"))
    figure = by_financing(changes, display, title, analysis.basis, say)
    if len(moving) > 1:
        yield Chart("changes", _largest_change(analysis, changes, say), figure)
        return
    slight = SLIGHT * changes.abs().max().max()
    figure.note = f"{say('chart.slight', amount=say.won(slight))} {figure.note}"
    yield Chart("changes", _who_gains(analysis, changes, slight, say), figure)


def _who_gains(analysis: Analysis, changes: pd.DataFrame, slight: float, say: Words) -> str:
    """The cohorts that lose in every case, and those that gain in every case."""
    sides = {"lose": (changes < -slight).all(axis=1), "gain": (changes > slight).all(axis=1)}
    cohorts = {side: _longest_runs(holds, say) for side, holds in sides.items() if holds.any()}
    if not cohorts:
        return say("headline.depends")
    text = say(f"headline.{'_and_'.join(cohorts)}", **cohorts)
    if changes.shape[1] > 1:
        closed = say(f"or_closed.{analysis.cases[-1].way}")
        text = say("headline.in_both_cases", text=text, closed=closed)
    return capitalised(text)


def _longest_runs(holds: "pd.Series[bool]", say: Words) -> str:
    """Those born in the one or two longest spans of years of which something holds."""
    runs = [list(run) for is_so, run in groupby(holds.index, key=holds.to_dict().get) if is_so]
    spans = [
        say(
            "headline.year" if len(years) == 1 else "headline.years", first=years[0], last=years[-1]
        )
        for years in sorted(sorted(runs, key=len)[-2:])
    ]
    return say("headline.cohorts", spans=say("headline.and").join(spans))


def _largest_change(analysis: Analysis, changes: pd.DataFrame, say: Words) -> str:
    row, column = divmod(int(np.nanargmax(changes.abs().to_numpy())), changes.shape[1])
    year, pair = changes.index[row], changes.columns[column]
    reform, way = scenario_title(pair[0], analysis.basis.attrs, say), pair[1]
    amount = say.won(changes.to_numpy()[row, column], signed=True)
    text = say("headline.largest_change", reform=reform, year=year, amount=amount)
    return capitalised(say(f"under.{way}", text=text) if analysis.cases else text)


def _by_quintile(analysis: Analysis, place: int, reform: Scenario, say: Words) -> Iterator[Chart]:
    """In the case that was asked for, or else in one where the reform changes anything."""
    year, measure = analysis.example_year, analysis.main_measure
    moving = (c for c in (analysis.as_asked, *analysis.cases) if c.moves(reform.name, measure))
    if not (case := next(moving, None)):
        return
    rows = case.changes_under(reform.name, measure)
    assert rows is not None and case.comparison is not None
    ends = of_end_quintiles(rows, year, "change")
    if not ends or max(map(abs, ends.values())) < 1:
        # The example cohort is blank or untouched, so the one that changes most stands in.
        year = rows["birth_year"].iloc[rows["change"].abs().argmax()]
        ends = of_end_quintiles(rows, year, "change")
    finding = say("headline.most_changed", year=year)
    if ends:
        finding = say("headline.change_by_income", year=year, **effects(say, **ends))
    figure = charts.gains(case.comparison, reform.name, measure, lang=say.lang)
    yield Chart(f"{slug(place, reform.name)}-{measure}-change", finding, figure)
