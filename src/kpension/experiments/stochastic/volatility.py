"""How much returns, wages and prices vary, estimated from their published history."""

from dataclasses import dataclass
from functools import cache
from math import sqrt

import numpy as np
import pandas as pd

from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.scenario.history import published

HISTORY = np.arange(2006, 2026)


@dataclass(frozen=True)
class Volatility:
    """Standard deviations of the logs of yearly nominal rates, and correlations with last year's.

    `pass_through` is the share of a shock to prices that wages and returns make up at once. In each
    later year they make up the same share of what is left.
    """

    return_sd: float
    wage_sd: float
    wage_persistence: float
    price_sd: float
    price_persistence: float
    pass_through: float

    def beyond_prices(self, nominal_sd: float) -> float:
        """What is left for a rate's own shock, so that the part due to prices is not counted twice.

        With s for `pass_through`, k = 1 - s and r for `price_persistence`,

            variance due to prices = (s * price_sd)^2 * (1 + k r) / ((1 - k^2) * (1 - k r))
        """
        left = 1 - self.pass_through
        carried = left * self.price_persistence
        at_once = (self.pass_through * self.price_sd) ** 2
        due_to_prices = at_once * (1 + carried) / ((1 - left**2) * (1 - carried))
        return sqrt(max(nominal_sd**2 - due_to_prices, 0))


@cache
def past_volatility() -> Volatility:
    """The pass-through is the slope of wage growth on the same year's inflation."""
    returns = np.log1p(published("fund_return").at(HISTORY))
    inflation = np.log1p(published("inflation").at(HISTORY))
    wage_growth = np.log(ACTUAL_A_VALUES.at(HISTORY) / ACTUAL_A_VALUES.at(HISTORY - 1))
    return Volatility(
        return_sd=round(float(returns.std(ddof=1)), 4),
        wage_sd=round(float(wage_growth.std(ddof=1)), 4),
        wage_persistence=round(float(pd.Series(wage_growth).autocorr()), 2),
        price_sd=round(float(inflation.std(ddof=1)), 4),
        price_persistence=round(float(pd.Series(inflation).autocorr()), 2),
        pass_through=round(float(np.polyfit(inflation, wage_growth, 1)[0]), 2),
    )
