"""The answer in two sentences, and the key numbers."""

from dataclasses import dataclass

import pandas as pd

from kpension.explorer.comparing import Comparison
from kpension.explorer.outcomes import EVERYONE, Outcome
from kpension.explorer.say import Say, number
from kpension.report.measures import OLD, YOUNG, typical_cohort

# A smaller change would be shown as zero.
LEAST_WON = 50_000


@dataclass(frozen=True)
class KeyNumber:
    label: str
    value: str
    note: str


def net_transfers(comparison: Comparison) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The baseline's and the reform's, as birth year by quintile."""
    with_basic = comparison.question.counts_basic_pension
    measure = "net_transfer_with_basic_krw" if with_basic else "net_transfer_krw"
    before, after = comparison.baseline.net_transfers, comparison.reform.net_transfers
    return pd.DataFrame(before[measure]), pd.DataFrame(after[measure])


def answer(comparison: Comparison, say: Say) -> list[str]:
    """A sentence on the fund, and one on who gains and loses."""
    return [_of_the_fund(comparison, say), _of_the_cohorts(comparison, say)]


def key_numbers(comparison: Comparison, say: Say) -> list[KeyNumber]:
    """The reform's, each with the baseline's under it."""
    baseline, reform = comparison.baseline, comparison.reform
    before, after = (table[EVERYONE] for table in net_transfers(comparison))
    figures = {
        say("key.depletion"): [depletion(outcome, say) for outcome in (reform, baseline)],
        say("key.paygo"): [
            say.percent(outcome.yearly["paygo_cost_rate"].max()) for outcome in (reform, baseline)
        ],
    }
    for born in _cohorts(comparison):
        amounts = [say.lifetime_won(means[born]) for means in (after, before)]
        figures[say("key.net_transfer", born=born)] = amounts
    has_reform = comparison.question.has_reform
    return [
        KeyNumber(label, value, say("key.baseline", value=usual) if has_reform else "")
        for label, (value, usual) in figures.items()
    ]


def depletion(outcome: Outcome, say: Say) -> str:
    """Its year in words."""
    if outcome.depletion_year:
        return say.value(outcome.depletion_year, "year")
    return say("key.after", year=outcome.yearly.index[-1])


def _of_the_fund(comparison: Comparison, say: Say) -> str:
    before, after = comparison.baseline.depletion_year, comparison.reform.depletion_year
    if not comparison.question.has_reform:
        phrase = "runs_out" if after else "lasts"
    elif before and after:
        phrase = "same" if after == before else "later" if after > before else "sooner"
    else:
        phrase = "now_runs_out" if after else "now_lasts" if before else "still_lasts"
    years = abs((after or 0) - (before or 0))
    return say(
        f"fund.{phrase}",
        before=before,
        after=after,
        last=comparison.reform.yearly.index[-1],
        years=say("word.one_year" if years == 1 else "word.years", years=number(years)),
    )


def _of_the_cohorts(comparison: Comparison, say: Say) -> str:
    before, after = (table[EVERYONE] for table in net_transfers(comparison))
    cohorts = _cohorts(comparison)
    if not cohorts:
        return say("cohorts.none")

    def clause(born: int) -> str:
        # Korean ends the last clause of a sentence differently.
        table = "last_clause" if born == cohorts[-1] else "first_clause"
        if not comparison.question.has_reform:
            phrase, won = "ahead" if after[born] >= 0 else "behind", after[born]
        else:
            won = after[born] - before[born]
            phrase = "same" if abs(won) < LEAST_WON else "gains" if won > 0 else "loses"
        return say(f"{table}.{phrase}", born=born, won=say.lifetime_won(abs(won)))

    financing = say(f"financing.{comparison.question.reform.financing}")
    return say("cohorts.sentence", financing=financing, clauses=" ".join(map(clause, cohorts)))


def _cohorts(comparison: Comparison) -> list[int]:
    """A young and an old one, or the nearest that the careers have."""
    before, after = net_transfers(comparison)
    known = (after - before)[EVERYONE].dropna().index.to_series()
    nearest = [typical_cohort(known, year) for year in (YOUNG, OLD) if len(known)]
    return list(dict.fromkeys(nearest))
