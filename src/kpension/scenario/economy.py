"""Wages, prices and discounting, year by year."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, actual_a_values

DiscountBasis = Literal["wage_growth", "fund_return"]


@dataclass(frozen=True)
class Economy:
    """Nominal yearly rates. The rate of a year leads from the year before to that year."""

    wage_growth: Schedule
    inflation: Schedule
    discount_rate: Schedule | DiscountBasis
    fund_return: Schedule | None = None
    # Added to a discount rate that follows wage growth or the fund's return.
    discount_spread: float = 0.0

    def a_value(self, years: ArrayLike) -> NDArray[np.float64]:
        return projected_a_values(self.wage_growth, years)

    def price_index(self, years: ArrayLike) -> NDArray[np.float64]:
        return _compounded(self.inflation, years)

    def discount_index(self, years: ArrayLike) -> NDArray[np.float64]:
        """What one won has grown to at the discount rate. Only its ratios have meaning."""
        if isinstance(self.discount_rate, Schedule):
            return _compounded(self.discount_rate, years)
        span = np.arange(FIRST_YEAR, max(np.max(years), FIRST_YEAR) + 1)
        if self.discount_rate == "wage_growth":
            rates = self.a_value(span) / self.a_value(span - 1) - 1
        else:
            assert self.fund_return, "a reform that discounts at the fund's return must give one"
            rates = self.fund_return.at(span)
        index = np.cumprod(1 + rates + self.discount_spread)
        return np.asarray(index[np.maximum(np.asarray(years) - FIRST_YEAR, 0)])


def projected_a_values(growth: Schedule, years: ArrayLike) -> NDArray[np.float64]:
    """The A value computed in each year: actual until `growth` starts, and grown from then on."""
    last_actual = max(growth.first_year - 1, FIRST_YEAR)
    grown = _compounded(growth, np.maximum(years, last_actual)) / _compounded(growth, last_actual)
    return actual_a_values().at(np.minimum(years, last_actual)) * grown


def _compounded(rates: Schedule, years: ArrayLike) -> NDArray[np.float64]:
    """The index of these rates. It is flat before the scheme began, when nothing was paid."""
    elapsed = np.maximum(np.asarray(years) - FIRST_YEAR, 0)
    index = np.cumprod(1 + rates.at(FIRST_YEAR + np.arange(elapsed.max() + 1)))
    return np.asarray(index[elapsed])
