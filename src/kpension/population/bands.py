"""The three bands of age in which official projections print the population."""

from collections.abc import Mapping

from kpension.arrays import Floats
from kpension.law.schedule import Schedule
from kpension.population.ages import yearly_total
from kpension.population.components import Population

BANDS = {"under_18": slice(0, 18), "18_to_64": slice(18, 65), "65_plus": slice(65, None)}


def scaled_by_band(population: Population, factors: Mapping[str, Mapping[int, float]]) -> Floats:
    """People times their band's factor, year by sex by age.

    Each band's factors are by year. They are joined by straight lines, and held beyond the ends.
    """
    people = population.people.copy()
    for band, points in factors.items():
        factor = Schedule.of(points).joined(population.years)
        people[..., BANDS[band]] *= factor[:, None, None]
    return people


def band_totals(people: Floats) -> dict[str, Floats]:
    """The people in each band, one value a year, from `people` by year, sex and age."""
    return {band: yearly_total(people[..., ages]) for band, ages in BANDS.items()}
