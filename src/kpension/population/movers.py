"""The sex and ages of those who move in either direction, from `movers.toml`."""

from functools import cache
from pathlib import Path

import numpy as np

from kpension.arrays import Floats
from kpension.population.ages import AGES
from kpension.population.figures import BySex, Points, StudyData, read_study_data

_DECADE = 10


class _Movers(StudyData, frozen=True):
    by_sex: BySex
    by_decade_of_age: Points
    oldest: int


@cache
def mover_shares() -> Floats:
    """Sex by age, adding up to 1. Both sexes have the same ages."""
    movers = read_study_data(Path(__file__).with_suffix(".toml"), _Movers)
    everyone = movers.by_sex.values.sum()
    by_age = np.zeros(len(AGES))
    for first_age, people in movers.by_decade_of_age.items():
        by_age[first_age : first_age + _DECADE] = people / _DECADE
    is_other_age = (by_age == 0) & (movers.oldest >= AGES)
    by_age[is_other_age] = (everyone - by_age.sum()) / is_other_age.sum()
    return np.outer(movers.by_sex.values / everyone, by_age / everyone)
