"""Everyone who lives in Korea in each year from 1988. The built-in people add up to them."""

from dataclasses import replace
from functools import cache

import numpy as np

from kpension.arrays import Floats
from kpension.law.national import FIRST_YEAR
from kpension.population.ages import AGES, older
from kpension.population.bands import scaled_by_band
from kpension.population.components import built_in_population
from kpension.population.headcounts import projected
from kpension.population.official import band_factors
from kpension.population.schedules import COHORTS_YEAR, built_in_schedules
from kpension.scenario.bases import load_base
from kpension.scenario.own_population import OwnPopulation
from kpension.scenario.scenario import Scenario

# Its population serves for the past, and for a base that has none.
KOREA_BASE = "law2026"
# Too few are older than this for their numbers to say anything about migration.
_OLDEST_TRACED = 90


def residents(scenario: Scenario, last_year: int) -> Floats:
    """In the middle of each year from 1988, year by sex by age.

    They are the scenario's projection, brought to the official one's bands of age unless the user
    gave a table.
    """
    if scenario.fund.model != "national":
        scenario = load_base(KOREA_BASE)
    population = projected(scenario, max(last_year, COHORTS_YEAR))
    if isinstance(scenario.fund.population, OwnPopulation):
        return population.people[: last_year - FIRST_YEAR + 1]

    past_years = min(scenario.first_projected_year, COHORTS_YEAR) - FIRST_YEAR
    people = np.concatenate([_past_residents()[:past_years], population.people[past_years:]])
    scaled = scaled_by_band(replace(population, people=people), band_factors(scenario.fund.inputs))
    return scaled[: last_year - FIRST_YEAR + 1]


@cache
def _past_residents() -> Floats:
    """From the cohorts of 1988 to those of 2023, with each one's net migration spread evenly.

        people(t) = survivors of 1988 (t) * (people in 2023 / survivors in 2023) ^ ((t - 1988) / 35)

    Those born since 1988 are taken back from 2023 by survival alone.
    """
    taken_back = built_in_population(load_base(KOREA_BASE), COHORTS_YEAR)
    span = COHORTS_YEAR - FIRST_YEAR
    survivors = [built_in_schedules().people_in_1988]
    for survival in taken_back.survival[1:]:
        survivors.append(older(survivors[-1]) * survival)

    age_at_the_end = np.minimum(AGES + span, _OLDEST_TRACED)
    growth = taken_back.people[-1][:, age_at_the_end] / survivors[-1][:, age_at_the_end]
    people = taken_back.people.copy()
    for elapsed, living in enumerate(survivors):
        with_migrants = living * older(growth ** (elapsed / span), elapsed)
        people[elapsed, :, elapsed:] = with_migrants[:, elapsed:]
    return people
