"""The built-in people's incomes in each year, for what a change of the income limits does to A."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from kpension.arrays import Floats
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import CareerPart
from kpension.panel.details import MemberType, in_detail
from kpension.panel.people import PAYING_AGES
from kpension.panel.streaming.partitions import Partitions
from kpension.population.korea.axes import COHORTS

# After this, the youngest members are missing.
LAST_FULL_YEAR = int(COHORTS[-1] + PAYING_AGES[0])
_BANDS = np.geomspace(0.01, 50, 800)


@dataclass(frozen=True)
class Incomes:
    """Year from 1988 by narrow band, of the members whose incomes make up the A value."""

    weight: Floats
    # Before the limits, as a multiple of the scenario's A value.
    mean: Floats


@lru_cache(maxsize=1)
def incomes_by_year(parts: Partitions[CareerPart]) -> Incomes:
    """Of workplace members, and of regional ones who declare an income (Act art. 51(1))."""
    shape = LAST_FULL_YEAR - FIRST_YEAR + 1, len(_BANDS) + 1
    weight, total = np.zeros((2, shape[0] * shape[1]))
    for people in map(in_detail, parts):
        counts = np.isin(people.member_type, [MemberType.WORKPLACE, MemberType.REGIONAL])
        counts &= people.years <= LAST_FULL_YEAR
        income = people.relative_income[counts]
        cell = (people.years[counts] - FIRST_YEAR) * shape[1] + np.searchsorted(_BANDS, income)
        each = np.broadcast_to(people.weight[:, None], counts.shape)[counts]
        weight += np.bincount(cell, each, len(weight))
        total += np.bincount(cell, each * income, len(weight))
    return Incomes(weight.reshape(shape), (total / np.maximum(weight, 1e-300)).reshape(shape))
