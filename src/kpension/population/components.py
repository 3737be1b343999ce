"""The cohort-component projection, from the built-in cohorts."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.mortality.korea import korean_death_rates
from kpension.population.ages import AGES, MEN, WOMEN, older
from kpension.population.assumptions import ASSUMED
from kpension.population.movers import mover_shares
from kpension.population.schedules import COHORTS_YEAR, OPEN_AGE, built_in_schedules
from kpension.population.survival import death_rates, survival_from
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario
from kpension.scenario.variants import Component


@dataclass(frozen=True)
class Population:
    """From 1988, year by sex by age; `births` has one value a year.

    `survival` leads to each cell from a year before, or from birth. `migrants` are net. Under the
    shocks of several paths, whatever they move has the path as a first axis.
    """

    years: Integers
    people: Floats
    survival: Floats
    births: Floats
    migrants: Floats


@dataclass(frozen=True)
class PopulationShock:
    """How a random path departs from its scenario, by year from 1988. Paths may be a first axis.

    A part that does not vary is left as its plain default number.
    """

    # By sex and age too.
    death_ratio: Floats | float = 1.0
    fertility_ratio: Floats | float = 1.0
    added_migrants: Floats | float = 0.0


NO_SHOCK = PopulationShock()
# It keeps a share of nobody from being 0 / 0.
_NOBODY = 1e-9


def built_in_population(
    scenario: Scenario, last_year: int, shock: PopulationShock = NO_SHOCK
) -> Population:
    """The built-in cohorts, taken back to 1988 and carried on under the scenario's assumptions."""
    years = np.arange(FIRST_YEAR, last_year + 1)
    survival = survival_from(death_rates(scenario, years) * shock.death_ratio)
    last_known_year = min(scenario.first_projected_year - 1, COHORTS_YEAR, last_year)
    known_people = _past_people()[: last_known_year - FIRST_YEAR + 1]
    return carried_on(scenario, known_people, years=years, survival=survival, shock=shock)


def carried_on(
    scenario: Scenario,
    known_people: Floats,
    *,
    years: Integers,
    survival: Floats,
    shock: PopulationShock,
) -> Population:
    """The population in all `years`, of which `known_people` has the first ones.

        births(t)      = fertility(t) * sum of (share of births at each age * women(t - 1, age))
        people(t, age) = people(t - 1, age - 1) * survival(t, age) + migrants(t, age)

    The births stand for last year's people below age 0. Nobody leaves who is not there. Those whom
    a shock sends away are a share of their cohort, so that no random path empties the country.
    """
    schedules = built_in_schedules()
    fertility = _fertility(scenario, years) * shock.fertility_ratio
    wanted_migrants = _migrants(scenario, years)
    share_of_sex = _shares_at_birth()

    added_migrants = np.zeros(len(years)) + shock.added_migrants
    without_them = None
    if added_migrants.any():
        other_shocks = replace(shock, added_migrants=0.0)
        without_them = carried_on(
            scenario, known_people, years=years, survival=survival, shock=other_shocks
        ).people

    paths = np.broadcast_shapes(
        known_people.shape[:-3],
        survival.shape[:-3],
        added_migrants.shape[:-1],
        fertility.shape[:-1],
    )
    shape = (*paths, len(years), len(SEXES), len(AGES))
    births = np.zeros((*paths, len(years)))
    people = np.zeros(shape)
    migrants = np.broadcast_to(wanted_migrants, shape).copy()
    known_years = known_people.shape[-3]
    people[..., :known_years, :, :] = known_people
    for row in range(known_years, len(years)):
        last_year = people[..., row - 1, :, :]
        this_year = people[..., row, :, :]
        arriving = migrants[..., row, :, :]
        mothers = (schedules.birth_shares * last_year[..., WOMEN, :]).sum(axis=-1)
        births[..., row] = fertility[..., row] * mothers
        this_year[..., 0] = births[..., row, None] * share_of_sex
        this_year[..., 1:] = last_year[..., :-1]
        this_year *= survival[..., row, :, :]
        if without_them is not None:
            added = added_migrants[..., row, None, None] * mover_shares()
            share_there = this_year / np.maximum(without_them[..., row, :, :], _NOBODY)
            arriving += np.where(added < 0, added * share_there, added)
        np.maximum(arriving, -this_year, out=arriving)
        this_year += arriving
    return Population(years, people, survival, births, migrants)


@cache
def _past_people() -> Floats:
    """From 1988 to the year of the built-in cohorts, which are taken back by survival alone."""
    years = np.arange(FIRST_YEAR, COHORTS_YEAR + 1)
    rates = [korean_death_rates(sex).held(years[:, None], AGES) for sex in SEXES]
    survival = survival_from(np.stack(rates, axis=1))

    people = np.zeros(survival.shape)
    people[-1] = built_in_schedules().people
    for row in range(len(years) - 1, 0, -1):
        # Dividing the few who are older by their small survival would make a crowd of them.
        traced = people[row] * (AGES <= OPEN_AGE)
        people[row - 1] = older(traced / survival[row], -1)
    return people


def _shares_at_birth() -> Floats:
    births = np.zeros(len(SEXES))
    births[MEN] = ASSUMED.boys_per_100_girls
    births[WOMEN] = 100
    return np.asarray(births / births.sum())


def _fertility(scenario: Scenario, years: Integers) -> Floats:
    """Children a woman, by year."""
    assert scenario.fund.fertility
    medium = scenario.fund.fertility.at(years)
    return np.maximum(medium + _added_by_variant(scenario, "fertility", years), 0)


def _migrants(scenario: Scenario, years: Integers) -> Floats:
    """Net, year by sex by age.

    A variant changes departures as well as arrivals. So it is spread over the ages of those who
    move in either direction, as in the demographers' plus-minus adjustment.
    """
    assert scenario.fund.net_migration
    schedules = built_in_schedules()
    medium = scenario.fund.net_migration.at(years)
    added = _added_by_variant(scenario, "net_migration", years)
    of_medium = medium[:, None, None] * schedules.migrant_shares
    return np.asarray(of_medium + added[:, None, None] * mover_shares())


def _added_by_variant(scenario: Scenario, component: Component, years: Integers) -> Floats:
    variant = scenario.mortality.variant
    return variant.difference(component, years) if variant else np.zeros(len(years))
