"""How a lifetime report opens: its title, its question, and a few sentences of answer."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from kpension.lifetime.simulation import Result
from kpension.report.analysis import Analysis, Case, cohort_means
from kpension.report.contents.findings import (
    blanks_finding,
    effects,
    in_each_case,
    of_end_quintiles,
)
from kpension.report.contents.fund_findings import depletion_finding, under
from kpension.report.defaults import are_before_and_after
from kpension.report.measures import financing_of
from kpension.report.words import Words, capitalised
from kpension.scenario.description import discounting
from kpension.scenario.fund_assumptions import SUBSIDIES
from kpension.scenario.scenario import Scenario


def usual_title(analysis: Analysis, say: Words) -> str:
    if are_before_and_after(analysis.scenarios):
        return say("title.reform_2025")
    return say(f"title.{_kind(analysis)}", **_names(analysis, say))


def question(analysis: Analysis, say: Words) -> str:
    has_fund = analysis.finances and analysis.finances.results
    kind = "reform_2025" if are_before_and_after(analysis.scenarios) else _kind(analysis)
    of_lives = say(f"question.{kind}", **_names(analysis, say))
    return f"{of_lives} {say('question.fund_too')}" if has_fund else of_lives


def answer(analysis: Analysis, say: Words) -> list[str]:
    """The fund comes first, since all the rest depends on who pays once it is empty."""
    unpaid = analysis.finances.unpaid if analysis.finances else []
    has_baseline = unpaid and unpaid[0].scenario.name == analysis.scenarios[0].name
    of_fund = [depletion_finding(unpaid, say)] if has_baseline else []
    of_lives = {"alone": _of_one_law, "reform": _of_one_reform, "reforms": _of_several_reforms}
    sentences = of_lives[_kind(analysis)](analysis, say)
    return [*of_fund, *sentences, *_caveats(analysis, say), *blanks_finding(analysis, say)]


def _caveats(analysis: Analysis, say: Words) -> Iterator[str]:
    """Whatever would make a change mislead, if it went unsaid."""
    baseline, reforms = analysis.scenarios[0], analysis.compared_reforms
    if analysis.main_measure != "net_transfer_krw":
        yield say("answer.with_basic")
    if any(r.setting(key) != baseline.setting(key) for r in reforms for key in SUBSIDIES):
        yield say("answer.with_subsidy")
    if any(discounting([reform], "en") != discounting([baseline], "en") for reform in reforms):
        yield say("answer.other_discounting")
    if reforms and len(analysis.kinds_of_lives) > 1:
        yield say("lives.mixed")


def _kind(analysis: Analysis) -> str:
    return ("alone", "reform", "reforms")[min(len(analysis.compared_reforms), 2)]


def _names(analysis: Analysis, say: Words) -> dict[str, object]:
    return {
        "baseline": analysis.scenarios[0].title(say.lang),
        "reform": analysis.scenarios[-1].title(say.lang),
        "count": len(analysis.compared_reforms),
    }


def _of_one_law(analysis: Analysis, say: Words) -> list[str]:
    """What the old and the young get back, over what they pay."""
    old, young = sorted([analysis.old_and_young[0], analysis.example_year])

    def clause(_: Case, result: Result) -> str:
        means = cohort_means(result, "net_transfer_krw").reindex([old, young])
        if means.isna().any():
            return ""
        amounts = say.signed_amounts(of_old=means.iloc[0], of_young=means.iloc[1])
        phrase = "answer.level" if old == young else "answer.levels"
        return say(phrase, old=old, young=young, **amounts)

    return in_each_case(analysis, analysis.scenarios[0], clause, say, "first_under")


def _of_one_reform(analysis: Analysis, say: Words) -> Iterator[str]:
    """What the young gain or lose in each case, and how that differs by income."""
    baseline, reform = analysis.scenarios
    measure, year = analysis.main_measure, analysis.example_year
    cases = [c for c in analysis.shown_cases if c.changes_under(reform.name, measure) is not None]
    moving = [case for case in cases if case.moves(reform.name, measure)]
    if not moving:
        if analysis.results[0].cells[measure].notna().all():
            yield say("answer.nothing_changes")
        return
    changes = [_mean_change(case, reform, measure, year) for case in cases]
    if np.isnan(changes).any():
        return

    who = say(f"answer.{measure}", year=year)
    wording = effects(say, first=changes[0], second=changes[-1])
    cases_differ = len({say.won(change, *changes) for change in changes}) > 1
    if cases_differ:
        closed = say(f"if_closed.{cases[-1].way}")
        text = say("answer.two_cases", who=who, closed=closed, **wording)
    else:
        text = say("answer.one_case", who=who, effect=wording["second"])
        if analysis.has_gap and financing_of(reform, say):
            phrase = "first_under_either" if len(cases) > 1 else "first_under"
            text = say(f"{phrase}.{cases[-1].way}", text=text)
    has_fund = analysis.finances and analysis.finances.results
    yield capitalised(text if has_fund else f"{under(reform, say, baseline)} {text}")
    yield from _by_income(moving[0], reform, measure, year, cases_differ, say)


def _by_income(
    case: Case, reform: Scenario, measure: str, year: int, names_case: bool, say: Words
) -> Iterator[str]:
    rows = case.changes_under(reform.name, measure)
    assert rows is not None
    ends = of_end_quintiles(rows, year, "change")
    if ends and max(map(abs, ends.values())) >= 1:
        text = say("answer.by_income", year=year, **effects(say, **ends))
        yield capitalised(say(f"under.{case.way}", text=text) if names_case else text)


def _of_several_reforms(analysis: Analysis, say: Words) -> list[str]:
    """Which does most for the young. Unless that turns on who pays, also which does least."""
    measure, year = analysis.main_measure, analysis.example_year
    changes = {
        case.way: pd.Series(
            {
                reform.title(say.lang): _mean_change(case, reform, measure, year)
                for reform in analysis.compared_reforms
            }
        ).dropna()
        for case in analysis.shown_cases
    }
    bests = [by_reform.idxmax() for by_reform in changes.values() if len(by_reform) > 1]
    if len(set(bests)) > 1:
        unpaid, closed = (by_reform.max() for by_reform in changes.values())
        about = {"unpaid_best": bests[0], "closed_best": bests[1], "year": year}
        about["if_closed"] = say(f"if_closed.{analysis.cases[-1].way}")
        amounts = say.signed_amounts(unpaid=unpaid, closed=closed)
        return [say("answer.best_in_each_case", **about, **amounts)]

    def clause(case: Case, _: Result) -> str:
        if (by_reform := changes[case.way]).nunique() < 2:
            return ""
        amounts = say.signed_amounts(least=by_reform.min(), most=by_reform.max())
        ends = {"worst": by_reform.idxmin(), "best": by_reform.idxmax()}
        return say("answer.best_and_worst", year=year, **ends, **amounts)

    return in_each_case(analysis, analysis.scenarios[0], clause, say, "first_under")


def _mean_change(case: Case, reform: Scenario, measure: str, year: int) -> float:
    means = case.mean_changes(reform.name, measure)
    return np.nan if means is None else float(means.get(year, np.nan))
