"""What the page shows of one case, worked out through the public interface."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, cast

import pandas as pd

import kpension as kp
from kpension.explorer.cases import Case
from kpension.files.messages import Message
from kpension.lifetime.scope import ScopeOptions
from kpension.scenario.description import discounting
from kpension.scenario.financing import UNPAID, Way
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.languages import LANGUAGES

# Ten men and ten women of each birth year.
SAMPLE_PEOPLE = 2_684
EVERYONE = 0
# Birth years.
_POOLED = 5
_MEASURES = ["net_transfer_krw", "net_transfer_with_basic_krw"]


@dataclass(frozen=True)
class Outcome:
    """Money is in wage-indexed won of the scenario's base year."""

    # By birth year. A column is a measure and a quintile, or `EVERYONE`.
    net_transfers: pd.DataFrame
    # By year, with the gap unpaid. The `fund` goes on below zero.
    yearly: pd.DataFrame
    # By year: the mean monthly public pension of those over 64.
    elderly: "pd.Series[float]"
    # The next three have their Korean. `changes` has a line for each change to the base.
    changes: str
    discounting: str
    notices: tuple[str, ...]

    @property
    def depletion_year(self) -> int | None:
        """None if the fund lasts through the projection."""
        spent = self.yearly.index[self.yearly["fund"] < 0]
        return int(spent[0]) if len(spent) else None

    def corrected(self, exact: "Outcome", sampled: "Outcome") -> "Outcome":
        """A sample's outcome, less the error that the same sample made in another case."""
        net_transfers = self.net_transfers - sampled.net_transfers
        return replace(
            self,
            net_transfers=exact.net_transfers + net_transfers.reindex_like(exact.net_transfers),
            yearly=exact.yearly + (self.yearly - sampled.yearly),
            elderly=exact.elderly + (self.elderly - sampled.elderly),
        )


@dataclass(frozen=True)
class Calculator:
    """All that a worker needs. An outcome comes in two halves, so that two can share the work.

    Each half is worked out `exactly`, as `kpension run` does it, or else from a small sample.
    The fund and the elderly are Korea's, whoever is valued.
    """

    bases: Mapping[str, kp.Scenario]
    own_careers: kp.Careers | None
    scope: ScopeOptions

    def warm_up(self) -> None:
        """So that the first move does not wait for imports, people or life tables."""
        kp.korean_careers()
        self.without_elderly(Case("", next(iter(self.bases)), {}, UNPAID), exactly=False)

    def without_elderly(self, case: Case, exactly: bool) -> Outcome:
        """The first half: net transfers and the fund."""
        koreans = kp.korean_careers() if exactly else _sample()
        valued = self.own_careers if exactly and self.own_careers is not None else koreans
        scope: ScopeOptions = self.scope if exactly else {}
        with _kept_notices() as notices:
            base = self.bases[case.base]
            unpaid = case.scenario(base)
            # Each order lets the later steps reuse the sums of the first.
            if case.financing == UNPAID:
                lifetimes = kp.simulate(valued, unpaid, members=False, **scope)
                fund = kp.project_fund(unpaid, careers=koreans)
            else:
                fund = kp.project_fund(unpaid, careers=koreans, until=LATEST_YEAR)
                paying = kp.financed(unpaid, cast(Way, case.financing), careers=koreans)
                lifetimes = kp.simulate(valued, paying, members=False, **scope)

        net_transfers = _net_transfers(lifetimes)
        if not exactly:
            # A sample has too few in a quintile, so each cohort is pooled with its neighbours.
            net_transfers = net_transfers.rolling(_POOLED, center=True, min_periods=1).mean()
        yearly = fund.yearly.set_index("year").loc[: unpaid.fund.last_year]
        position = yearly["fund_krw"].where(yearly["fund_krw"] > 0, -yearly["shortfall_krw"])
        rates = yearly[["paygo_cost_rate", "contribution_rate"]]
        return Outcome(
            net_transfers=net_transfers,
            yearly=rates.assign(fund=_wage_indexed(position, unpaid)),
            elderly=pd.Series(),
            changes=Message(*(unpaid.describe(base, lang=lang) for lang in LANGUAGES)),
            discounting=Message(*(discounting([unpaid], lang) for lang in LANGUAGES)),
            notices=tuple(notices) if exactly else (),
        )

    def elderly(self, case: Case, exactly: bool) -> "pd.Series[float]":
        """The second half."""
        koreans = kp.korean_careers() if exactly else _sample()
        with _kept_notices():
            scenario = case.scenario(self.bases[case.base])
            # Higher contributions alone change no pension.
            if case.financing not in (UNPAID, "contributions"):
                scenario = kp.financed(scenario, cast(Way, case.financing), careers=koreans)
            first, last = scenario.first_projected_year, scenario.fund.last_year
            years = [year for year in range(first, last + 1) if year == first or year % 10 == 0]
            rows = kp.adequacy(koreans, scenario, years=years).set_index("year")
        return _wage_indexed(rows.loc[rows["sex"] == "all", "mean_public_krw"], scenario)


@cache
def _sample() -> kp.Careers:
    return kp.korean_careers(people=SAMPLE_PEOPLE)


def _wage_indexed(won: "pd.Series[float]", scenario: kp.Scenario) -> "pd.Series[float]":
    """From nominal won by year."""
    wages = scenario.economy.a_value
    return won * float(wages(scenario.base_year)) / wages(won.index)


def _net_transfers(result: kp.Result) -> pd.DataFrame:
    cells = result.cells
    cohorts = result.cells_by(None).assign(quintile=EVERYONE)
    # A blank cell could be worked out from the others and the whole cohort's mean.
    with_a_blank = cells.loc[cells["members"].isna(), "birth_year"]
    cohorts = cohorts[~cohorts["birth_year"].isin(with_a_blank)]
    rows = pd.concat([cells, cohorts])
    table = rows.pivot(index="birth_year", columns="quintile", values=_MEASURES)
    return table.reindex(columns=pd.MultiIndex.from_product([_MEASURES, range(EVERYONE, 6)]))


@contextmanager
def _kept_notices() -> Iterator[list[Any]]:
    """They go to the page, with their Korean, in place of the terminal."""
    notices: list[Any] = []

    def keep(record: logging.LogRecord) -> bool:
        notices.append(record.msg)
        return False

    logger = logging.getLogger("kpension")
    logger.addFilter(keep)
    try:
        yield notices
    finally:
        logger.removeFilter(keep)
