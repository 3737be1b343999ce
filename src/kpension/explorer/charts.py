"""What each of the four charts shows, with its finding as its title."""

from dataclasses import replace

import pandas as pd

from kpension.explorer.comparing import Comparison
from kpension.explorer.drawing import Chart, Line
from kpension.explorer.findings import LEAST_WON, depletion, net_transfers
from kpension.explorer.outcomes import EVERYONE
from kpension.explorer.say import Say, number

# Few of those born earlier were members for long, and their extremes would flatten the rest.
_FIRST_COHORT = 1960
_YEAR_OF_THE_ELDERLY = 2070


def charts(comparison: Comparison, base_year: int, say: Say) -> list[Chart]:
    money = say("word.money", year=base_year)
    return [
        _gains(comparison, money, say),
        _fund(comparison, money, say),
        _cost(comparison, say),
        _elderly(comparison, money, say),
    ]


def _gains(comparison: Comparison, money: str, say: Say) -> Chart:
    """The change in net transfers, or their level if nothing changes."""
    before, after = map(_cohorts_shown, net_transfers(comparison))
    change = after - before
    has_changed = bool((change.abs() >= LEAST_WON).any(axis=None))
    table = change if has_changed else after
    means = table[EVERYONE].dropna()
    if has_changed:
        title = _who_gains_most(means, say)
    elif comparison.question.has_reform:
        title = say("title.no_change")
    elif means.empty:
        title = say("title.by_quintile")
    else:
        title = say("title.levels", born=means.idxmax(), won=say.lifetime_won(means.max()))

    size, unit, decimals = say.lifetime_scale(table.abs().max().max())
    lines = [Line(say(f"line.q{n}"), f"q{n}", table[n] / size) for n in table if n != EVERYONE]
    lines.append(Line(say("line.mean"), "mean", table[EVERYONE] / size))
    subtitle = say(
        "subtitle.change" if has_changed else "subtitle.levels",
        basic=say("subtitle.with_basic") if comparison.question.counts_basic_pension else "",
        unit=unit,
        money=money,
    )
    return Chart("gains", title, subtitle, say("word.birth_year"), lines, decimals)


def _cohorts_shown(table: pd.DataFrame) -> pd.DataFrame:
    """Every fifth, as in a report, unless the careers have too few for that."""
    later = table.loc[_FIRST_COHORT:]
    later = later if len(later) > 1 else table
    fifths = later[later.index % 5 == 0]
    return fifths if len(fifths) > 4 else later


def _who_gains_most(means: "pd.Series[float]", say: Say) -> str:
    # What cannot be seen in the chart does not make its title.
    least = max(LEAST_WON, means.abs().max() / 20)
    gains, loses = means.max() >= least, means.min() <= -least
    if gains and loses:
        return say("title.mixed", gainers=means.idxmax(), losers=means.idxmin())
    if gains or loses:
        won = say.lifetime_won(means.abs().max())
        return say("title.gains" if gains else "title.loses", won=won)
    return say("title.by_quintile")


def _fund(comparison: Comparison, money: str, say: Say) -> Chart:
    outcomes = comparison.baseline, comparison.reform
    paths = [
        outcome.yearly["fund"].loc[: outcome.depletion_year].clip(lower=0) / 1e12
        for outcome in outcomes
    ]
    lines = _before_and_after(paths, comparison, say)
    # Both lines may end at zero, so each is named on its way down, away from the other.
    longest = max(reversed(lines), key=lambda line: (len(line.values), line.values.sum()))
    for place, (line, outcome) in enumerate(zip(lines, outcomes, strict=False)):
        if outcome.depletion_year:
            is_high = line.values >= line.values.max() * (0.6 if line is longest else 0.3)
            side = "right" if line is longest else "left"
            lines[place] = replace(line, label_at=(int(line.values.index[is_high][-1]), side))

    reform = comparison.reform
    if reform.depletion_year:
        title = say("title.runs_out", year=depletion(reform, say))
    else:
        title = say("title.lasts", year=reform.yearly.index[-1])
    years = int(reform.yearly.index[0]), int(reform.yearly.index[-1])
    return Chart(
        "fund", title, say("subtitle.fund", money=money), say("word.year"), lines, 0, years
    )


def _cost(comparison: Comparison, say: Say) -> Chart:
    before, after = comparison.baseline.yearly, comparison.reform.yearly
    costs = [100 * yearly["paygo_cost_rate"] for yearly in (before, after)]
    rate = Line(say("line.rate"), "rate", 100 * after["contribution_rate"])
    peak = after["paygo_cost_rate"]
    title = say("title.cost", rate=say.percent(peak.max()), year=peak.idxmax())
    lines = [rate, *_before_and_after(costs, comparison, say)]
    return Chart("cost", title, say("subtitle.cost"), say("word.year"), lines, 1)


def _elderly(comparison: Comparison, money: str, say: Say) -> Chart:
    before, after = comparison.baseline.elderly, comparison.reform.elderly
    year = min(after.index, key=lambda year: abs(year - _YEAR_OF_THE_ELDERLY))
    rise = round(100 * (after[year] / before[year] - 1), 1)
    title = say(
        "title.elderly_more" if rise > 0 else "title.elderly_less" if rise else "title.elderly",
        year=year,
        won=say.monthly_won(after[year]),
        share=number(abs(rise), 1),
    )
    size, unit, decimals = say.monthly_scale()
    lines = _before_and_after([before / size, after / size], comparison, say)
    subtitle = say("subtitle.elderly", unit=unit, money=money)
    return Chart("elderly", title, subtitle, say("word.year"), lines, decimals)


def _before_and_after(
    paths: list["pd.Series[float]"], comparison: Comparison, say: Say
) -> list[Line]:
    """One line serves where the two are the same."""
    before, after = paths
    if not comparison.question.has_reform:
        return [Line(say("line.baseline"), "reform", before)]
    if before.round(3).equals(after.round(3)):
        return [Line(say("line.both"), "reform", after)]
    return [
        Line(say("line.baseline"), "baseline", before),
        Line(say("line.reform"), "reform", after),
    ]
