"""What the official projections assume of the population and of membership, a file for each."""

from functools import cache
from pathlib import Path

from kpension.law.national import FIRST_YEAR
from kpension.population.bands import band_totals
from kpension.population.figures import Points, StudyData, read_study_data
from kpension.population.headcounts import projected
from kpension.scenario.bases import load_base


class Paths(StudyData, frozen=True):
    """By year."""

    # The labour force over the people of its ages, and members over the labour force.
    participation: Points
    coverage: Points
    # Regional members over compulsory ones, the exempt over the regional, and payers over the rest.
    regional: Points
    exempt: Points
    collection: Points
    # Regional members' mean income over workplace members'.
    regional_income: Points
    # Voluntary members over compulsory ones.
    voluntary: Points
    gdp_trillions: Points


class OfficialProjection(StudyData, frozen=True):
    """One projection's assumptions."""

    paths: Paths
    population_thousands: dict[str, Points]


@cache
def official_projection(name: str) -> OfficialProjection:
    """`name` is also that of the base which follows it."""
    return read_study_data(Path(__file__).with_name(f"{name}.toml"), OfficialProjection)


@cache
def band_factors(name: str) -> dict[str, Points]:
    """The official people in each band of age over those that its base projects, by year."""
    base = load_base(name)
    our_people = band_totals(projected(base, base.fund.last_year).people)
    return {
        band: {
            year: round(1000 * thousands / our_people[band][year - FIRST_YEAR], 4)
            for year, thousands in sorted(points.items())
        }
        for band, points in official_projection(name).population_thousands.items()
    }
