"""The one table that opens a report: a few figures for each scenario."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.fund.indicators import HORIZON_YEARS, unfunded_of
from kpension.fund.projection import FundResult, flows_over_horizon
from kpension.report.analysis import Analysis
from kpension.report.contents.fund_findings import starting_point, titles_of
from kpension.report.defaults import are_before_and_after
from kpension.report.document import Figures, Summary
from kpension.report.finances import Finances
from kpension.report.measures import Display, financing_of
from kpension.report.words import Words
from kpension.scenario.description import discounting, financing_in_words
from kpension.scenario.scenario import Scenario

_Projections = Sequence[FundResult | None]


def lifetime_summary(analysis: Analysis, say: Words) -> Summary:
    scenarios = analysis.scenarios
    unpaid = analysis.finances.unpaid if analysis.finances else []
    by_name = {result.scenario.name: result for result in unpaid}
    projections = [by_name.get(scenario.name) for scenario in scenarios]
    of_fund = list(_fund_lines(projections, say)) if unpaid else []
    lines = [*of_fund, *_pension_lines(analysis, say), *_transfer_lines(analysis, say)]

    baseline = scenarios[0]
    members = say(f"summary.of_{baseline.members.lives}")
    rate = discounting(scenarios, say.lang)
    notes = [
        *_on_changes(scenarios, lines, say),
        say("summary.money", members=members, year=baseline.base_year, rate=rate),
        *(starting_point(result, say) for result in unpaid[:1]),
        say("summary.taxes" if unpaid else "summary.no_fund"),
    ]
    titles = [scenario.title(say.lang) for scenario in scenarios]
    return Summary(say("summary.caption"), titles, lines, " ".join(notes))


def fund_summary(finances: Finances, say: Words) -> Summary:
    baseline = finances.unpaid[0]
    is_civil = baseline.scenario.fund.model == "civil_service"
    lines = list((_subsidy_lines if is_civil else _fund_lines)(finances.unpaid, say))
    notes = [*_on_changes(finances.scenarios, lines, say), starting_point(baseline, say)]
    titles = titles_of(finances.scenarios, say)
    return Summary(say("summary.caption"), titles, lines, " ".join(notes).strip())


def _on_changes(scenarios: Sequence[Scenario], lines: list[Figures], say: Words) -> Iterator[str]:
    if any(np.nan_to_num(line.changes).any() for line in lines):
        yield say("summary.changes", baseline=scenarios[0].title(say.lang))
    if are_before_and_after(scenarios):
        yield say("summary.later_amendments")
    if any(line.label == say("summary.pension_at_85_krw") for line in lines):
        yield say("summary.at_85")


def _fund_lines(projections: _Projections, say: Words) -> Iterator[Figures]:
    """Under the law as it stands, which leaves the gap unpaid."""
    group = say("summary.fund")
    years = [r.turning_points["depletion_year"] if r else np.nan for r in projections]
    later = [say("word.after", year=r.flows.years[-1]) if r else "" for r in projections]
    changes = _changes(years, projections)
    yield Figures(group, say("measure.depletion_year"), years, changes, 0, later, is_year=True)

    peaks = [100 * r.figures["paygo_cost_rate"].max() if r else np.nan for r in projections]
    yield Figures(group, say("summary.peak_rate"), peaks, _changes(peaks, projections))

    trillions = [_unfunded(result) / 1e12 for result in projections]
    if not np.isnan(trillions).all():
        label = say("summary.unfunded", years=HORIZON_YEARS)
        yield Figures(group, label, trillions, _changes(trillions, projections), 0)


def _subsidy_lines(projections: Sequence[FundResult], say: Words) -> Iterator[Figures]:
    shares = [100 * result.figures["subsidy_share_of_gdp"] for result in projections]
    years = projections[0].flows.years
    lines = {
        say("word.in_year", year=years[0]): [by_year[0] for by_year in shares],
        say("summary.at_peak"): [by_year.max() for by_year in shares],
        say("word.in_year", year=years[-1]): [by_year[-1] for by_year in shares],
    }
    for label, values in lines.items():
        yield Figures(say("summary.subsidy"), label, values, _changes(values, projections), 2)


def _unfunded(result: FundResult | None) -> float:
    """NaN where the model, or a user's population, does not reach 70 years."""
    if result and result.scenario.fund.model == "national":
        with suppress(InputError):
            return unfunded_of(flows_over_horizon(result), result.scenario.economy)
    return np.nan


def _changes(values: Sequence[float], projections: _Projections) -> list[float]:
    """Only between projections that start together, since no other difference is a reform's."""
    starts = [result and result.flows.years[0] for result in projections]
    pairs = zip(values, starts, strict=True)
    return [value - values[0] if start == starts[0] else np.nan for value, start in pairs]


def _pension_lines(analysis: Analysis, say: Words) -> Iterator[Figures]:
    """The pension at 85 is added where a reform acts on pensions in payment."""
    case, young = analysis.shown_cases[0], analysis.example_year
    baseline = analysis.scenarios[0]
    measures = ["monthly_pension_krw"]
    if any(
        reform.law.adjustment_start != baseline.law.adjustment_start
        or not case.moves(reform.name, "monthly_pension_krw")
        for reform in analysis.compared_reforms
        if case.moves(reform.name, "pension_at_85_krw")
    ):
        measures.append("pension_at_85_krw")
    group = say("summary.monthly_unit", group=say("summary.pension", year=young))
    for measure in measures:
        cohort = {say(f"summary.{measure}"): young}
        yield from _of_cohorts(analysis, measure, case.way, cohort, group, say)


def _transfer_lines(analysis: Analysis, say: Words) -> Iterator[Figures]:
    has_fund = any(financing_of(scenario, say) for scenario in analysis.scenarios)
    years = sorted({*analysis.old_and_young, analysis.example_year})
    cohorts = {say("word.born", year=year): year for year in years}
    for case in analysis.shown_cases:
        financing = [financing_in_words(case.way, say.lang)] if has_fund else []
        subject = ", ".join([say(f"summary.{analysis.main_measure}"), *financing])
        group = say("summary.lifetime_unit", group=subject)
        yield from _of_cohorts(analysis, analysis.main_measure, case.way, cohorts, group, say)


def _of_cohorts(
    analysis: Analysis, measure: str, way: str, cohorts: dict[str, int], group: str, say: Words
) -> Iterator[Figures]:
    """A line for each of `cohorts`, which are birth years by their labels."""
    display = Display.of(measure, say, analysis.basis.attrs)
    columns = pd.MultiIndex.from_product([[s.name for s in analysis.scenarios], [way]])
    changes = analysis.changes(measure)
    means, changes = (
        display.scale * table.reindex(index=list(cohorts.values()), columns=columns)
        for table in (analysis.means(measure), pd.DataFrame() if changes is None else changes)
    )
    for label, values, moves in zip(cohorts, means.to_numpy(), changes.to_numpy(), strict=True):
        yield Figures(group, label, list(values), list(moves), display.decimals)
