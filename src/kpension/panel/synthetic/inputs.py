"""The study's input tables, filled in for every birth year."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import msgspec
import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.files.settings import read_record

DATA = Path(__file__).parent / "data"

# A cohort's groups are its five income quintiles, and then those who are in no published cell.
QUINTILES = 5
OTHERS = QUINTILES


class Inputs(msgspec.Struct, frozen=True):
    window: tuple[int, int]
    bands: list[tuple[int, int, int]]
    income_slopes: list[float]
    density_slopes: list[float]
    women: tuple[float, float, float]
    persistence: float
    income_shock: float
    young_tilt: float
    relative_income: dict[str, list[float]]
    contribution_years: dict[str, list[float]]
    members: dict[str, list[int]]


@dataclass(frozen=True)
class Targets:
    """By cohort, and then by group for `people` and by quintile for the rest."""

    cohorts: Integers
    people: Floats
    relative_income: Floats
    contribution_years: Floats
    share_of_women: Floats

    @property
    def tabled(self) -> Booleans:
        """Which cohorts the study has cells for."""
        return np.asarray(self.people[:, 0] > 0)


@cache
def inputs() -> Inputs:
    return read_record(DATA / "inputs.toml", Inputs)


@cache
def targets() -> Targets:
    given = inputs()
    cohorts = np.arange(given.bands[0][0], given.bands[-1][1] + 1)
    people = np.zeros((len(cohorts), QUINTILES + 1))
    for year, members in given.members.items():
        people[int(year) - cohorts[0], :QUINTILES] = members
    for first, last, sampled in given.bands:
        band = (cohorts >= first) & (cohorts <= last)
        people[band, OTHERS] = max(sampled - people[band].sum(), 0) / band.sum()
    level, by_quintile, by_decade = given.women
    women = level + by_quintile * np.arange(-2, 3) + by_decade * (cohorts[:, None] - 1970) / 10
    return Targets(
        cohorts,
        people,
        _interpolated(given.relative_income, cohorts),
        _interpolated(given.contribution_years, cohorts),
        1 / (1 + np.exp(-women)),
    )


def _interpolated(table: dict[str, list[float]], cohorts: Integers) -> Floats:
    years = [int(year) for year in table]
    columns = np.array(list(table.values())).T
    return np.column_stack([np.interp(cohorts, years, column) for column in columns])
