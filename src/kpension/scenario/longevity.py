"""How long pensioners live, by sex and income quintile."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.schedule import Schedule
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.korea import korean_death_rates, projection_of_2011
from kpension.mortality.life_tables import LAST_AGE, probability_of, survivors
from kpension.mortality.rates import DeathRates
from kpension.mortality.selection import STUDY_YEARS, by_quintile, quintile_curves
from kpension.scenario.own_mortality import SEXES, OwnTable
from kpension.scenario.variants import Variant

STUDY = "study"
OFFICIAL_2011 = "projection_2011"
LIFE_TABLES = (STUDY, "forecast", OFFICIAL_2011)
UNCHANGED = Schedule.of({1900: 1})


@dataclass(frozen=True)
class Longevity:
    """`death_rate_ratio` multiplies a cohort's hazard at every age from 60.

    `variant` is set by the key `population`, and moves any table that has years.
    """

    life_table: str | OwnTable = STUDY
    income_gradient: bool = True
    pensioner_adjustment: bool = False
    death_rate_ratio: Schedule = UNCHANGED
    variant: Variant | None = None

    @property
    def is_gompertz(self) -> bool:
        """Such curves start at 60 and have no years, so no projection can use them."""
        table = self.life_table
        return bool(table.curves) if isinstance(table, OwnTable) else table == STUDY

    def survival(self, cohorts: Integers) -> Floats:
        """The chance of living from 60 to each age: cohort x sex (men first) x quintile x age.

        Nobody is paid after the last of these ages, which is 99 in the study and otherwise 112.
        """
        unscaled = replace(self, death_rate_ratio=UNCHANGED)
        survival = _survival(unscaled, tuple(cohorts.tolist()))
        ratio = self.death_rate_ratio.at(cohorts)
        return survival if (ratio == 1).all() else survival ** ratio[:, None, None, None]

    def national(self, sex: str) -> DeathRates:
        """By single ages. Gompertz curves have no years, so the built-in forecast stands in."""
        if self.variant:
            return _of_variant(self.life_table, self.variant, sex)
        if self.life_table == OFFICIAL_2011:
            return projection_of_2011(sex)
        own = self.life_table.rates if isinstance(self.life_table, OwnTable) else None
        return own[sex] if own else korean_death_rates(sex)


@lru_cache(maxsize=8)
def _of_variant(life_table: str | OwnTable, variant: Variant, sex: str) -> DeathRates:
    return variant.applied_to(Longevity(life_table).national(sex))


@lru_cache(maxsize=16)
def _survival(longevity: Longevity, cohorts: tuple[int, ...]) -> Floats:
    by_sex = []
    for sex in SEXES:
        curves = _curves(longevity, sex, np.array(cohorts))
        if not longevity.income_gradient:
            curves = curves.mean(axis=1, keepdims=True)
        elif curves.shape[1] == 1:
            curves = by_quintile(curves[:, 0], sex)
        by_sex.append(np.broadcast_to(curves, (len(cohorts), 5, curves.shape[-1])))
    return np.stack(by_sex, axis=1)


def _curves(longevity: Longevity, sex: str, cohorts: Integers) -> Floats:
    """Cohort by quintile by age, where either of the first two may be one for all."""
    table = longevity.life_table
    ages = np.arange(START_AGE, LAST_AGE + 1)
    if table == STUDY:
        return np.array([[curve.survival(STUDY_YEARS) for curve in quintile_curves(sex)]])
    if isinstance(table, OwnTable) and table.curves:
        return np.array([[curve.survival(len(ages)) for curve in table.curves[sex]]])
    rates = longevity.national(sex)
    rates = rates.for_pensioners() if longevity.pensioner_adjustment else rates
    cohort_rates = rates.held(cohorts[:, None] + ages, ages)
    chance_of_dying = probability_of(cohort_rates, np.ones(1))
    return survivors(chance_of_dying)[:, None]
