"""The report's own mortality."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.aggregate.inputs import REPORT
from kpension.mortality.life_tables import kannisto, probability_of, rate_of
from kpension.population.ages import AGES
from kpension.population.figures import Points, joined
from kpension.scenario.own_mortality import SEXES

_BAND_YEARS = 5


def death_probability(years: Integers) -> Floats:
    """The chance of dying within a year, year by sex by age.

        q = 1 - (1 - the printed five-year chance) ^ (1 / 5)

    The printed chances are joined by straight lines, and held after 2050. Children take the first
    band's, and Kannisto's curve carries them past 84.
    """
    by_sex = [_of_one_sex(REPORT.death_probability[sex], years) for sex in SEXES]
    return np.stack(by_sex, axis=1)


def _of_one_sex(printed: dict[int, Points], years: Integers) -> Floats:
    first_ages = np.array(sorted(printed[REPORT.base_year]))
    by_band = []
    for first_age in first_ages.tolist():
        by_year = {year: bands[first_age] for year, bands in printed.items()}
        by_band.append(joined(by_year, years))
    five_year_chances = np.stack(by_band, axis=1)

    is_printed = first_ages[-1] + _BAND_YEARS > AGES
    band_of_age = np.searchsorted(first_ages[1:], AGES[is_printed], side="right")
    younger = 1 - (1 - five_year_chances[:, band_of_age]) ** (1 / _BAND_YEARS)

    widths = np.full(len(first_ages), float(_BAND_YEARS))
    band_rates = rate_of(five_year_chances, widths)
    oldest_rates = kannisto(band_rates, first_ages, widths, AGES[~is_printed])
    return np.hstack([younger, probability_of(oldest_rates, np.ones(1))])
