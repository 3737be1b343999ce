"""The random shocks from each source. The sources are independent of each other.

A path's shocks do not depend on how many paths or years are asked for, nor on the other sources.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import prod

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.experiments.stochastic.volatility import Volatility
from kpension.fund.shocks import Shocks
from kpension.law.national import FIRST_YEAR
from kpension.mortality.korea import korean_death_rates
from kpension.population.ages import AGES
from kpension.population.components import PopulationShock
from kpension.population.swings import built_in_swings
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.variants import PUBLISHED

AT_A_TIME = 50


@dataclass(frozen=True)
class Batch:
    """Up to `AT_A_TIME` paths. There is a method for each source, which gives its shocks alone."""

    years: Integers
    paths: int
    volatility: Volatility
    economy_seed: int
    mortality_seed: int

    def returns(self) -> Shocks:
        """Independent from year to year."""
        sd = self.volatility.beyond_prices(self.volatility.return_sd)
        return replace(self.calm(), returns=sd * self._noise(stream=0)[0])

    def wages(self) -> Shocks:
        """In the growth of the A value, beyond what prices do to it."""
        volatility = self.volatility
        sd = volatility.beyond_prices(volatility.wage_sd)
        shocks = _persistent(self._noise(stream=0)[1], sd, volatility.wage_persistence)
        return replace(self.calm(), wages=shocks)

    def prices(self) -> Shocks:
        """Wages and returns catch up with them, so that their real loss is only for a time.

        passed on(t) = pass-through * shock(t) + (1 - pass-through) * passed on(t - 1)
        """
        volatility = self.volatility
        noise = self._noise(stream=1)[0]
        shocks = _persistent(noise, volatility.price_sd, volatility.price_persistence)
        passed_on = _carried(volatility.pass_through * shocks, 1 - volatility.pass_through)
        return Shocks(returns=passed_on, wages=passed_on, prices=shocks)

    def mortality(self) -> Shocks:
        """The built-in forecast's random death rates, over its central ones."""
        years = self.years[:, None]
        ratios = np.ones((self.paths, self.years[-1] - FIRST_YEAR + 1, len(SEXES), len(AGES)))
        for place, sex in enumerate(SEXES):
            table = korean_death_rates(sex, paths=AT_A_TIME, seed=self.mortality_seed)
            assert table.paths is not None
            over_central = replace(table, rates=table.paths[: self.paths] / table.rates)
            ratios[:, -len(years) :, place] = over_central.held(years, AGES)
        return replace(self.calm(), population=PopulationShock(death_ratio=ratios))

    def fertility(self) -> Shocks:
        """In the log of the total fertility rate."""
        swings, variants = built_in_swings(), PUBLISHED.fertility
        gap = np.log(variants["high"]) - np.log(variants["low"])
        logs = self._lasting_and_passing(2, gap, swings.fertility_sd, swings.fertility_persistence)
        return replace(self.calm(), population=PopulationShock(fertility_ratio=np.exp(logs)))

    def migration(self) -> Shocks:
        """In net migrants a year."""
        swings, variants = built_in_swings(), PUBLISHED.net_migration
        gap = np.subtract(variants["high"], variants["low"])
        added = self._lasting_and_passing(3, gap, swings.migration_sd, swings.migration_persistence)
        return replace(self.calm(), population=PopulationShock(added_migrants=added))

    def calm(self) -> Shocks:
        """No shock at all."""
        zeros = np.zeros((self.paths, len(self.years)))
        return Shocks(returns=zeros, wages=zeros, prices=zeros)

    def together(self, sources: Sequence[Shocks]) -> Shocks:
        """All of these at once."""
        zeros = self.calm().returns
        moving = [source.population for source in sources]
        population = PopulationShock(
            death_ratio=prod(shock.death_ratio for shock in moving),
            fertility_ratio=prod(shock.fertility_ratio for shock in moving),
            added_migrants=sum(shock.added_migrants for shock in moving),
        )
        return Shocks(
            returns=sum((source.returns for source in sources), zeros),
            wages=sum((source.wages for source in sources), zeros),
            prices=sum((source.prices for source in sources), zeros),
            population=population,
        )

    def _lasting_and_passing(
        self, stream: int, variants_gap: Floats, sd: float, persistence: float
    ) -> Floats:
        """Path by year from 1988: an error in the trend, and swings about it like the past ones.

        The error is drawn once for a path. The low and high variants are assumed to be one standard
        deviation of it either way, as many years into their projection as we are into ours.
        """
        yearly_noise, other_noise = self._noise(stream)
        years_ahead = self.years - self.years[0] + 1
        lasting_sd = PUBLISHED.joined(variants_gap / 2, PUBLISHED.base_year + years_ahead)
        shocks = other_noise[:, :1] * lasting_sd + _persistent(yearly_noise, sd, persistence)
        return np.pad(shocks, ((0, 0), (self.years[0] - FIRST_YEAR, 0)))

    def _noise(self, stream: int) -> Floats:
        """Two sets of standard normal draws, each path by year."""
        random = np.random.default_rng([self.economy_seed, stream])
        # The year comes first, so that asking for more years leaves the earlier draws alone.
        noise = random.normal(size=(len(self.years), 2, AT_A_TIME))
        return noise.transpose(1, 2, 0)[:, : self.paths]


def batches(years: Integers, paths: int, seed: int, volatility: Volatility) -> Iterator[Batch]:
    """Enough for this many paths."""
    seeds = np.random.default_rng(seed)
    for done in range(0, paths, AT_A_TIME):
        economy_seed, mortality_seed = seeds.integers(2**32, size=2).tolist()
        yield Batch(years, min(paths - done, AT_A_TIME), volatility, economy_seed, mortality_seed)


def _persistent(noise: Floats, sd: float, persistence: float) -> Floats:
    """shock(t) = persistence * shock(t - 1) + sd * sqrt(1 - persistence ^ 2) * noise(t)"""
    return _carried(sd * np.sqrt(1 - persistence**2) * noise, persistence)


def _carried(new: Floats, share: float) -> Floats:
    """Path by year: each year's new part, plus this share of last year's total."""
    totals = new.copy()
    for column in range(1, totals.shape[1]):
        totals[:, column] += share * totals[:, column - 1]
    return totals
