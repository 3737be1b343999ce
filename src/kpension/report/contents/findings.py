"""The computed sentences that open a lifetime report. Any whose cells are blank is left out."""

from collections.abc import Iterator

import pandas as pd

from kpension.lifetime.simulation import Result
from kpension.panel.ranking import QUINTILES
from kpension.report.analysis import Analysis, cohort_means
from kpension.report.measures import scenario_title
from kpension.report.words import Words
from kpension.scenario.description import discounting

_MOST_REFORMS = 6
_ALL = 1 - 1e-12
_ENDS = {"low": 1, "high": QUINTILES}


def baseline_findings(result: Result, year: int, say: Words) -> Iterator[str]:
    cells = result.cells.dropna(subset="net_transfer_krw")
    name, gaining = result.scenario.title(say.lang), int((cells["net_transfer_krw"] > 0).sum())
    if cells.empty:
        yield say("finding.blank")
        return
    extent = "all" if gaining == len(cells) else "some" if gaining else "none"
    if blank := len(result.cells) - len(cells):
        extent = "some"
        yield say("finding.blanks", count=blank, size=result.min_cell_size)
    yield say(f"finding.{extent}_gain", scenario=name, gaining=gaining, cells=len(cells))

    means = cohort_means(result, "net_transfer_krw").dropna()
    if len(means) > 1:
        most, least = (int(means.index[at]) for at in _extremes(means))
        amounts = {"most": say.won(means[most]), "least": say.won(means[least])}
        yield say("finding.cohorts", most_year=most, least_year=least, **amounts)

    cohort = cells[cells["birth_year"] == year].set_index("quintile")
    cohort = cohort.dropna(subset="benefit_cost_ratio")
    if set(_ENDS.values()) <= set(cohort.index):
        transfer, ratio = cohort["net_transfer_krw"], cohort["benefit_cost_ratio"]
        amounts = {end: say.won(transfer[at]) for end, at in _ENDS.items()}
        ratios = {f"{end}_ratio": ratio[at] for end, at in _ENDS.items()}
        yield say("finding.quintiles", year=year, **amounts, **ratios)


def reform_findings(comparison: pd.DataFrame, year: int, say: Words) -> Iterator[str]:
    transfers = comparison[comparison["measure"] == "net_transfer_krw"]
    reforms = list(transfers.groupby("scenario", sort=False))
    for name, rows in reforms[:_MOST_REFORMS]:
        title = scenario_title(str(name), comparison.attrs, say)
        cohort = rows[rows["birth_year"] == year].set_index("quintile")
        if cohort["members"].isna().any() or not set(_ENDS.values()) <= set(cohort.index):
            yield say("finding.too_few", scenario=title, year=year)
            continue
        if not (cohort["share_gaining"] + cohort["share_losing"]).any():
            yield say("finding.no_change", scenario=title, year=year)
            continue
        share = cohort["members"] / cohort["members"].sum()
        mean, gaining, losing = (
            float((share * cohort[column]).sum())
            for column in ("change", "share_gaining", "share_losing")
        )
        extent = "all_up" if gaining > _ALL else "all_down" if losing > _ALL else "shares"
        yield say(
            "finding.rise" if mean > 0 else "finding.fall",
            scenario=title,
            year=year,
            mean=say.won(abs(mean)),
            shares=say(f"finding.{extent}", gaining=100 * gaining, losing=100 * losing),
            **{end: _signed(cohort["change"][at], say) for end, at in _ENDS.items()},
        )
    if len(reforms) > _MOST_REFORMS:
        yield say("finding.more", count=len(reforms) - _MOST_REFORMS)


def discount_findings(analysis: Analysis, year: int, say: Words) -> Iterator[str]:
    rate = discounting([result.scenario for result in analysis.results], say.lang)
    sentence = say("finding.discounting", rate=rate)
    for other in analysis.alternatives[-1:]:
        [main] = (r for r in analysis.results if r.scenario.name == other.scenario.name)
        means = [cohort_means(result, "net_transfer_krw").get(year) for result in (main, other)]
        if not pd.Series(means).isna().any():
            amounts = dict(zip(("main", "other"), map(say.won, pd.Series(means)), strict=True))
            title = main.scenario.title(say.lang)
            sentence += " " + say("finding.alternative", scenario=title, year=year, **amounts)
    yield sentence


def _extremes(means: "pd.Series[float]") -> tuple[int, int]:
    """Of cohorts that differ only by rounding, the first."""
    rounded = means.round(-1).to_numpy()
    return int(rounded.argmax()), int(rounded.argmin())


def _signed(amount: float, say: Words) -> str:
    return "+" * bool(amount >= 0.5) + say.won(amount)
