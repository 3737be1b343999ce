"""A scenario's population: the built-in one, or one that follows a user's table."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.errors import InputError
from kpension.files.messages import Message, message
from kpension.law.national import FIRST_YEAR
from kpension.population.ages import AGES
from kpension.population.components import (
    NO_SHOCK,
    Population,
    PopulationShock,
    built_in_population,
    carried_on,
)
from kpension.population.schedules import OPEN_AGE
from kpension.scenario.bases import load_base
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.own_population import OwnPopulation
from kpension.scenario.scenario import Scenario

# How far a table's total may be from Korea's before it gets a notice, and before it is refused.
_NOTABLE_GAP = 0.03
_LARGEST_GAP = 0.3


def projected(scenario: Scenario, last_year: int, shock: PopulationShock = NO_SHOCK) -> Population:
    """The scenario's population from 1988.

    A user's table stands for the base's assumptions, so that changing them still moves it:

        people = the table * the scenario's built-in people / the base's built-in people

    The projection carries on from the table's last year.
    """
    built_in = built_in_population(scenario, last_year, shock)
    table = scenario.fund.population
    if not isinstance(table, OwnPopulation):
        return built_in
    ratios = _ratios_to_base(table, scenario.base)[: len(built_in.years)]
    known_people = built_in.people[..., : len(ratios), :, :] * ratios
    return carried_on(
        scenario, known_people, years=built_in.years, survival=built_in.survival, shock=shock
    )


def population_notices(scenario: Scenario) -> Iterator[str]:
    """Of a user's table that does not look like Korea."""
    table = scenario.fund.population
    if not isinstance(table, OwnPopulation):
        return
    if table.foreign_place:
        yield message(
            "{name}: it is for {place}, but stands for all of Korea here.",
            name=table.name,
            place=table.foreign_place,
        )

    years = table.people["year"].unique()
    years = years[(years >= FIRST_YEAR) & (years <= LATEST_YEAR)]
    nearest_year = int(years[np.abs(years - scenario.first_projected_year).argmin()])
    total = table.people.loc[table.people["year"] == nearest_year, "value"].sum()
    koreas_total = built_in_population(load_base(scenario.base), nearest_year).people[-1].sum()
    gap = total / koreas_total - 1
    if abs(gap) > _NOTABLE_GAP:
        yield message(
            "{name}: it has {total:,.0f} people in {year}, a jump of {gap:+.0%} from Korea's "
            "{koreas_total:,.0f}. The opening fund is still Korea's.",
            name=table.name,
            total=total,
            year=nearest_year,
            gap=gap,
            koreas_total=round(koreas_total, -5),
        )


@lru_cache(maxsize=4)
def _ratios_to_base(table: OwnPopulation, base: str) -> Floats:
    """The table's people over the base's, year by sex by age, from 1988 to its last year.

    All ages of a band share its ratio, and straight lines join the table's years.
    """
    given = table.people.pivot(index="year", columns=["sex", "age"], values="value")
    given = given[(given.index >= FIRST_YEAR) & (given.index <= LATEST_YEAR)]
    if given.empty:
        raise InputError(
            message(
                "{name}: it has no year from {first} to {last}",
                name=table.name,
                first=FIRST_YEAR,
                last=LATEST_YEAR,
            )
        )
    built_in = built_in_population(load_base(base), int(given.index[-1]))
    base_people = built_in.people[given.index - FIRST_YEAR]
    _reject_other_size(table, int(given.index[0]), given.iloc[0].sum(), base_people[0].sum())

    by_sex = []
    for sex_place, sex in enumerate(SEXES):
        first_ages = given[sex].columns.to_numpy()
        first_ages = first_ages[first_ages <= OPEN_AGE]
        # The last band takes in all the older ones.
        given_bands = np.add.reduceat(given[sex].to_numpy(), np.arange(len(first_ages)), axis=1)
        base_bands = np.add.reduceat(base_people[:, sex_place], first_ages, axis=1)
        ratios = pd.DataFrame(given_bands / np.maximum(base_bands, 1e-6), given.index)
        yearly_ratios = ratios.reindex(built_in.years).interpolate().bfill()
        band_of_age = np.searchsorted(first_ages, AGES, "right") - 1
        by_sex.append(yearly_ratios.to_numpy()[:, band_of_age])
    return np.stack(by_sex, axis=1)


def _reject_other_size(table: OwnPopulation, year: int, total: float, koreas_total: float) -> None:
    if abs(total / koreas_total - 1) > _LARGEST_GAP:
        raise InputError(
            message(
                "{name}: {place} has {total:,.0f} people in {year}, where all of Korea has about "
                "{koreas_total:,.0f}",
                name=table.name,
                place=table.foreign_place or Message("it", "이 표"),
                total=total,
                year=year,
                koreas_total=round(koreas_total, -6),
            )
        )
