"""The whole population's death rates, and who survives from one year to the next."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.korea import korean_death_rates
from kpension.population.ages import AGES, older
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario


def death_rates(scenario: Scenario, years: Integers) -> Floats:
    """Deaths for each year lived, year by sex by age.

    They are the scenario's from its first projected year, and the built-in ones before that and
    below its table's first age. Its `death_rate_ratio` goes by birth year, and applies from 60.
    """
    year = years[:, None]
    is_projected = year >= scenario.first_projected_year
    cohort_ratio = scenario.mortality.death_rate_ratio.at(year - AGES)
    ratio = np.where(is_projected & (AGES >= START_AGE), cohort_ratio, 1)

    by_sex = []
    for sex in SEXES:
        table = scenario.mortality.national(sex)
        is_in_table = is_projected & (table.ages[0] <= AGES)
        built_in_rates = korean_death_rates(sex).held(year, AGES)
        by_sex.append(ratio * np.where(is_in_table, table.held(year, AGES), built_in_rates))
    return np.stack(by_sex, axis=1)


def survival_from(rates: Floats) -> Floats:
    """The chance of reaching each cell from a year before, or from birth; year by sex by age.

        survival(t, age) = exp(-(m(t - 1, age - 1) + m(t, age)) / 2)
        survival(t, 0)   = exp(-m(t, 0))

    The first year's death rates m also stand for those of the year before it.
    """
    last_years_rates = np.concatenate([rates[..., :1, :, :], rates[..., :-1, :, :]], axis=-3)
    survival = np.exp(-(older(last_years_rates) + rates) / 2)
    survival[..., 0] = np.exp(-rates[..., 0])
    return np.asarray(survival)


def life_expectancy_at_65(rates: Floats) -> Floats:
    """By year, at that year's `death_rates`: the mean of men's and women's."""
    alive = np.exp(-np.cumsum(rates[..., 65:], axis=-1))
    return np.asarray(0.5 + alive.sum(axis=-1).mean(axis=1))
