"""What makes the built-in people add up to Korea's population in every year."""

import numpy as np

from kpension.arrays import Floats, Integers, share_of
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, Basis, in_years
from kpension.benefits.whole.census import Census
from kpension.benefits.whole.pensions import Pensioners
from kpension.law.national import FIRST_YEAR
from kpension.mortality.life_tables import LAST_AGE
from kpension.population.residents import residents
from kpension.scenario.own_mortality import SEXES


def headcount_factors(basis: Basis, korea: Census, last_year: int) -> Floats:
    """The basis's years by birth year and sex. It is zero before 1988 and after `last_year`.

        factor = residents of a birth year and sex / sum of their weight * chance of being alive

    It is mostly net migration. It also makes up for the difference between a scenario's fertility
    and that which the weights rest on, and for men being in the longer-lived quintiles.
    """
    curves = basis.alive.shape[1]
    weight = np.bincount(korea.people.curve, korea.people.weight, curves)[:curves]
    by_cohort_and_sex = len(basis.cohorts), len(SEXES), CURVES_OF_A_SEX
    years = np.arange(FIRST_YEAR, last_year + 1)
    shown = slice(FIRST_YEAR - FIRST_COHORT, last_year + 1 - FIRST_COHORT)
    alive = basis.alive[shown].reshape(len(years), *by_cohort_and_sex)
    survivors = np.einsum("ycsq,csq->ycs", alive, weight.reshape(by_cohort_and_sex))

    ages = np.clip(years[:, None] - basis.cohorts, 0, LAST_AGE)
    wanted = residents(basis.scenario, last_year)[years[:, None] - FIRST_YEAR, :, ages]
    factors = np.zeros((len(basis.years), len(basis.cohorts), len(SEXES)))
    factors[shown] = share_of(wanted, survivors)
    return factors.reshape(len(basis.years), -1)


def unscaled(basis: Basis) -> Floats:
    """The factors for people who count by their weights alone."""
    return np.ones((len(basis.years), len(basis.cohorts) * len(SEXES)))


def standing_for(people: Pensioners, factors: Floats, years: Integers) -> Floats:
    """How many each would stand for if nobody died: consecutive years by person."""
    counts = in_years(factors, people.curve // CURVES_OF_A_SEX, years)
    counts *= people.weight
    return counts
