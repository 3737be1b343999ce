"""Some people's histories, turned so that one age of everyone lies together in memory."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.panel.people import CAREER_AGES
from kpension.panel.register import LATEST_YEAR, Histories, register_a_values

Months = NDArray[np.int8]
Keys = NDArray[np.uint64]

SEXES = ("male", "female")
AGES = len(CAREER_AGES)
# The birth years that a register may have.
COHORTS = np.arange(1900, 2101)
# The calendar year of each age and cohort, within the years that a register may have.
YEARS = np.clip(CAREER_AGES[:, None] + COHORTS, FIRST_YEAR, LATEST_YEAR)


@dataclass(frozen=True)
class Lives:
    """`sex` and `cohort` are places in SEXES and COHORTS, and `key` is a hash of the id."""

    key: Keys
    sex: Integers
    cohort: Integers
    weight: Floats
    # Age by person. `income` is monthly, a multiple of the A value, and 0 in a year not paid.
    months: Months
    income: Floats

    @classmethod
    def of(cls, people: Histories) -> Self:
        cohort = people.birth_year - COHORTS[0]
        income = register_a_values(YEARS).take(cohort, axis=1)
        np.divide(people.monthly_income.T, income, out=income)
        return cls(
            key=keys_of(people.ids),
            sex=people.female.astype(np.int64),
            cohort=cohort,
            weight=people.weight,
            months=np.ascontiguousarray(people.months.T),
            income=income,
        )

    def __len__(self) -> int:
        return len(self.weight)

    @cached_property
    def paid(self) -> Booleans:
        return np.asarray(self.months > 0)

    @property
    def years(self) -> Integers:
        return np.asarray(CAREER_AGES[:, None] + COHORTS[self.cohort])

    def take(self, people: Integers) -> Self:
        return type(self)(
            key=self.key[people],
            sex=self.sex[people],
            cohort=self.cohort[people],
            weight=self.weight[people],
            months=self.months.take(people, axis=1),
            income=self.income.take(people, axis=1),
        )


def keys_of(ids: pa.Array) -> Keys:
    """Ids are hashed as text, so that 17 is the same person in a CSV file and in a table."""
    text = ids.cast(pa.string()).to_numpy(zero_copy_only=False)
    return pd.util.hash_array(text, categorize=False)
