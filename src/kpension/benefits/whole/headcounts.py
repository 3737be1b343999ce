"""What makes the built-in people add up to Korea's population in every year."""

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, Basis
from kpension.benefits.whole.census import Census
from kpension.law.national import FIRST_YEAR
from kpension.mortality.life_tables import LAST_AGE
from kpension.population.residents import residents
from kpension.scenario.own_mortality import SEXES


def headcount_factors(basis: Basis, korea: Census, last_year: int) -> Floats:
    """Shaped like `Basis.alive`, and zero outside the years from 1988 to `last_year`.

        factor = residents of a birth year and sex / sum of their weight * chance of being alive

    It is mostly net migration. It also makes up for the difference between a scenario's fertility
    and that which the weights rest on, and for men being in the longer-lived quintiles.
    """
    weight = np.bincount(korea.people.curve, korea.people.weight, len(basis.alive))[
        : len(basis.alive)
    ]
    by_curve = weight[:, None] * basis.alive
    survivors = by_curve.reshape(-1, len(SEXES), CURVES_OF_A_SEX, len(basis.years)).sum(axis=2)

    years = np.arange(FIRST_YEAR, last_year + 1)
    ages = np.clip(years - basis.cohorts[:, None], 0, LAST_AGE)
    wanted = np.zeros(survivors.shape)
    by_cohort = residents(basis.scenario, last_year)[years - FIRST_YEAR, :, ages]
    wanted[..., years - FIRST_COHORT] = by_cohort.swapaxes(1, 2)

    factors = wanted / np.where(survivors > 0, survivors, np.inf)
    return np.repeat(factors.reshape(-1, len(basis.years)), CURVES_OF_A_SEX, axis=0)
