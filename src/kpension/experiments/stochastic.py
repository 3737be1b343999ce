"""The fund under random returns, wages and mortality."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from html import escape
from itertools import islice
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.files.arguments import Seed, Within, checked
from kpension.files.errors import InputError
from kpension.fund.models import ProjectedYear
from kpension.fund.national.model import national_flows
from kpension.fund.projection import NOTE, ORIGIN, FundResult, milestone_rows, project_fund
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.schedule import Schedule
from kpension.mortality.korea import korean_death_rates
from kpension.panel.streaming.progress import tracked
from kpension.population.ages import AGES
from kpension.scenario.history import published
from kpension.scenario.naming import FundScenario
from kpension.scenario.own_mortality import SEXES

QUANTILES = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)
HISTORY = np.arange(2006, 2026)
MOST_PATHS = 100_000
_AT_A_TIME = 50

Paths = Annotated[int, Within(1, limit=MOST_PATHS)]
_Spread = Annotated[float, Within(0, 0.25, noun="a fraction")]


@dataclass(frozen=True, eq=False, repr=False)
class FundPaths:
    """`central` is the projection without shocks, and `milestones` has a row for each path."""

    central: FundResult
    milestones: pd.DataFrame
    # Path by year, with a spent fund as zero.
    funds: Floats
    settings: dict[str, float]

    @cached_property
    def fan(self) -> pd.DataFrame:
        """Quantiles of the fund by year, and the share of paths in which it has run out."""
        years, ends = self.central.flows.years, self._depletion[:, None]
        columns = {"scenario": self.central.scenario.name, "year": years}
        quantiles = np.quantile(self.funds, QUANTILES, axis=0)
        names = (f"fund_p{100 * share:g}_krw".replace(".", "_") for share in QUANTILES)
        rows = pd.DataFrame(columns | dict(zip(names, quantiles, strict=True)))
        return rows.assign(share_depleted=(ends <= years).mean(axis=0), data_origin=ORIGIN)

    @checked
    def depletion_quantile(
        self, share: Annotated[float, Within(0, 1, noun="a fraction")]
    ) -> int | None:
        """The year by which this share of the paths has run out, if there is one."""
        year = np.quantile(self._depletion, share, method="inverted_cdf")
        return int(year) if np.isfinite(year) else None

    @property
    def _depletion(self) -> Floats:
        return self.milestones["depletion_year"].to_numpy(float, na_value=np.inf)

    def __repr__(self) -> str:
        later = f"after {self.central.flows.years[-1]}"
        low, middle, high = (self.depletion_quantile(share) or later for share in (0.1, 0.5, 0.9))
        return (
            f"<FundPaths of {self.central.scenario.name!r}: {len(self.funds):,} paths; "
            f"median depletion {middle}, and 80% from {low} to {high}>\n{NOTE}"
        )

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"


@checked
def simulate_fund(
    scenario: FundScenario,
    *,
    paths: Paths = 1000,
    seed: Seed = 0,
    until: ProjectedYear | None = None,
    return_sd: _Spread | None = None,
    wage_sd: _Spread | None = None,
    mortality: bool = True,
) -> FundPaths:
    """The National Pension's fund along random paths. One seed gives all scenarios the same shocks.

    The scenario's return and wage growth are each year's medians. The standard deviations of their
    logs are by default those of 2006 to 2025. `mortality` adds the forecast's own random paths.
    """
    central = project_fund(scenario, until=until)
    if scenario.fund.model != "national":
        raise InputError(f"{scenario.name}: only the National Pension model has random paths")
    usual = history()
    given = {"return_sd": return_sd, "wage_sd": wage_sd}
    settings = usual | {name: value for name, value in given.items() if value is not None}

    years, turns, funds = central.flows.years, [], []
    shocks = islice(_shocks(years, seed, settings, mortality), paths)
    for returns, wages, dying in tracked(shocks, "Projecting", paths):
        economy = scenario.economy
        assert economy.fund_return
        economy = replace(
            economy,
            fund_return=_shocked(economy.fund_return, years, returns),
            wage_growth=_shocked(economy.wage_growth, years, wages),
        )
        shocked = replace(scenario, economy=economy)
        result = FundResult.of(shocked, national_flows(shocked, int(years[-1]), None, dying))
        turns.append(result.turning_points)
        funds.append(np.maximum(result.position, 0))
    # One bad year's returns make a deficit, so only these milestones keep their meaning.
    rows = milestone_rows(turns)[["peak_year", "peak_fund_krw", "depletion_year", "last_year"]]
    rows = rows.reset_index(names="path").assign(data_origin=ORIGIN)
    rows.insert(0, "scenario", scenario.name)
    return FundPaths(central, rows, np.array(funds), settings | {"seed": seed})


@cache
def history() -> dict[str, float]:
    returns = np.log1p(published("fund_return").at(HISTORY))
    wages = np.log(ACTUAL_A_VALUES.at(HISTORY) / ACTUAL_A_VALUES.at(HISTORY - 1))
    return {
        "return_sd": round(float(returns.std(ddof=1)), 4),
        "wage_sd": round(float(wages.std(ddof=1)), 4),
        "wage_persistence": round(float(np.corrcoef(wages[1:], wages[:-1])[0, 1]), 2),
    }


def _shocks(
    years: Integers, seed: int, settings: dict[str, float], mortality: bool
) -> Iterator[tuple[Floats, Floats, Floats | float]]:
    """Without end. A path's shocks do not depend on how many paths or years are asked for."""
    random, span = np.random.default_rng(seed), np.arange(FIRST_YEAR, years[-1] + 1)[:, None]
    kept = settings["wage_persistence"]
    while True:
        seeds = random.integers(2**32, size=2).tolist()
        returns, wages = (
            np.random.default_rng(seeds[0])
            .normal(size=(len(years), 2, _AT_A_TIME))
            .transpose(1, 2, 0)
        )
        wages *= settings["wage_sd"] * np.sqrt(1 - kept**2)
        for at in range(1, len(years)):
            wages[:, at] += kept * wages[:, at - 1]
        dying: Floats = np.ones(_AT_A_TIME)
        if mortality:
            ratios = np.stack([_death_ratios(sex, span, seeds[1]) for sex in SEXES], axis=2)
            dying = np.where(span[..., None] >= years[0], ratios, 1)
        yield from zip(settings["return_sd"] * returns, wages, dying, strict=True)


def _death_ratios(sex: str, years: Integers, seed: int) -> Floats:
    table = korean_death_rates(sex, paths=_AT_A_TIME, seed=seed)
    assert table.paths is not None
    return replace(table, rates=table.paths / table.rates).held(years, AGES)


def _shocked(path: Schedule, years: Integers, shocks: Floats) -> Schedule:
    rates = (1 + path.at(years)) * np.exp(shocks) - 1
    return path.replaced_by(Schedule(tuple(zip(years.tolist(), rates.tolist(), strict=True))))
