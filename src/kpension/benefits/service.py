"""What members paid for: how long, and on what income."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from kpension.arrays import Floats


@dataclass(frozen=True)
class Service:
    """A period is a year of age or a month. Incomes are monthly, and revalued to one date.

    A multiple of each year's A value is such an income. Make one with `of`.
    """

    # Person by period.
    years_paid: Floats
    # Scenario by person by period.
    income: Floats
    # One a person.
    total_years: Floats
    # Scenario by person.
    total_earnings: Floats

    @classmethod
    def of(cls, years_paid: Floats, income: Floats) -> Self:
        """With the totals."""
        total_years = np.einsum("pt->p", years_paid)
        total_earnings = np.einsum("pt,spt->sp", years_paid, income)
        return cls(years_paid, income, total_years, total_earnings)

    def with_income(self, income: Floats) -> Self:
        """The same years, paid on other incomes."""
        total_earnings = np.einsum("pt,spt->sp", self.years_paid, income)
        return replace(self, income=income, total_earnings=total_earnings)

    @property
    def earnings(self) -> Floats:
        """Years paid times income, scenario by person by period."""
        return self.years_paid * self.income

    @property
    def mean_income(self) -> Floats:
        """Over the years paid, scenario by person."""
        return self.total_earnings / self.total_years
