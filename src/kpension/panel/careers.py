"""Whole careers: a density and a relative income for every person at every age from 18 to 59."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from kpension.law.statute import CONTRIBUTION_AGES, FIRST_YEAR
from kpension.panel.partitions import Partitions
from kpension.panel.people import People
from kpension.panel.provenance import Provenance

Paths = tuple[NDArray[np.float64], NDArray[np.float64]]

_PEOPLE_IN_A_TABLE = 1 << 14


@dataclass(frozen=True)
class CareerPart(People, ABC):
    """`quintile` is None unless the user gave one."""

    quintile: NDArray[np.int64] | None

    @abstractmethod
    def paths(self) -> Paths:
        """Density (the share of the year paid) and income over the A value, people by age."""

    def rows(self) -> pa.Table:
        density, relative_income = self.paths()
        person = np.repeat(np.arange(len(self)), len(CONTRIBUTION_AGES))
        people = People(**self.identity()).take(person)
        given = {} if self.quintile is None else {"quintile": self.quintile[person]}
        return pa.table(
            people.columns()
            | {
                "age": np.tile(CONTRIBUTION_AGES, len(self)),
                "density": density.ravel(),
                "relative_income": relative_income.ravel(),
                "weight": people.weight,
            }
            | given
        )


@dataclass(frozen=True)
class GivenCareers(CareerPart):
    density: NDArray[np.float64]
    relative_income: NDArray[np.float64]

    def paths(self) -> Paths:
        return self.density, self.relative_income


@dataclass(frozen=True)
class AgeProfiles:
    """The fits' predictors without a person's effect: sex (men first) by age."""

    log_income: NDArray[np.float64]
    density_logit: NDArray[np.float64]


@dataclass(frozen=True)
class FittedCareers(CareerPart):
    """Two effects for each person, from which their paths follow."""

    income_effect: NDArray[np.float64]
    density_effect: NDArray[np.float64]
    profiles: AgeProfiles

    def paths(self) -> Paths:
        sex = self.female.view(np.int8)
        logit = self.profiles.density_logit[sex] + self.density_effect[:, None]
        with np.errstate(over="ignore"):
            density = (self.years >= FIRST_YEAR) / (1 + np.exp(-logit))
        return density, np.exp(self.profiles.log_income[sex] + self.income_effect[:, None])


@dataclass(frozen=True, repr=False)
class Careers:
    """Everyone's career, once. `len` gives the number of people.

    Only the built-in sample sets `first_birth_year` and `extend_from`, to follow the study.
    """

    parts: Partitions[CareerPart]
    provenance: Provenance
    first_birth_year: int | None = None
    extend_from: int | None = None

    def __len__(self) -> int:
        return self.parts.people

    def tables(self) -> Iterator[pa.Table]:
        for part in self.parts:
            for batch in part.batches(_PEOPLE_IN_A_TABLE):
                yield self.provenance.marked(batch.rows())

    def to_frame(self) -> pd.DataFrame:
        """One row for each person and age, with the columns of a careers file."""
        frame: pd.DataFrame = pa.concat_tables(self.tables()).to_pandas()
        return frame

    def __repr__(self) -> str:
        kind = "synthetic people" if self.provenance.synthetic else "people"
        return f"<Careers of {len(self):,} {kind}, from {self.provenance.source}>"


def lifetime_averages(
    density: NDArray[np.float64], relative_income: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Contribution years N, and the mean relative income b of those years (0 without any)."""
    years = density.sum(axis=1)
    income = np.einsum("pa,pa->p", density, relative_income)
    return years, np.divide(income, years, out=np.zeros_like(years), where=years > 0)
