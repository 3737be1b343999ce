"""The computed sentences that open a lifetime report. Any whose cells are blank is left out.

Where a fund runs out, a finding has a sentence for each financing, which names it.
"""

from collections.abc import Callable, Iterator, Sequence

import pandas as pd

from kpension.lifetime.simulation import Result
from kpension.panel.provenance import KOREA_SOURCE
from kpension.panel.ranking import QUINTILES
from kpension.report.analysis import Analysis, Case, cohort_means
from kpension.report.contents.fund import fund_findings
from kpension.report.measures import financing_of, under_financing
from kpension.report.words import Words
from kpension.scenario.description import discounting
from kpension.scenario.scenario import Scenario

# Older cohorts have few members, who paid for a few years only.
FIRST_FULL_COHORT = 1945

_MOST_REFORMS = 6
_WITH_BASIC = "net_transfer_with_basic_krw"
_ALL = 1 - 1e-12
_ENDS = {"low": 1, "high": QUINTILES}

# What is found of one scenario in one case, or "" if nothing can be said.
_Clause = Callable[[Case, Result, int, Words], str]


def lifetime_findings(analysis: Analysis, say: Words) -> list[str]:
    """The fund comes first where it runs out, since all the rest depends on who pays then."""
    finances = analysis.finances
    of_fund = list(fund_findings(finances, say)) if finances and finances.results else []
    of_lives = [*_baseline_findings(analysis, say), *_reform_findings(analysis, say)]
    findings = of_fund + of_lives if analysis.cases else of_lives + of_fund
    return [*findings, *_without_a_fund(analysis, say), _discount_finding(analysis, say)]


def _baseline_findings(analysis: Analysis, say: Words) -> Iterator[str]:
    baseline = analysis.results[0]
    blank = int(baseline.cells["net_transfer_krw"].isna().sum())
    if blank == len(baseline.cells):
        yield say("finding.blank")
        return
    if blank:
        yield say("finding.blanks", count=blank, size=baseline.min_cell_size)
    for clause in (_extent, _cohorts, _quintiles):
        yield from _side_by_side(analysis, baseline.scenario, clause, say)


def _reform_findings(analysis: Analysis, say: Words) -> Iterator[str]:
    if analysis.comparison is None:
        return
    reforms = [result.scenario for result in analysis.results[1:]]
    if len({result.scenario.members.lives for result in analysis.results}) > 1:
        yield say("lives.mixed")
    clauses: Sequence[_Clause] = [_change]
    if analysis.cases:
        # The example cohort may have stopped paying before the fund is empty.
        clauses = [_change, _range_of_changes]
    if analysis.cases and len(reforms) == 1:
        clauses = [_cohorts, *clauses]
    for reform in reforms[:_MOST_REFORMS]:
        for clause in clauses:
            yield from _side_by_side(analysis, reform, clause, say)
    if len(reforms) > _MOST_REFORMS:
        yield say("finding.more", count=len(reforms) - _MOST_REFORMS)


def _side_by_side(
    analysis: Analysis, scenario: Scenario, clause: _Clause, say: Words
) -> Iterator[str]:
    """One finding, if there is any, with a sentence for each case that has this scenario."""
    year = analysis.example_year
    texts = {
        case.way: clause(case, result, year, say)
        for case in analysis.cases or [analysis.as_asked]
        if (result := case.result_of(scenario.name))
    }
    sentences = [
        say(f"under.{way}", text=text) if financing_of(scenario, say) else text
        for way, text in texts.items()
        if text
    ]
    if len(sentences) > 1 and len(set(texts.values())) == 1:
        way = analysis.cases[-1].way
        sentences = [say(f"under_either.{way}", text=texts[way])]
    if sentences:
        later = (sentence[0].upper() + sentence[1:] for sentence in sentences[1:])
        yield " ".join([f"{scenario.title(say.lang)}:", sentences[0], *later])


def _extent(_case: Case, result: Result, _year: int, say: Words) -> str:
    transfers = result.cells["net_transfer_krw"]
    gaining, shown = int((transfers > 0).sum()), int(transfers.count())
    extent = "all" if gaining == shown else "some" if gaining else "none"
    if shown < len(transfers):
        extent = "some"
    return say(f"finding.{extent}_gain", gaining=gaining, cells=shown)


def _cohorts(_case: Case, result: Result, _year: int, say: Words) -> str:
    every_mean = cohort_means(result, "net_transfer_krw").dropna()
    means = _of_full_cohorts(every_mean, result)
    if len(means) < 2:
        return ""
    most, least = _extremes(means)
    amounts = {"most": say.won(means[most]), "least": say.won(means[least])}
    text = say("finding.cohorts", most_year=most, least_year=least, **amounts)
    losing, others = means.index[means < 0], means.index[means >= 0]
    if len(losing) and len(others) and losing.min() > others.max():
        amounts["first_year"] = str(losing.min())
        text = say("finding.cohorts_below_zero", most_year=most, least_year=least, **amounts)
    if len(means) < len(every_mean):
        return say("finding.born_from", year=FIRST_FULL_COHORT, text=text)
    return text


def _quintiles(_case: Case, result: Result, year: int, say: Words) -> str:
    cohort = result.cells[result.cells["birth_year"] == year].set_index("quintile")
    cohort = cohort.dropna(subset="benefit_cost_ratio")
    if not set(_ENDS.values()) <= set(cohort.index):
        return ""
    transfer, ratio = cohort["net_transfer_krw"], cohort["benefit_cost_ratio"]
    amounts = {end: say.won(transfer[at]) for end, at in _ENDS.items()}
    ratios = {f"{end}_ratio": ratio[at] for end, at in _ENDS.items()}
    return say("finding.quintiles", year=year, **amounts, **ratios)


def _change(case: Case, result: Result, year: int, say: Words) -> str:
    name = result.scenario.name
    only_basic = case.moves_only_basic_pension(name)
    rows = case.changes_under(name, _WITH_BASIC if only_basic else "net_transfer_krw")
    if rows is None:
        return ""
    cohort = rows[rows["birth_year"] == year].set_index("quintile")
    if cohort["members"].isna().any() or not set(_ENDS.values()) <= set(cohort.index):
        return say("finding.too_few", year=year)
    if not (cohort["share_gaining"] + cohort["share_losing"]).any():
        return say("finding.no_change", year=year)
    share = cohort["members"] / cohort["members"].sum()
    mean, gaining, losing = (
        float((share * cohort[column]).sum())
        for column in ("change", "share_gaining", "share_losing")
    )
    extent = "all_up" if gaining > _ALL else "all_down" if losing > _ALL else "shares"
    shares = say(f"finding.{extent}", gaining=100 * gaining, losing=100 * losing)
    if not only_basic and case.changes_under(name, _WITH_BASIC) is not None:
        shares = say("finding.with_basic", shares=shares)
    way = "rise" if mean > 0 else "fall"
    return say(
        f"finding.basic_{way}" if only_basic else f"finding.{way}",
        year=year,
        mean=say.won(abs(mean)),
        shares=shares,
        **{end: _signed(cohort["change"][at], say) for end, at in _ENDS.items()},
    )


def _range_of_changes(case: Case, result: Result, _year: int, say: Words) -> str:
    if (means := case.mean_changes(result.scenario.name)) is None:
        return ""
    means = _of_full_cohorts(means.dropna(), result)
    if len(means) < 2:
        return ""
    most, least = _extremes(means)
    if most == least:
        return ""
    amounts = {"most": _signed(means[most], say), "least": _signed(means[least], say)}
    return say("finding.changes", most_year=most, least_year=least, **amounts)


def _without_a_fund(analysis: Analysis, say: Words) -> Iterator[str]:
    scenarios = [result.scenario for result in analysis.results]
    titles = [one.title(say.lang) for one in scenarios if not financing_of(one, say)]
    if len(titles) == len(scenarios):
        yield say("finding.no_fund")
    elif titles:
        yield say("finding.some_without_fund", scenarios=", ".join(titles))


def _discount_finding(analysis: Analysis, say: Words) -> str:
    year = analysis.example_year
    rate = discounting([result.scenario for result in analysis.results], say.lang)
    sentence = say("finding.discounting", rate=rate)
    for other in analysis.alternatives[-1:]:
        [main] = (r for r in analysis.results if r.scenario.name == other.scenario.name)
        means = [cohort_means(result, "net_transfer_krw").get(year) for result in (main, other)]
        if not pd.Series(means).isna().any():
            amounts = dict(zip(("main", "other"), map(say.won, pd.Series(means)), strict=True))
            title = under_financing(main.scenario.title(say.lang), main.cells.attrs, say)
            sentence += " " + say("finding.alternative", scenario=title, year=year, **amounts)
    return sentence


def _of_full_cohorts(means: "pd.Series[float]", result: Result) -> "pd.Series[float]":
    full = means[means.index >= FIRST_FULL_COHORT]
    has_the_oldest = (
        result.scenario.members.have_whole_lives or result.provenance.source == KOREA_SOURCE
    )
    return full if has_the_oldest and len(full) > 1 else means


def _extremes(means: "pd.Series[float]") -> tuple[int, int]:
    """The cohorts with the highest and the lowest. Of any that differ by rounding, the first."""
    years, rounded = means.index.to_numpy(), means.round(-1).to_numpy()
    return int(years[rounded.argmax()]), int(years[rounded.argmin()])


def _signed(amount: float, say: Words) -> str:
    return "+" * bool(amount >= 0.5) + say.won(amount)
