"""Wages, prices and discounting, year by year."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.contributions import income_limits
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, actual_a_values, series

DiscountBasis = Literal["wage_growth", "fund_return"]


@dataclass(frozen=True)
class Economy:
    """Nominal yearly rates. The rate of a year leads from the year before to that year."""

    wage_growth: Schedule
    inflation: Schedule
    discount_rate: Schedule | DiscountBasis
    deposit_rate: Schedule
    fund_return: Schedule | None = None
    # Added to a discount rate that follows wage growth or the fund's return.
    discount_spread: float = 0.0
    # Taken off the fund's return from its first deficit on, as NABO (2019) does.
    deficit_cut: Schedule | None = None

    def a_value(self, years: ArrayLike) -> Floats:
        return projected_a_values(self.wage_growth, years)

    def price_index(self, years: ArrayLike) -> Floats:
        return _compounded(self.inflation, years)

    def indexed(self, by_month: Schedule, years: ArrayLike) -> Floats:
        """An amount that is known up to the first projected year, and then follows prices."""
        known = np.minimum(years, min(self.wage_growth.first_year, by_month.last_year // 100))
        rise = self.price_index(np.asarray(years) - 1) / self.price_index(known - 1)
        return np.asarray(by_month.at(100 * known + 12) * rise)

    def discount_index(self, years: ArrayLike) -> Floats:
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


def projected_a_values(growth: Schedule, years: ArrayLike) -> Floats:
    """The A value computed in each year: actual until `growth` starts, and grown from then on."""
    last_actual = max(growth.first_year - 1, FIRST_YEAR)
    grown = _compounded(growth, np.maximum(years, last_actual)) / _compounded(growth, last_actual)
    values, lowest = (
        actual_a_values().at(np.minimum(years, last_actual)) * grown,
        series("benefits", "lowest_a_value"),
    )
    return np.where(
        np.asarray(years) < lowest.first_year, values, np.maximum(values, lowest.at(years))
    )


@lru_cache(maxsize=64)
def projected_limits(growth: Schedule) -> list[Schedule]:
    """The income floor and ceiling, by month."""
    return income_limits(partial(projected_a_values, growth), growth.first_year)


def _compounded(rates: Schedule, years: ArrayLike) -> Floats:
    """The index of these rates. It is flat before the scheme began, when nothing was paid."""
    elapsed = np.maximum(np.asarray(years) - FIRST_YEAR, 0)
    index = np.cumprod(1 + rates.at(FIRST_YEAR + np.arange(elapsed.max() + 1)))
    return np.asarray(index[elapsed])
