"""A contribution register: who paid for how many months, and on what income."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Floats, Integers
from kpension.files.display import own_table
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.schedule import Schedule
from kpension.panel.people import CAREER_AGES, People
from kpension.panel.provenance import Provenance
from kpension.panel.streaming.partitions import Partitions
from kpension.scenario.economy import projected_a_values

UNOBSERVED = -1
# A register may run this many years past the last actual A value, which then grows at its mean
# rate over as many years before.
YEARS_PAST_ACTUAL_A = 5
LATEST_YEAR = ACTUAL_A_VALUES.last_year + YEARS_PAST_ACTUAL_A


@dataclass(frozen=True)
class Histories(People):
    """People by contribution age. `months` is UNOBSERVED where nothing is known."""

    months: NDArray[np.int8]
    monthly_income: Floats

    @property
    def is_worth_compressing(self) -> bool:
        return False

    def __getstate__(self) -> dict[str, Any]:
        """Most years have no income. Storing only the others is quicker than compressing all."""
        has_income = self.monthly_income != 0
        incomes = self.monthly_income.take(np.flatnonzero(has_income))
        return vars(self) | {"monthly_income": (np.packbits(has_income), incomes)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        has_income, incomes = state["monthly_income"]
        monthly_income = np.zeros(state["months"].shape)
        monthly_income.ravel()[np.flatnonzero(np.unpackbits(has_income).view(bool))] = incomes
        vars(self).update(state, monthly_income=monthly_income)

    def rows(self) -> pa.Table:
        """The yearly layout: one row for each year in which a person was observed."""
        person, age = np.nonzero(self.months != UNOBSERVED)
        people = People(**self.identity()).take(person)
        return pa.table(
            people.columns()
            | {
                "year": people.birth_year + CAREER_AGES[age],
                "months_paid": self.months[person, age].astype(np.int64),
                "monthly_income": self.monthly_income[person, age],
                "weight": people.weight,
            }
        )


@dataclass(frozen=True, repr=False)
class Register:
    """Members' records of contributions, which `read_register` has read and checked.

    The records usually cover only part of each career, so give them to `fit_careers` to complete
    them. `len(register)` is the number of people.

    Attributes:
        window: The first and the last calendar year that the records cover.
    """

    parts: Partitions[Histories]
    window: tuple[int, int]
    provenance: Provenance

    def __len__(self) -> int:
        return self.parts.people

    def to_frame(self) -> pd.DataFrame:
        """Return a DataFrame with a row for each person and observed year, as it will be fitted."""
        rows = pa.concat_tables(part.rows() for part in self.parts)
        frame: pd.DataFrame = self.provenance.marked(rows).to_pandas()
        return own_table(frame)

    def __repr__(self) -> str:
        first, last = self.window
        kind = "synthetic people" if self.provenance.synthetic else "people"
        return f"<Register of {len(self):,} {kind}, {first}-{last}, from {self.provenance.source}>"


def register_a_values(years: Integers) -> Floats:
    """The A values that incomes are measured against. They are the same under every scenario."""
    actual = ACTUAL_A_VALUES
    last = actual.last_year
    growth = (actual.at(last) / actual.at(last - YEARS_PAST_ACTUAL_A)) ** (1 / YEARS_PAST_ACTUAL_A)
    return projected_a_values(Schedule.of({last + 1: float(growth) - 1}), years)
