"""The section on what each generation draws, over what it pays, under one scenario."""

from collections.abc import Iterator

import pandas as pd

from kpension.report import charts
from kpension.report.analysis import Analysis
from kpension.report.charts.financing import by_financing
from kpension.report.contents.findings import (
    cohorts_finding,
    discount_finding,
    of_end_quintiles,
    quintiles_finding,
)
from kpension.report.contents.groups import kinds_table
from kpension.report.document import Block, Chart, Section, Text, slug
from kpension.report.measures import FIRST_FULL_COHORT, Display
from kpension.report.words import Words, capitalised

_MEASURE = "net_transfer_krw"


def generations_section(analysis: Analysis, say: Words) -> Section:
    place = analysis.featured
    scenario = analysis.scenarios[place]
    money = say("text.wage_indexed", year=scenario.base_year)
    meanings = [
        say(f"meaning.{_MEASURE}"),
        money,
        say("text.quintiles"),
        *_who_is_valued(analysis, say),
    ]
    if analysis.alternatives:
        meanings.append(say("text.discounting"))
    blocks: list[Block] = [
        *_in_both_cases(analysis, place, say),
        Text(cohorts_finding(analysis, scenario, say)),
        *_by_quintile(analysis, place, say),
        Text(quintiles_finding(analysis, scenario, say)),
        *kinds_table(analysis, place, say),
        Text(discount_finding(analysis, scenario, say)),
        Text(say("text.how_to_read"), meanings),
    ]
    return Section(say("heading.generations"), blocks)


def _in_both_cases(analysis: Analysis, place: int, say: Words) -> Iterator[Chart]:
    if not analysis.cases:
        return
    name, means = analysis.scenarios[place].name, analysis.means()
    if means[name].shape[1] < 2 or means[[name]].dropna(how="all").empty:
        return
    way = analysis.cases[-1].way
    display = Display.of(_MEASURE, say, analysis.basis.attrs)
    subject = say("chart.mean", scenario=analysis.scenarios[place].title(say.lang))
    title = say("chart.both_cases", text=subject, closed=say(f"closed.{way}"))
    finding = say(f"under.{way}", text=_who_pays_more(means[name, way].dropna(), say))
    figure = by_financing(means[[name]], display, title, analysis.basis, say)
    yield Chart("financing", capitalised(finding), figure)


def _who_pays_more(means: "pd.Series[float]", say: Words) -> str:
    losing, others = means.index[means < 0], means.index[means >= 0]
    if not len(losing):
        return say("headline.all_draw_more")
    if len(others) and losing.min() > others.max():
        return say("headline.pay_more_from", year=losing.min())
    return say("headline.some_pay_more", count=len(losing), cohorts=len(means))


def _by_quintile(analysis: Analysis, place: int, say: Words) -> Iterator[Chart]:
    result, year = analysis.results[place], analysis.example_year
    transfers = result.cells[_MEASURE].dropna()
    if transfers.empty:
        return
    gaining = int((transfers > 0).sum())
    finding = say("headline.cells_draw_more", count=gaining, cells=len(transfers))
    if ends := of_end_quintiles(result.cells, year, _MEASURE):
        finding = say("headline.by_income", year=year, **say.amounts(**ends))
    name = f"{slug(place, result.scenario.name)}-{_MEASURE}"
    yield Chart(name, finding, charts.by_cohort(result, _MEASURE, lang=say.lang))


def _who_is_valued(analysis: Analysis, say: Words) -> Iterator[str]:
    """Where the scenarios differ in that, it names them."""
    for kind in analysis.kinds_of_lives:
        results = [result for result in analysis.results if result.scenario.members.lives == kind]
        text = say(f"lives.{kind}")
        if kind == "whole" and results[0].cells["birth_year"].min() < FIRST_FULL_COHORT:
            text += " " + say("lives.oldest", year=FIRST_FULL_COHORT)
        titles = ", ".join(result.scenario.title(say.lang) for result in results)
        yield f"{titles}: {text}" if len(analysis.kinds_of_lives) > 1 else text
