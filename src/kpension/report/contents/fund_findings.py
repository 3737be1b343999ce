"""The computed sentences about a scheme's finances."""

from collections.abc import Iterator, Sequence

import numpy as np

from kpension.fund.projection import FundResult, depletion_time
from kpension.report.defaults import are_before_and_after
from kpension.report.words import Words
from kpension.scenario.scenario import Scenario

TURNING_YEARS = ("peak_year", "first_deficit_year", "depletion_year")


def depletion_finding(results: Sequence[FundResult], say: Words) -> str:
    """When the fund runs out, and how the reforms move that, in one sentence."""
    baseline, *reforms = results
    if len(reforms) == 1:
        return _against_baseline(reforms[0], baseline, say)
    usual = _when(baseline, say)
    if not reforms:
        fate = "lasts" if np.isinf(depletion_time(baseline)) else "runs_out"
        opening = under(baseline.scenario, say)
        return say(f"depletion.{fate}", under=opening, when=usual, last=baseline.flows.years[-1])
    in_order = sorted(reforms, key=depletion_time)
    ends = {"first": in_order[0], "last": in_order[-1]}
    dates = {end: _when(result, say) for end, result in ends.items()}
    titles = {f"{end}_reform": result.scenario.title(say.lang) for end, result in ends.items()}
    title = baseline.scenario.title(say.lang)
    if dates["first"] == dates["last"]:
        return say("depletion.all_alike", baseline=title, usual=usual, **dates)
    years = {end: when.removeprefix("in ") for end, when in (dates | {"usual": usual}).items()}
    return say("depletion.range", baseline=title, **years, **titles)


def depletion_headline(results: Sequence[FundResult], say: Words) -> str:
    """The same in fewer words, where there are several reforms."""
    dates = [_when(result, say) for result in sorted(results[1:], key=depletion_time)]
    if len(set(dates)) < 2:
        return depletion_finding(results, say).removesuffix(".")
    return say("headline.fund_range", first=dates[0], last=dates[-1])


def _against_baseline(reform: FundResult, baseline: FundResult, say: Words) -> str:
    end, usual_end = (result.turning_points["depletion_year"] for result in (reform, baseline))
    if np.isnan(end) and np.isnan(usual_end):
        way = "both_last"
    elif np.isnan(usual_end) or reform.flows.years[0] != baseline.flows.years[0]:
        way = "against"
    elif np.isnan(end):
        way = "saved"
    else:
        way = "later" if end > usual_end else "sooner" if end < usual_end else "as_before"
    count = abs(end - usual_end)
    return say(
        f"depletion.{way}",
        under=under(reform.scenario, say, baseline.scenario),
        reform=reform.scenario.title(say.lang),
        baseline=baseline.scenario.title(say.lang),
        when=_when(reform, say),
        usual=_when(baseline, say),
        years=say("word.one_year" if count == 1 else "word.years", count=count),
        last=min(reform.flows.years[-1], baseline.flows.years[-1]),
    )


def under(scenario: Scenario, say: Words, baseline: Scenario | None = None) -> str:
    """The words that open a sentence about this scenario."""
    if baseline and are_before_and_after([baseline, scenario]):
        return say("word.with_2025_reform")
    return say("word.under_reform" if baseline else "word.under", scenario=scenario.title(say.lang))


def turning_points_finding(result: FundResult, say: Words) -> Iterator[str]:
    """Only for a fund that peaks and runs out within its projection."""
    points = result.turning_points
    if not np.isnan([points[name] for name in TURNING_YEARS]).any():
        prices = "" if result.flows.deflator is None else say("finding.at_2000_prices")
        peak = say.trillions(points["peak_fund_krw"]) + prices
        dates = {name: points[name] for name in TURNING_YEARS}
        yield say("finding.depletion", under=under(result.scenario, say), peak=peak, **dates)


def starting_point(result: FundResult, say: Words) -> str:
    """These two explain most of any difference from an official depletion year."""
    scenario, years = result.scenario, result.flows.years
    returns = scenario.economy.fund_return
    if scenario.fund.model != "national" or returns is None:
        return ""
    mean_return = 100 * returns.at(years).mean()
    fund = say.trillions(scenario.fund.opening_fund)
    span = {"year": years[0] - 1, "last": years[-1]}
    return say("finding.starting_point", fund=fund, rate=mean_return, **span)


def cost_rate_finding(results: Sequence[FundResult], say: Words) -> str:
    peaks = {
        result.scenario.title(say.lang): f"{100 * result.figures['paygo_cost_rate'].max():.1f}"
        for result in results
    }
    in_order = sorted(peaks, key=lambda title: float(peaks[title]))
    titles = {"cheapest": in_order[0], "dearest": in_order[-1]}
    lowest, highest = peaks[in_order[0]], peaks[in_order[-1]]
    phrase = "headline.cost_rate" if lowest == highest else "headline.cost_rates"
    return say(phrase, lowest=lowest, highest=highest, **titles)


def basic_pension_finding(result: FundResult, say: Words) -> Iterator[str]:
    """What the Basic Pension costs beside the fund, if the projection has it."""
    if "basic_pension_krw" not in result.figures:
        return
    years, cost = result.flows.years, result.figures["basic_pension_krw"]
    shares = 100 * cost / result.figures["gdp_krw"]
    first = {"first": years[0], "cost": say.trillions(cost[0]), "first_share": shares[0]}
    last = {"last": years[-1], "last_share": shares[-1]}
    peak = {"peak_year": years[shares.argmax()], "peak_share": shares.max()}
    title = result.scenario.title(say.lang)
    yield say("finding.basic_pension", scenario=title, **first, **last, **peak)


def titles_of(scenarios: Sequence[Scenario], say: Words) -> list[str]:
    titles = [scenario.title(say.lang) for scenario in scenarios]
    return titles if len(set(titles)) == len(titles) else [s.name for s in scenarios]


def _when(result: FundResult, say: Words) -> str:
    year = result.turning_points["depletion_year"]
    if np.isnan(year):
        return say("depletion.after", year=result.flows.years[-1])
    return say("depletion.in_year", year=year)
