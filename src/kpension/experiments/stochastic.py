"""The fund under random returns, wages and mortality."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from html import escape
from itertools import islice
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.files.arguments import Seed, Within, checked
from kpension.files.errors import InputError
from kpension.fund.models import ProjectedYear, is_from_people
from kpension.fund.national.model import national_flows
from kpension.fund.people.shocks import shocked_flows
from kpension.fund.projection import FundResult, milestone_rows, project_fund
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.schedule import Schedule
from kpension.mortality.korea import korean_death_rates
from kpension.panel.streaming.progress import tracked
from kpension.population.ages import AGES
from kpension.scenario.history import published
from kpension.scenario.naming import FundScenario
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import unfinanced

QUANTILES = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)
HISTORY = np.arange(2006, 2026)
MOST_PATHS = 100_000
_AT_A_TIME = 50

Paths = Annotated[int, Within(1, limit=MOST_PATHS)]
_Spread = Annotated[float, Within(0, 0.25, noun="a fraction")]


@dataclass(frozen=True)
class _Volatility:
    """Standard deviations of yearly logs, and the correlation of wage growth with last year's."""

    return_sd: float
    wage_sd: float
    wage_persistence: float


@dataclass(frozen=True)
class _Shocks:
    """One path's. `returns` and `wages` add to the log of 1 + each projected year's rate."""

    returns: Floats
    wages: Floats
    # What multiplies the death rates, year by sex by age from 1988.
    mortality: Floats | float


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
        years = self.central.flows.years
        columns = {"scenario": self.central.scenario.name, "year": years}
        for share, fund in zip(QUANTILES, np.quantile(self.funds, QUANTILES, axis=0), strict=True):
            percent = f"{100 * share:g}".replace(".", "_")
            columns[f"fund_p{percent}_krw"] = fund
        has_run_out = self._depletion_years[:, None] <= years
        columns["share_depleted"] = has_run_out.mean(axis=0)
        return pd.DataFrame(columns).assign(data_origin=self.central.origin)

    @checked
    def depletion_quantile(
        self, share: Annotated[float, Within(0, 1, noun="a fraction")]
    ) -> int | None:
        """The year by which this share of the paths has run out, if there is one."""
        year = np.quantile(self._depletion_years, share, method="inverted_cdf")
        return int(year) if np.isfinite(year) else None

    @property
    def _depletion_years(self) -> Floats:
        return self.milestones["depletion_year"].to_numpy(float, na_value=np.inf)

    def __repr__(self) -> str:
        later = f"after {self.central.flows.years[-1]}"
        low = self.depletion_quantile(0.1) or later
        middle = self.depletion_quantile(0.5) or later
        high = self.depletion_quantile(0.9) or later
        return (
            f"<FundPaths of {self.central.scenario.name!r}: {len(self.funds):,} paths; "
            f"median depletion {middle}, and 80% from {low} to {high}>\n{self.central.note}"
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
    # Financing would hold each path at zero from its own depletion, which is what the fan shows.
    scenario = unfinanced(scenario)
    central = project_fund(scenario, until=until)
    if scenario.fund.model != "national":
        raise InputError(f"{scenario.name}: only the National Pension model has random paths")
    volatility = _past_volatility()
    if return_sd is not None:
        volatility = replace(volatility, return_sd=return_sd)
    if wage_sd is not None:
        volatility = replace(volatility, wage_sd=wage_sd)

    years = central.flows.years
    turning_points = []
    funds = []
    shocks_by_path = islice(_random_shocks(years, seed, volatility, mortality), paths)
    for shocks in tracked(shocks_by_path, "Projecting", paths):
        result = _projected_under(shocks, central)
        turning_points.append(result.turning_points)
        funds.append(np.maximum(result.position, 0))

    # One bad year's returns make a deficit, so only these milestones keep their meaning.
    rows = milestone_rows(turning_points)
    rows = rows[["peak_year", "peak_fund_krw", "depletion_year", "last_year"]]
    rows = rows.reset_index(names="path").assign(data_origin=central.origin)
    rows.insert(0, "scenario", scenario.name)
    return FundPaths(central, rows, np.array(funds), asdict(volatility) | {"seed": seed})


@cache
def _past_volatility() -> _Volatility:
    log_returns = np.log1p(published("fund_return").at(HISTORY))
    log_wage_growth = np.log(ACTUAL_A_VALUES.at(HISTORY) / ACTUAL_A_VALUES.at(HISTORY - 1))
    return _Volatility(
        return_sd=round(float(log_returns.std(ddof=1)), 4),
        wage_sd=round(float(log_wage_growth.std(ddof=1)), 4),
        wage_persistence=round(pd.Series(log_wage_growth).autocorr(), 2),
    )


def _random_shocks(
    years: Integers, seed: int, volatility: _Volatility, with_mortality: bool
) -> Iterator[_Shocks]:
    """Without end. A path's shocks do not depend on how many paths or years are asked for.

    return shock(t) = sd * noise
    wage shock(t)   = persistence * wage shock(t - 1) + sd * sqrt(1 - persistence ^ 2) * noise
    """
    seeds = np.random.default_rng(seed)
    persistence = volatility.wage_persistence
    while True:
        economy_seed, mortality_seed = seeds.integers(2**32, size=2).tolist()
        # The year comes first, so that asking for more years leaves the earlier draws alone.
        noise = np.random.default_rng(economy_seed).normal(size=(len(years), 2, _AT_A_TIME))
        return_noise, wage_noise = noise.transpose(1, 2, 0)

        return_shocks = volatility.return_sd * return_noise
        wage_shocks = volatility.wage_sd * np.sqrt(1 - persistence**2) * wage_noise
        for column in range(1, len(years)):
            wage_shocks[:, column] += persistence * wage_shocks[:, column - 1]
        mortality = _death_ratios(years, mortality_seed) if with_mortality else np.ones(_AT_A_TIME)
        for path in range(_AT_A_TIME):
            yield _Shocks(
                returns=return_shocks[path], wages=wage_shocks[path], mortality=mortality[path]
            )


def _death_ratios(projected_years: Integers, seed: int) -> Floats:
    """The forecast's random death rates over its central ones: path by year by sex by age."""
    years = np.arange(FIRST_YEAR, projected_years[-1] + 1)[:, None]
    by_sex = []
    for sex in SEXES:
        table = korean_death_rates(sex, paths=_AT_A_TIME, seed=seed)
        assert table.paths is not None
        by_sex.append(replace(table, rates=table.paths / table.rates).held(years, AGES))
    is_projected = years[..., None] >= projected_years[0]
    return np.where(is_projected, np.stack(by_sex, axis=2), 1)


def _projected_under(shocks: _Shocks, central: FundResult) -> FundResult:
    scenario, years = central.scenario, central.flows.years
    assert scenario.economy.fund_return
    economy = replace(
        scenario.economy,
        fund_return=_shocked(scenario.economy.fund_return, years, shocks.returns),
        wage_growth=_shocked(scenario.economy.wage_growth, years, shocks.wages),
    )
    shocked = replace(scenario, economy=economy)
    if is_from_people(scenario):
        flows = shocked_flows(central.flows, scenario, shocked, shocks.mortality)
    else:
        flows = national_flows(shocked, int(years[-1]), mortality_shock=shocks.mortality)
    return FundResult.of(shocked, flows)


def _shocked(median_rates: Schedule, years: Integers, log_shocks: Floats) -> Schedule:
    rates = (1 + median_rates.at(years)) * np.exp(log_shocks) - 1
    steps = tuple(zip(years.tolist(), rates.tolist(), strict=True))
    return median_rates.replaced_by(Schedule(steps))
