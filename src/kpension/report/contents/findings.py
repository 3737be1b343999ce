"""The computed sentences of a lifetime report. Any whose cells are blank is left out.

Where a fund runs out, a finding has a sentence for each financing, which names it.
"""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from kpension.lifetime.simulation import Result
from kpension.panel.provenance import KOREA_SOURCE
from kpension.panel.ranking import QUINTILES
from kpension.report.analysis import Analysis, Case, cohort_means
from kpension.report.measures import FIRST_FULL_COHORT, financing_of, under_financing
from kpension.report.words import Words, capitalised
from kpension.scenario.description import discounting
from kpension.scenario.scenario import Scenario

# Beside a larger change, one under this share of it is not called a gain or a loss.
SLIGHT = 0.02

_WITH_BASIC = "net_transfer_with_basic_krw"
_ALL = 1 - 1e-12
_ENDS = {"low": 1, "high": QUINTILES}

# What is found of one scenario in one case, or "" if nothing can be said.
Clause = Callable[[Case, Result], str]


def in_each_case(
    analysis: Analysis, scenario: Scenario, clause: Clause, say: Words, table: str = "under"
) -> list[str]:
    """A sentence for each case that has this scenario, or one for both if they agree.

    `table` has the words that name a case. None is named where there is no gap to close.
    """
    texts = {
        case.way: clause(case, result)
        for case in analysis.shown_cases
        if (result := case.result_of(scenario.name))
    }
    if len(texts) > 1 and len(set(texts.values())) == 1:
        sentences = {f"{table}_either.{way}": text for way, text in list(texts.items())[-1:]}
    else:
        sentences = {f"{table}.{way}": text for way, text in texts.items()}
    has_gap = analysis.has_gap and financing_of(scenario, say)
    return [
        capitalised(say(phrase, text=text) if has_gap else text)
        for phrase, text in sentences.items()
        if text
    ]


def blanks_finding(analysis: Analysis, say: Words) -> Iterator[str]:
    baseline = analysis.results[0]
    blank = int(baseline.cells["net_transfer_krw"].isna().sum())
    if blank == len(baseline.cells):
        yield say("finding.blank")
    elif blank:
        yield say("finding.blanks", count=blank, size=baseline.min_cell_size)


def cohorts_finding(analysis: Analysis, scenario: Scenario, say: Words) -> str:
    """Which cohorts do best and worst under this scenario."""

    def clause(_: Case, result: Result) -> str:
        every_mean = cohort_means(result, "net_transfer_krw").dropna()
        means = of_full_cohorts(every_mean, result)
        if len(means) < 2:
            return ""
        # Of any that differ only by rounding, the first.
        years = {"most_year": means.round(-1).idxmax(), "least_year": means.round(-1).idxmin()}
        amounts = say.amounts(most=means.max(), least=means.min())
        text = say("finding.cohorts", **years, **amounts)
        is_part = len(means) < len(every_mean)
        return say("finding.born_from", year=FIRST_FULL_COHORT, text=text) if is_part else text

    return " ".join(in_each_case(analysis, scenario, clause, say))


def quintiles_finding(analysis: Analysis, scenario: Scenario, say: Words) -> str:
    """What the example cohort's lowest and highest quintiles get back for what they pay."""
    year = analysis.example_year

    def clause(_: Case, result: Result) -> str:
        if not (ratios := of_end_quintiles(result.cells, year, "benefit_cost_ratio")):
            return ""
        return say("finding.quintiles", year=year, **ratios)

    return " ".join(in_each_case(analysis, scenario, clause, say))


def change_finding(analysis: Analysis, reform: Scenario, say: Words) -> str:
    """What a reform does to the example cohort, and how many of its members gain."""
    year = analysis.example_year

    def clause(case: Case, _: Result) -> str:
        only_basic = case.moves_only_basic_pension(reform.name)
        rows = case.changes_under(reform.name, _WITH_BASIC if only_basic else "net_transfer_krw")
        if rows is None:
            return ""
        cohort = rows[rows["birth_year"] == year]
        if cohort.empty or cohort["members"].isna().any():
            return say("finding.too_few", year=year)
        if not (cohort["share_gaining"] + cohort["share_losing"]).any():
            return say("finding.no_change", year=year)
        weights = cohort["members"] / cohort["members"].sum()
        mean, gaining, losing = (
            float((weights * cohort[column]).sum())
            for column in ("change", "share_gaining", "share_losing")
        )
        extent = "all_up" if gaining > _ALL else "all_down" if losing > _ALL else "shares"
        shares = say(f"finding.{extent}", gaining=100 * gaining, losing=100 * losing)
        if not only_basic and case.changes_under(reform.name, _WITH_BASIC) is not None:
            shares = say("finding.with_basic", shares=shares)
        way = "rise" if mean > 0 else "fall"
        phrase = f"finding.basic_{way}" if only_basic else f"finding.{way}"
        return say(phrase, year=year, mean=say.won(abs(mean)), shares=shares)

    return " ".join(in_each_case(analysis, reform, clause, say))


def fundless_finding(analysis: Analysis, say: Words) -> Iterator[str]:
    """Of the scenarios that have no fund beside others that have one."""
    titles = [s.title(say.lang) for s in analysis.scenarios if not financing_of(s, say)]
    if 0 < len(titles) < len(analysis.scenarios):
        yield say("finding.some_without_fund", scenarios=", ".join(titles))


def discount_finding(analysis: Analysis, scenario: Scenario, say: Words) -> str:
    sentence = say("finding.discounting", rate=discounting(analysis.scenarios, say.lang))
    main = analysis.as_asked.result_of(scenario.name)
    other = Case(analysis.alternatives, None).result_of(scenario.name)
    if not (main and other):
        return sentence
    year = analysis.example_year
    means = [cohort_means(result, "net_transfer_krw").get(year, np.nan) for result in (main, other)]
    if np.isnan(means).any():
        return sentence
    title = under_financing(scenario.title(say.lang), main.cells.attrs, say)
    amounts = say.amounts(main=means[0], other=means[1])
    return f"{sentence} {say('finding.alternative', scenario=title, year=year, **amounts)}"


def effects(say: Words, **changes: float) -> dict[str, str]:
    """Each as a gain or a loss, in one unit. Korean has another verb for all but the last."""
    amounts = say.amounts(**{name: abs(change) for name, change in changes.items()})
    last = list(changes)[-1]
    wording, largest = {}, max(map(abs, changes.values()))
    for name, change in changes.items():
        kind = "gain" if change > 0 else "loss"
        if abs(change) < max(SLIGHT * largest, 1):
            kind = "slight" if abs(change) >= 1 else "none"
        wording[name] = say(f"effect.{kind}{'' if name == last else '_and'}", amount=amounts[name])
    return wording


def of_end_quintiles(cells: pd.DataFrame, year: int, column: str) -> dict[str, float]:
    """A cohort's "low" and "high" quintiles' values, or nothing if either is blank."""
    values = cells[cells["birth_year"] == year].set_index("quintile")[column].dropna()
    if not set(_ENDS.values()) <= set(values.index):
        return {}
    return {end: float(values[quintile]) for end, quintile in _ENDS.items()}


def of_full_cohorts(means: "pd.Series[float]", result: Result) -> "pd.Series[float]":
    full = means[means.index >= FIRST_FULL_COHORT]
    has_the_oldest = (
        result.scenario.members.have_whole_lives or result.provenance.source == KOREA_SOURCE
    )
    return full if has_the_oldest and len(full) > 1 else means
