"""Careers that are observed where a register shows them, and drawn elsewhere."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from kpension.arrays import Booleans, Floats
from kpension.panel.careers import CareerPart, Paths
from kpension.panel.dynamic.lives import AGES, Lives, Months
from kpension.panel.dynamic.record import Record, usual_months
from kpension.panel.dynamic.usual import Usual
from kpension.panel.provenance import Provenance
from kpension.panel.register import UNOBSERVED


@dataclass(frozen=True)
class DrawnCareers(CareerPart):
    """They are kept small, as months by age and a list of the incomes of each one's paid years.

    `income_effect` is the log relative income that the observed years imply for the first age.
    """

    months: Months
    paid_incomes: pa.Array
    observed_bits: NDArray[np.uint8]
    income_effect: Floats
    usual: Usual

    @property
    def is_observed(self) -> Booleans:
        """People by age."""
        return np.unpackbits(self.observed_bits, axis=1, count=AGES).astype(bool)

    @property
    def density_effect(self) -> Floats:
        """The share paid above what is usual in the observed years, shrunk."""
        lives = Lives(self, np.where(self.is_observed, self.months, np.int8(UNOBSERVED)).T)
        record = Record.at_every_age(lives.months, usual_months(lives, self.usual))
        return np.asarray(record.excess[-1], float)

    def paths(self) -> Paths:
        income = np.zeros(self.months.shape)
        income.put(np.flatnonzero(self.months > 0), self.paid_incomes.flatten().to_numpy())
        return self.months / 12, income


def dynamic_seed(provenance: Provenance) -> object:
    """The seed with which the dynamic model drew these people's careers, or else None."""
    return provenance.reading.get("seed") if provenance.reading.get("model") == "dynamic" else None
