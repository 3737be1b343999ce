"""Wages, prices and discounting, year by year."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import ACTUAL_A_VALUES, at_least_the_lowest
from kpension.law.national.contributions import limit_following_a_value
from kpension.law.schedule import Schedule

DiscountBasis = Literal["wage_growth", "fund_return"]


@dataclass(frozen=True)
class Economy:
    """Nominal yearly rates. The rate of a year leads from the year before to that year.

    Figures are actual before the first year of `wage_growth`. Only the ratios of an index have
    meaning.
    """

    wage_growth: Schedule
    inflation: Schedule
    discount_rate: Schedule | DiscountBasis
    deposit_rate: Schedule
    # None where a base has no fund.
    fund_return: Schedule | None = None
    # Added to a discount rate that follows wage growth or the fund's return.
    discount_spread: float = 0.0
    # Taken off the fund's return from its first deficit on, as NABO (2019) does.
    deficit_cut: Schedule | None = None

    @property
    def has_past_returns(self) -> bool:
        """Discounting at the return needs it from 1988."""
        return self.fund_return is not None and self.fund_return.first_year <= FIRST_YEAR

    def a_value(self, years: ArrayLike) -> Floats:
        """The A value computed in each year, in won a month."""
        return projected_a_values(self.wage_growth, years)

    def price_index(self, years: ArrayLike) -> Floats:
        """What prices have grown to by each year."""
        return _compounded(self.inflation, years)

    def discount_index(self, years: ArrayLike) -> Floats:
        """What one won has grown to at the discount rate."""
        if isinstance(self.discount_rate, Schedule):
            return _compounded(self.discount_rate, years)
        every_year = np.arange(FIRST_YEAR, max(np.max(years), FIRST_YEAR) + 1)
        if self.discount_rate == "wage_growth":
            rates = self.a_value(every_year) / self.a_value(every_year - 1) - 1
        else:
            assert self.fund_return, "a reform that discounts at the fund's return must give one"
            rates = self.fund_return.at(every_year)
        index = np.cumprod(1 + rates + self.discount_spread)
        return np.asarray(index[np.maximum(np.asarray(years) - FIRST_YEAR, 0)])

    def following_prices(self, notices: Schedule, years: ArrayLike) -> Floats:
        """Each year's amount: December's notice up to the first projected year, then indexed.

        amount(t) = last notice * prices(t - 1) / prices(year of that notice - 1)
        """
        last_notice_year = min(self.wage_growth.first_year, notices.last_year // 100)
        notice_years = np.minimum(years, last_notice_year)
        rise = self.price_index(np.asarray(years) - 1) / self.price_index(notice_years - 1)
        return np.asarray(notices.at(100 * notice_years + 12) * rise)

    def following_a_value(self, notices: Schedule) -> Schedule:
        """The income floor or ceiling by month: its notices, and then as the A value moves."""
        return _following_a_value(notices, self.wage_growth)


def projected_a_values(wage_growth: Schedule, years: ArrayLike) -> Floats:
    """The A value computed in each year: actual until `wage_growth` starts, and grown from then."""
    last_actual_year = max(wage_growth.first_year - 1, FIRST_YEAR)
    actual = ACTUAL_A_VALUES.at(np.minimum(years, last_actual_year))
    wage_index = _compounded(wage_growth, np.maximum(years, last_actual_year))
    growth = wage_index / _compounded(wage_growth, last_actual_year)
    return at_least_the_lowest(actual * growth, years)


@lru_cache(maxsize=128)
def _following_a_value(notices: Schedule, wage_growth: Schedule) -> Schedule:
    a_value = partial(projected_a_values, wage_growth)
    return limit_following_a_value(notices, a_value, wage_growth.first_year)


def _compounded(rates: Schedule, years: ArrayLike) -> Floats:
    """The index of these rates. It is flat before the scheme began, when nothing was paid."""
    elapsed = np.maximum(np.asarray(years) - FIRST_YEAR, 0)
    index = np.cumprod(1 + rates.at(FIRST_YEAR + np.arange(elapsed.max() + 1)))
    return np.asarray(index[elapsed])
