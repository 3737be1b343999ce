"""Adding up amounts over the people whom a cohort stands for."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.whole.basis import Basis
from kpension.benefits.whole.pensions import Pensioners


@dataclass(frozen=True)
class Counting:
    """People who share a survival curve are added first, and only then scaled by age."""

    # Curve by person, sparse.
    weights: Any
    # Curve by age.
    alive: Floats
    factors: Floats
    # One value a curve.
    female: np.ndarray

    @classmethod
    def of(cls, people: Pensioners, basis: Basis, factors: Floats, years: Integers) -> Self:
        """`factors` are shaped like `Basis.alive`."""
        from scipy.sparse import csc_array

        curves, first, row = np.unique(people.curve, return_index=True, return_inverse=True)
        columns = np.arange(len(people) + 1)
        return cls(
            weights=csc_array((people.weight, row, columns), shape=(len(curves), len(people))),
            alive=basis.rows_of(basis.alive, curves, years),
            factors=basis.rows_of(factors, curves, years),
            female=people.female[first],
        )

    def times(self, multiple: np.ndarray) -> Self:
        """With each person's weight multiplied, which is quicker than multiplying their amounts."""
        weights = copy(self.weights)
        weights.data = weights.data * multiple
        return replace(self, weights=weights)

    def of_living(self, if_alive: np.ndarray, first_column: int = 0) -> Floats:
        """Sex by age, from an array of person by age that may cover only some of the ages."""
        return self._sum(if_alive, self.alive * self.factors, first_column)

    def of_all(self, expected: np.ndarray) -> Floats:
        """The same for amounts that already allow for death."""
        return self._sum(expected, self.factors, 0)

    def _sum(self, amounts: np.ndarray, scale: Floats, first_column: int) -> Floats:
        columns = slice(first_column, first_column + amounts.shape[1])
        by_curve = (self.weights @ amounts) * scale[:, columns]
        by_sex = np.zeros((2, scale.shape[1]))
        by_sex[0, columns] = by_curve[~self.female].sum(axis=0)
        by_sex[1, columns] = by_curve[self.female].sum(axis=0)
        return by_sex
