"""Evening out the income quintiles, so that their results owe little to the seed.

Most of a quintile's noise is chance in who falls just inside its edges: someone with forty years,
or someone with none that count. So a few people with almost the same lifetime income exchange it,
until the service below each edge is what it is in the neighbouring birth years.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national.act import NationalLaw
from kpension.law.national.old_age import has_enough_years, years_needed_by_cohort
from kpension.panel.details import DetailedCareers
from kpension.panel.ranking import QUINTILES, upper_limits
from kpension.population.ages import MEN, WOMEN

# Birth years on either side, whose mean shows what is usual.
_NEIGHBOURS = 4
# Only those whose incomes are within this share of an edge take part, and only the nearest.
_NEAR = 0.04
_MOST_NEAR = 24
_MOST_EXCHANGES = 6


@dataclass(frozen=True)
class _Payers:
    """Those of one birth year who ever pay, poorest first."""

    rows: Integers
    income: Floats
    # Person by sex: their share of the cohort's pensionable service, less their even share of it.
    surplus: Floats
    # How many are below each edge between two quintiles.
    below_edges: Integers

    @classmethod
    def of(cls, people: DetailedCareers, rows: Integers, pensionable_years: Floats) -> Self:
        rows = rows[np.argsort(people.mean_income[rows], kind="stable")]
        income, weight = people.mean_income[rows], people.weight[rows]
        by_sex = np.column_stack([~people.female[rows], people.female[rows]])
        service = by_sex * (weight * pensionable_years[rows])[:, None]
        surplus = service - np.outer(weight / weight.sum(), service.sum(axis=0))
        below_edges = np.searchsorted(income, upper_limits(income, weight))
        return cls(rows, income, surplus / service.sum(), below_edges)

    def surplus_below(self) -> Floats:
        """Edge by sex."""
        return np.asarray(np.cumsum(self.surplus, axis=0)[self.below_edges - 1])


def even_out_quintiles(people: DetailedCareers, law: NationalLaw) -> None:
    """Changes the incomes of a few people in each birth year, each by a few per cent at most."""
    needed = years_needed_by_cohort(law, people.birth_year)
    years = people.contribution_years
    pensionable_years = years * has_enough_years(years, needed)
    payers = np.flatnonzero(people.has_paid)
    by_cohort = np.split(payers, np.flatnonzero(np.diff(people.birth_year[payers])) + 1)
    cohorts = [
        _Payers.of(people, rows, pensionable_years)
        for rows in by_cohort
        if np.count_nonzero(pensionable_years[rows]) >= QUINTILES
    ]
    surpluses = np.array([cohort.surplus_below() for cohort in cohorts])

    for place, cohort in enumerate(cohorts):
        # The first birth years differ too quickly for a mean that leans to one side.
        reach = min(_NEIGHBOURS, place)
        usual = surpluses[place - reach : place + reach + 1].mean(axis=0)
        rank = np.arange(len(cohort.rows))
        for edge, excess in zip(cohort.below_edges, surpluses[place] - usual, strict=True):
            _exchange_across(cohort, rank, edge, excess)
        moved = np.flatnonzero(rank != np.arange(len(rank)))
        rows, new_income = cohort.rows[rank[moved]], cohort.income[moved]
        people.relative_income[rows] *= (new_income / people.mean_income[rows])[:, None]
        people.mean_income[rows] = new_income


def _exchange_across(cohort: _Payers, rank: Integers, edge: int, excess: Floats) -> None:
    """`rank` has who holds each income. Pairs in it change places while that cuts the `excess`."""
    level = cohort.income[edge - 1]
    first, end = np.searchsorted(cohort.income, [level * (1 - _NEAR), level * (1 + _NEAR)])
    most = min(_MOST_NEAR, len(rank) // (2 * QUINTILES))
    below = rank[max(first, edge - most) : edge]
    above = rank[edge : min(end, edge + most)]
    for _ in range(_MOST_EXCHANGES if len(below) and len(above) else 0):
        left = excess - cohort.surplus[below, None] + cohort.surplus[above]
        errors = np.square(left[..., MEN]) + np.square(left[..., WOMEN])
        lower, upper = np.unravel_index(errors.argmin(), errors.shape)
        if errors[lower, upper] >= np.square(excess).sum():
            return
        excess = left[lower, upper]
        below[lower], above[upper] = above[upper], below[lower]
