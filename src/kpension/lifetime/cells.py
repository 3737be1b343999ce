"""Weighted means by cohort and quintile, built up from sums so that parts can be added."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from kpension.lifetime.quintiles import QUINTILES
from kpension.lifetime.valuation import MEASURES, Floats, Integers


@dataclass(frozen=True)
class CellSums:
    """By cell; `totals`, `defined` and `undefined` have a first axis of MEASURES."""

    people: Integers
    weight: Floats
    totals: Floats
    defined: Floats
    undefined: Floats

    @classmethod
    def of(
        cls,
        cohorts: Integers,
        birth_year: Integers,
        quintile: Integers,
        weight: Floats,
        measures: Mapping[str, Floats],
    ) -> Self:
        cell = (birth_year - cohorts[0]) * QUINTILES + quintile - 1

        def by_cell(values: Floats | NDArray[np.bool_]) -> Floats:
            return np.bincount(cell, values * weight, len(cohorts) * QUINTILES).astype(float)

        missing: list[NDArray[np.bool_]] = [np.isnan(measures[name]) for name in MEASURES]
        everyone = by_cell(np.ones(len(cell)))
        return cls(
            np.bincount(cell, minlength=len(everyone)),
            everyone,
            np.array([by_cell(np.nan_to_num(measures[name])) for name in MEASURES]),
            np.array([by_cell(~gaps) if gaps.any() else everyone for gaps in missing]),
            np.array([by_cell(gaps) if gaps.any() else 0 * everyone for gaps in missing]),
        )

    def __add__(self, other: "CellSums") -> "CellSums":
        return CellSums(
            self.people + other.people,
            self.weight + other.weight,
            self.totals + other.totals,
            self.defined + other.defined,
            self.undefined + other.undefined,
        )

    def means(self, cohorts: Integers, min_size: int) -> pd.DataFrame:
        """One row for each cell that has members. A mean leaves out undefined values.

        A cell is blank if it has too few people, by weight or by head: a weight hides nobody.
        """
        means = np.divide(
            self.totals, self.defined, out=np.full_like(self.totals, np.nan), where=self.defined > 0
        )
        cells = pd.DataFrame(
            {
                "birth_year": np.repeat(cohorts, QUINTILES),
                "quintile": np.tile(np.arange(1, QUINTILES + 1), len(cohorts)),
                "members": self.weight,
                **dict(zip(MEASURES, means, strict=True)),
                "irr_undefined": self.undefined[MEASURES.index("irr")],
            }
        )
        cells.loc[np.minimum(self.people, self.weight + 1e-9) < min_size, "members":] = np.nan
        return cells[self.weight > 0].reset_index(drop=True)
