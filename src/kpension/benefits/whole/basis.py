"""One scenario by calendar year: its readings, and the chances of being alive and married."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats, Integers, share_of
from kpension.benefits.side_by_side import Reading, SideBySide
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.by_year import of_columns
from kpension.law.national import FIRST_YEAR
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.people import PAYING_AGES
from kpension.panel.ranking import QUINTILES
from kpension.population.ages import AGES
from kpension.population.figures import joined
from kpension.population.schedules import OPEN_AGE
from kpension.population.survival import death_rates, survival_from
from kpension.scenario.longevity import Longevity
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

FIRST_COHORT = FIRST_YEAR - OPEN_AGE
# Each sex has a survival curve for each quintile, and their mean for those who never pay.
CURVES_OF_A_SEX = QUINTILES + 1


class Basis:
    """For the birth years up to `last_cohort`. Its tables have a row for each of `years`."""

    def __init__(self, scenario: Scenario, last_cohort: int) -> None:
        self.scenario = scenario
        self.law = scenario.law
        self.cohorts = np.arange(FIRST_COHORT, last_cohort + 1)
        self.years = np.arange(FIRST_COHORT, last_cohort + LAST_AGE + 1)
        self.alone = SideBySide([scenario], self.cohorts)
        # A column for each curve.
        self.alive = _alive(_Mortality.of(scenario), last_cohort)
        # A column for each birth year of the younger spouse. It leaves death aside.
        self.married = _married(self.cohorts, self.years)

    def yearly(self, reading: Reading, years: ArrayLike) -> Floats:
        """What `reading` gives for a list of calendar years."""
        return np.asarray(self.alone.yearly(reading, years)[0])


def in_years(table: Floats, columns: Integers, years: Integers) -> Floats:
    """From a table that has the years of a basis: consecutive years by these columns."""
    assert 0 <= columns.min(initial=0) <= columns.max(initial=0) < table.shape[1]
    first = years[0] - FIRST_COHORT if len(years) else 0
    return of_columns(table[first : first + len(years)], columns)


def curves_of(
    birth_year: Integers | int,
    female: Booleans | bool,
    quintile: Integers | int,
    has_paid: Booleans | bool,
) -> Integers:
    """Each person's column of `Basis.alive`. They go by birth year, then by sex, then by income."""
    cohort_and_sex = len(SEXES) * (birth_year - FIRST_COHORT) + female
    return np.asarray(
        CURVES_OF_A_SEX * cohort_and_sex + np.where(has_paid, quintile - 1, QUINTILES)
    )


@dataclass(frozen=True)
class _Mortality:
    """A scenario that counts as equal to any other in which people live as long."""

    longevity: Longevity
    first_projected_year: int
    scenario: Scenario = field(compare=False)

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(scenario.mortality, scenario.first_projected_year, scenario)


@lru_cache(maxsize=3)
def _alive(mortality: _Mortality, last_cohort: int) -> Floats:
    """Year by curve. It is large, and most reforms share it."""
    by_age = _survival(mortality.scenario, np.arange(FIRST_COHORT, last_cohort + 1))
    by_year = np.zeros((len(by_age) + LAST_AGE, len(by_age), len(SEXES) * CURVES_OF_A_SEX))
    for place, of_cohort in enumerate(by_age):
        by_year[place : place + len(AGES), place] = of_cohort.reshape(-1, len(AGES)).T
    by_year.flags.writeable = False
    return by_year.reshape(len(by_year), -1)


def _survival(scenario: Scenario, cohorts: Integers) -> Floats:
    """Cohort by sex by curve by age, for someone alive at 18, or in 1988 if that is later.

    Up to 60 it is the whole population's, and from then on the scenario's by income.
    """
    start_age = np.clip(FIRST_YEAR - cohorts, PAYING_AGES[0], LAST_AGE)
    from_60 = scenario.mortality.survival(cohorts)
    curves = np.zeros((len(cohorts), len(SEXES), CURVES_OF_A_SEX, len(AGES)))
    curves[..., :START_AGE] = 1
    curves[..., :QUINTILES, START_AGE : START_AGE + from_60.shape[-1]] = from_60
    curves[..., QUINTILES, :] = curves[..., :QUINTILES, :].mean(axis=2)

    years = np.arange(FIRST_YEAR, cohorts[-1] + START_AGE + 1)
    year_rows = np.clip(cohorts[:, None] + AGES - FIRST_YEAR, 0, len(years) - 1)
    yearly = survival_from(death_rates(scenario, years))[year_rows, :, AGES].swapaxes(1, 2)
    is_counted = (start_age[:, None] < AGES) & (AGES <= START_AGE)
    curves *= np.cumprod(np.where(is_counted[:, None], yearly, 1), axis=-1)[:, :, None]

    at_start = np.take_along_axis(curves, start_age[:, None, None, None], axis=-1)
    return np.minimum(share_of(curves, at_start), 1)


def _married(cohorts: Integers, years: Integers) -> Floats:
    marriage = ASSUMED.marriage
    ages = years[:, None] - cohorts
    divorced = joined(marriage.divorcing, cohorts) * (ages >= marriage.divorce_age)
    return np.asarray((ages >= marriage.wedding_age) - divorced)
