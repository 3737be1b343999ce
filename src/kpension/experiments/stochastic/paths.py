"""The fund under random returns, wages, prices, mortality, fertility and migration."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from html import escape
from typing import Annotated

import msgspec
import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.experiments.stochastic.draws import AT_A_TIME, Batch, batches
from kpension.experiments.stochastic.sources import ALL, by_source, quantile_of
from kpension.experiments.stochastic.volatility import Volatility, past_volatility
from kpension.files.arguments import Seed, Within, checked
from kpension.files.display import own_table
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.fund.ledger import Flows
from kpension.fund.models import ProjectedYear, is_from_people
from kpension.fund.national.model import national_flows
from kpension.fund.projection import FundResult, depletion_time, milestone_rows, project_fund
from kpension.fund.shocks import Rescaling, Shocks, shocked, with_gdp_at
from kpension.panel.streaming.progress import tracked
from kpension.population.swings import built_in_swings
from kpension.scenario.naming import FundScenario
from kpension.scenario.scenario import unfinanced

QUANTILES = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)
MOST_PATHS = 100_000

Paths = Annotated[int, Within(1, limit=MOST_PATHS)]
_Spread = Annotated[float, Within(0, 0.25, noun=message("a fraction"))]


@dataclass(frozen=True, eq=False, repr=False)
class FundPaths:
    """The fund along many random paths, as `simulate_fund` returns it.

    Attributes:
        central: The `FundResult` of the ordinary projection, which has no random shocks.
        milestones: A DataFrame with a row for each path, giving its depletion year and other
            milestones.
        sources: A DataFrame with a row for each source of risk, such as returns. It gives the range
            of the depletion year if only that source varies, and the source's share of the whole
            range.
    """

    central: FundResult
    milestones: pd.DataFrame
    # Path by year, with a spent fund as zero.
    funds: Floats
    settings: dict[str, float]
    sources: pd.DataFrame
    # Path by year, over the scenario's prices.
    price_levels: Floats

    @cached_property
    def fan(self) -> pd.DataFrame:
        """A DataFrame of the fund's quantiles in each year, in nominal won.

        For example, `fund_p50_krw` is the median. `share_depleted` is the share of the paths on
        which the fund has run out by that year.
        """
        years = self.central.flows.years
        columns = {"scenario": self.central.scenario.name, "year": years}
        for share, fund in zip(QUANTILES, np.quantile(self.funds, QUANTILES, axis=0), strict=True):
            percent = f"{100 * share:g}".replace(".", "_")
            columns[f"fund_p{percent}_krw"] = fund
        has_run_out = self._depletion_years[:, None] <= years
        columns["share_depleted"] = has_run_out.mean(axis=0)
        return own_table(pd.DataFrame(columns).assign(data_origin=self.central.origin))

    @checked
    def depletion_quantile(
        self, share: Annotated[float, Within(0, 1, noun=message("a fraction"))]
    ) -> int | None:
        """Find the year by which the fund has run out on some share of the paths.

        Args:
            share: A fraction. For example, 0.5 gives the median depletion year.

        Returns:
            The year, or None if too few paths run out before the projection ends.
        """
        year = quantile_of(self._depletion_years, share)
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
    prices: bool | None = None,
    fertility: bool | None = None,
    migration: bool | None = None,
) -> FundPaths:
    """Project the National Pension's fund along random paths, to see how uncertain it is.

    The scenario's own assumptions are the medians of the paths. Six things vary around them. If you
    switch off returns, wages and mortality together, the other three are switched off too, unless
    you ask for them.

    Args:
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        paths: The number of random paths.
        seed: The same seed gives the same shocks, under every scenario.
        until: The last year to project, as in `project_fund`.
        return_sd: The standard deviation of the log of the fund's nominal return. By default it is
            that of 2006 to 2025. It includes the effect of prices, and 0 leaves only that effect.
        wage_sd: The same for the growth of wages.
        mortality: Whether death rates vary.
        prices: Whether inflation varies.
        fertility: Whether births vary.
        migration: Whether net migration varies.

    Returns:
        `FundPaths`.
    """
    # Financing would hold each path at zero from its own depletion, which is what the fan shows.
    scenario = unfinanced(scenario)
    central = project_fund(scenario, until=until)
    if scenario.fund.model != "national":
        raise InputError(
            message("{name}: only the National Pension model has random paths", name=scenario.name)
        )
    any_varies = return_sd != 0 or wage_sd != 0 or mortality
    prices, fertility, migration = (
        any_varies if switch is None else switch for switch in (prices, fertility, migration)
    )
    past = past_volatility()
    volatility = replace(
        past,
        return_sd=past.return_sd if return_sd is None else return_sd,
        wage_sd=past.wage_sd if wage_sd is None else wage_sd,
        price_sd=past.price_sd if prices else 0.0,
    )
    sources = [
        source
        for source, varies in (
            (Batch.returns, volatility.beyond_prices(volatility.return_sd) > 0),
            (Batch.wages, volatility.beyond_prices(volatility.wage_sd) > 0),
            (Batch.prices, prices),
            (Batch.mortality, mortality),
            (Batch.fertility, fertility),
            (Batch.migration, migration),
        )
        if varies
    ]
    return _simulated(central, sources, volatility, paths, seed)


def _simulated(
    central: FundResult,
    sources: Sequence[Callable[[Batch], Shocks]],
    volatility: Volatility,
    paths: int,
    seed: int,
) -> FundPaths:
    """Each path is projected under all the sources, and again under each of them alone."""
    rescaling = Rescaling(central.scenario, central.flows)
    turning_points, funds, price_levels = [], [], []
    times: dict[str, list[float]] = {source.__name__: [] for source in sources} | {ALL: []}
    every_batch = batches(central.flows.years, paths, seed, volatility)
    for batch in tracked(every_batch, message("Projecting"), -(-paths // AT_A_TIME)):
        alone = {source.__name__: source(batch) for source in sources}
        for name, shocks in alone.items():
            times[name] += map(depletion_time, _results(central, rescaling.flows(shocks), shocks))

        shocks = batch.together(list(alone.values()))
        price_levels.append(shocks.price_levels)
        if is_from_people(central.scenario):
            flows = rescaling.flows(shocks)
        else:
            flows = _flows_of_cohorts(central, shocks)
        for result in _results(central, flows, shocks):
            turning_points.append(result.turning_points)
            funds.append(np.maximum(result.position, 0))
            times[ALL].append(depletion_time(result))

    # One bad year's returns make a deficit, so only these milestones keep their meaning.
    rows = milestone_rows(turning_points)
    rows = rows[["peak_year", "peak_fund_krw", "depletion_year", "last_year"]]
    ranges = by_source({name: np.array(values) for name, values in times.items()})
    return FundPaths(
        central=central,
        milestones=_marked(rows.reset_index(names="path"), central),
        funds=np.array(funds),
        settings=asdict(volatility) | msgspec.structs.asdict(built_in_swings()) | {"seed": seed},
        sources=_marked(ranges.assign(last_year=central.flows.years[-1]), central),
        price_levels=np.concatenate(price_levels),
    )


def _flows_of_cohorts(central: FundResult, shocks: Shocks) -> Iterator[Flows]:
    """The cohort model is quick enough to be run in full for each path."""
    economy, years = central.scenario.economy, central.flows.years
    for path, price_level in enumerate(shocks.price_levels):
        of_path = replace(
            economy,
            wage_growth=shocked(economy.wage_growth, years, shocks.wages[path]),
            inflation=shocked(economy.inflation, years, shocks.prices[path]),
        )
        scenario = replace(central.scenario, economy=of_path)
        flows = national_flows(scenario, int(years[-1]), shock=shocks.population_of(path))
        yield with_gdp_at(price_level, flows, scenario)


def _results(central: FundResult, flows: Iterable[Flows], shocks: Shocks) -> Iterator[FundResult]:
    """Each path's flows, with the ledger kept at its returns."""
    scenario, economy = central.scenario, central.scenario.economy
    assert economy.fund_return
    for of_path, return_shocks in zip(flows, shocks.returns, strict=True):
        if return_shocks.any():
            returns = shocked(economy.fund_return, of_path.years, return_shocks)
            yield FundResult.of(
                replace(scenario, economy=replace(economy, fund_return=returns)), of_path
            )
        else:
            yield FundResult.of(scenario, of_path)


def _marked(rows: pd.DataFrame, central: FundResult) -> pd.DataFrame:
    rows = rows.assign(data_origin=central.origin)
    rows.insert(0, "scenario", central.scenario.name)
    return own_table(rows)
