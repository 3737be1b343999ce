"""The cohort-component projection. Arrays are year by sex (men first) by age, at mid-year."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.fund.population.schedules import AGES, YEAR, stored
from kpension.fund.stocks import older
from kpension.law.national import FIRST_YEAR
from kpension.law.schedule import Schedule
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.korea import korean_death_rates
from kpension.scenario.bases import load_base
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.own_population import OwnPopulation
from kpension.scenario.scenario import Scenario

BANDS = {"under_18": slice(0, 18), "18_to_64": slice(18, 65), "65_plus": slice(65, None)}
# Assumed: 106 boys to 100 girls, and what the low and high variants add over ten years.
_BIRTH_SHARES = np.array([106, 100]) / 206
_VARIANT_SIGNS, _VARIANT_YEARS = {"low": -1, "high": 1}, 10
_VARIANT_FERTILITY, _VARIANT_MIGRATION = 0.25, 0.5
# A table is refused if its total is this far from Korea's, and gets a notice from this far.
_FURTHEST_TOTAL, _NOTABLE_JUMP = 0.3, 0.03


class Projection(NamedTuple):
    """From 1988. `survival` leads to each cell from a year before, or from birth."""

    years: Integers
    people: Floats
    survival: Floats
    births: Floats
    migrants: Floats


def death_rates(scenario: Scenario, years: Integers) -> Floats:
    """The scenario's from its first projected year, and the built-in ones before and elsewhere."""
    by_sex, cells = [], (years[:, None], AGES)
    projected = years[:, None] >= scenario.first_projected_year
    for sex in SEXES:
        own = scenario.mortality.national(sex)
        rates = np.where(
            projected & (own.ages[0] <= AGES),
            own.held(*cells),
            korean_death_rates(sex).held(*cells),
        )
        ratio = scenario.mortality.death_rate_ratio.at(years[:, None] - AGES)
        by_sex.append(np.where(projected & (AGES >= START_AGE), ratio * rates, rates))
    return np.stack(by_sex, axis=1)


def projected(
    scenario: Scenario, last_year: int, mortality_shock: Floats | float = 1.0
) -> Projection:
    """A user's table stands for the base's assumptions, so that changing them still moves it."""
    built_in = _built_in(scenario, last_year, mortality_shock)
    if not isinstance(own := scenario.fund.population, OwnPopulation):
        return built_in
    ratios, people = _ratios(own, scenario.base)[: len(built_in.years)], built_in.people
    people[: len(ratios)] *= ratios
    fertility, migrants = _components(scenario, built_in.years)
    births = _advance(people, built_in.survival, fertility, migrants, len(ratios))
    return built_in._replace(births=births, migrants=migrants)


def population_notices(scenario: Scenario) -> Iterator[str]:
    """Of a user's table that does not look like Korea."""
    if not isinstance(own := scenario.fund.population, OwnPopulation):
        return
    if own.foreign_place:
        yield f"{own.name}: it is for {own.foreign_place}, but stands for all of Korea here."
    years = own.people["year"].unique()
    years = years[(years >= FIRST_YEAR) & (years <= LATEST_YEAR)]
    # The table's nearest year to the start of the projection.
    year = int(years[np.abs(years - scenario.first_projected_year).argmin()])
    total = own.people.loc[own.people["year"] == year, "value"].sum()
    usual = _built_in(load_base(scenario.base), year, 1).people[-1].sum()
    if abs(total / usual - 1) > _NOTABLE_JUMP:
        yield (
            f"{own.name}: it has {total:,.0f} people in {year}, a jump of {total / usual - 1:+.0%} "
            f"from Korea's {round(usual, -5):,.0f}. The opening fund is still Korea's."
        )


def _built_in(scenario: Scenario, last_year: int, mortality_shock: Floats | float) -> Projection:
    """Years before the first projected one are the built-in cohorts, taken back by survival."""
    years = np.arange(FIRST_YEAR, last_year + 1)
    survival = _survival(death_rates(scenario, years) * mortality_shock)
    start = min(scenario.first_projected_year, YEAR + 1, last_year + 1) - FIRST_YEAR
    people = np.zeros(survival.shape)
    people[:start] = _past()[:start]
    fertility, migrants = _components(scenario, years)
    births = _advance(people, survival, fertility, migrants, start)
    return Projection(years, people, survival, births, migrants)


def scaled(population: Projection, factors: Mapping[str, Mapping[int, float]]) -> Floats:
    """Each band times its factor, which is interpolated between years and held beyond them."""
    people = population.people.copy()
    for band, points in factors.items():
        people[..., BANDS[band]] *= Schedule.of(points).joined(population.years)[:, None, None]
    return people


def band_totals(people: Floats) -> dict[str, Floats]:
    return {band: people[..., ages].sum(axis=(1, 2)) for band, ages in BANDS.items()}


def _survival(rates: Floats) -> Floats:
    survival = np.exp(-(older(np.concatenate([rates[:1], rates[:-1]])) + rates) / 2)
    survival[..., 0] = np.exp(-rates[..., 0])
    return np.asarray(survival)


@cache
def _past() -> Floats:
    years = np.arange(FIRST_YEAR, YEAR + 1)
    rates = np.stack([korean_death_rates(sex).held(years[:, None], AGES) for sex in SEXES], axis=1)
    people, survival = [stored().people], _survival(rates)
    for kept in survival[:0:-1]:
        people.append(older(people[-1] * (AGES <= 100) / kept, -1))
    return np.array(people[::-1])


def _components(scenario: Scenario, years: Integers) -> tuple[Floats, Floats]:
    fund = scenario.fund
    assert fund.fertility and fund.net_migration
    reach = np.clip((years - scenario.first_projected_year + 1) / _VARIANT_YEARS, 0, 1)
    lean = _VARIANT_SIGNS.get(str(fund.population), 0) * reach
    migration = fund.net_migration.at(years)
    migration = migration + _VARIANT_MIGRATION * lean * np.abs(migration)
    fertility = np.maximum(fund.fertility.at(years) + _VARIANT_FERTILITY * lean, 0)
    return fertility, migration[:, None, None] * stored().migrants


def _advance(
    people: Floats, survival: Floats, fertility: Floats, migrants: Floats, start: int
) -> Floats:
    """Fills `people` from `start` on, and gives the births. Nobody leaves who is not there."""
    births, pattern = np.zeros(len(people)), stored().births
    for at in range(start, len(people)):
        births[at] = fertility[at] * (pattern * people[at - 1, 1]).sum()
        people[at, :, 0], people[at, :, 1:] = births[at] * _BIRTH_SHARES, people[at - 1, :, :-1]
        people[at] *= survival[at]
        np.maximum(migrants[at], -people[at], out=migrants[at])
        people[at] += migrants[at]
    return births


@lru_cache(maxsize=4)
def _ratios(own: OwnPopulation, base: str) -> Floats:
    """A user's figures over the base's own, from 1988 to their last year."""
    table = own.people.pivot(index="year", columns=["sex", "age"], values="value")
    table = table[(table.index >= FIRST_YEAR) & (table.index <= LATEST_YEAR)]
    if table.empty:
        raise InputError(f"{own.name}: it has no year from {FIRST_YEAR} to {LATEST_YEAR}")
    usual, by_sex = _built_in(load_base(base), int(table.index[-1]), 1), []
    people = usual.people[table.index - FIRST_YEAR]
    if abs((total := table.iloc[0].sum()) / people[0].sum() - 1) > _FURTHEST_TOTAL:
        raise InputError(
            f"{own.name}: {own.foreign_place or 'it'} has {total:,.0f} people in {table.index[0]}, "
            f"where all of Korea has about {round(people[0].sum(), -6):,.0f}"
        )
    for at, sex in enumerate(SEXES):
        starts = table[sex].columns.to_numpy()
        starts = starts[starts <= 100]
        given = np.add.reduceat(table[sex].to_numpy(), np.arange(len(starts)), axis=1)
        ratios = given / np.maximum(np.add.reduceat(people[:, at], starts, axis=1), 1e-6)
        yearly = pd.DataFrame(ratios, table.index).reindex(usual.years).interpolate().bfill()
        by_sex.append(yearly.to_numpy()[:, np.searchsorted(starts, AGES, "right") - 1])
    return np.stack(by_sex, axis=1)
