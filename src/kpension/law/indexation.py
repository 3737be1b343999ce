"""How pensions in payment rise (Act art. 51(2)), and the proposal to adjust that."""

from collections.abc import Callable

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.schedule import Schedule
from kpension.law.statute import Law, series

_YEARS_AVERAGED = 3


def projected_members(years: Integers) -> Floats:
    """The fifth valuation's."""
    return series("adjustment", "members").grown(years)


def pension_rises(
    law: Law,
    inflation: Schedule,
    years: Integers,
    members: Callable[[Integers], Floats] = projected_members,
) -> Floats:
    """Each January's rise: last year's inflation, less any automatic adjustment."""
    prices = inflation.at(years - 1)
    if law.adjustment_start is None:
        return prices
    fall = 1 - (members(years - 1) / members(years - 1 - _YEARS_AVERAGED)) ** (1 / _YEARS_AVERAGED)
    cut = np.maximum(fall + series("adjustment", "longevity_growth").at(years), 0)
    adjusted = np.maximum(prices - cut, np.minimum(law.adjustment_floor.at(years), prices))
    return np.where(years >= law.adjustment_start, adjusted, prices)
