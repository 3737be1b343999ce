"""Whole careers: a density and a relative income for every person at every age of work."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa

from kpension.arrays import Booleans, Floats, Integers
from kpension.files.messages import message
from kpension.law.national import FIRST_YEAR
from kpension.panel.people import CAREER_AGES, PART_PEOPLE, People
from kpension.panel.provenance import Provenance
from kpension.panel.register import Register
from kpension.panel.streaming.partitions import Partitions
from kpension.panel.streaming.progress import tracked

Paths = tuple[Floats, Floats]
# Optional columns that take the place of the scenario keys of the same names.
CIRCUMSTANCES = ("claim_offset", "children", "military_months")
# The exponential of a profile beyond this, which only a runaway fit has, may overflow by itself.
_LARGEST_EXPONENT = 300


@dataclass(frozen=True)
class CareerPart(People, ABC):
    """`mean_income` is the relative income of the years paid, and 0 without any.

    `quintile` and the CIRCUMSTANCES are None unless the user gave them.
    """

    contribution_years: Floats
    mean_income: Floats
    quintile: Integers | None
    claim_offset: Integers | None
    children: Integers | None
    military_months: Integers | None

    @classmethod
    def of(cls, people: People, **fields: Any) -> Self:
        """Works out the lifetime averages from the other fields."""
        years, income = np.zeros((2, len(people)))
        fields = dict.fromkeys(CIRCUMSTANCES) | fields
        part = cls(**people.identity(), contribution_years=years, mean_income=income, **fields)
        for batch in part.batches():
            density, relative_income = batch.paths()
            batch.contribution_years[:] = density.sum(axis=1)
            batch.mean_income[:] = np.einsum("pa,pa->p", density, relative_income)
        np.divide(income, years, out=income, where=years > 0)
        return part

    @property
    def has_paid(self) -> Booleans:
        """Whether each ever pays, even if it is all refunded."""
        return (self.contribution_years > 0) | (self.mean_income > 0)

    @abstractmethod
    def paths(self) -> Paths:
        """Density (the share of the year paid) and income over the A value, people by age."""

    def rows(self) -> pa.Table:
        density, relative_income = self.paths()
        person = np.repeat(np.arange(len(self)), len(self.ages))
        people = People(**self.identity()).take(person)
        optional = {name: getattr(self, name) for name in ("quintile", *CIRCUMSTANCES)}
        given = {name: values[person] for name, values in optional.items() if values is not None}
        return pa.table(
            people.columns()
            | {
                "age": np.tile(self.ages, len(self)),
                "density": density.ravel(),
                "relative_income": relative_income.ravel(),
                "weight": people.weight,
            }
            | given
        )


@dataclass(frozen=True)
class GivenCareers(CareerPart):
    density: Floats
    relative_income: Floats
    first_age: int = int(CAREER_AGES[0])

    @property
    def ages(self) -> Integers:
        return self.first_age + np.arange(self.density.shape[1])

    def paths(self) -> Paths:
        return self.density, self.relative_income


@dataclass(frozen=True)
class AgeProfiles:
    """The fits' predictors without a person's effect: sex (men first) by age."""

    log_income: Floats
    density_logit: Floats


@dataclass(frozen=True)
class FittedCareers(CareerPart):
    """Two effects for each person, from which their paths follow."""

    income_effect: Floats
    density_effect: Floats
    profiles: AgeProfiles

    @property
    def is_bulky(self) -> bool:
        return False

    def paths(self) -> Paths:
        # The logistic is worked in place, since this runs for every member of every scenario.
        with np.errstate(over="ignore"):
            density = self._exp_of_sum(-self.density_effect, -self.profiles.density_logit)
        density += 1
        np.reciprocal(density, out=density)
        if self.birth_year.min(initial=FIRST_YEAR) + self.ages[0] < FIRST_YEAR:
            density *= FIRST_YEAR - self.birth_year[:, None] <= self.ages
        return density, self._exp_of_sum(self.income_effect, self.profiles.log_income)

    def _exp_of_sum(self, effect: Floats, profile: Floats) -> Floats:
        """Person by age. A product of two exponentials is far quicker than one for every year."""
        sex = self.female.view(np.int8)
        if np.abs(profile).max() > _LARGEST_EXPONENT:
            return np.asarray(np.exp(effect[:, None] + profile[sex]))
        values: Floats = np.exp(profile).take(sex, axis=0)
        values *= np.exp(effect)[:, None]
        return values


@dataclass(frozen=True, repr=False)
class Careers:
    """A set of people, with the months that each pays and their income at each age.

    Most calculations start from careers. Get them from `korean_careers`, `sample_careers`,
    `read_careers` or `fit_careers`. `len(careers)` is the number of people.
    """

    parts: Partitions[CareerPart]
    provenance: Provenance
    # Only the built-in sample sets these two, to follow the study.
    first_birth_year: int | None = None
    extend_from: int | None = None
    # What the careers were fitted to, for the bootstrap.
    register: Register | None = None
    # Only the built-in people add up to Korea's population in every year.
    all_of_korea: bool = False

    def __len__(self) -> int:
        return self.parts.people

    def tables(self) -> Iterator[pa.Table]:
        batches = (batch for part in self.parts for batch in part.batches(PART_PEOPLE))
        for batch in tracked(batches, message("Listing careers"), len(self), len):
            yield self.provenance.marked(batch.rows())

    def to_frame(self) -> pd.DataFrame:
        """Return a DataFrame with a row for each person and age, which `read_careers` can read."""
        frame: pd.DataFrame = pa.concat_tables(self.tables()).to_pandas()
        return frame

    def __repr__(self) -> str:
        kind = "synthetic people" if self.provenance.synthetic else "people"
        return f"<Careers of {len(self):,} {kind}, from {self.provenance.source}>"
