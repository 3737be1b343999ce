"""How pensions in payment rise (Act art. 51(2)), and the proposal to adjust that."""

from collections.abc import Callable

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national.act import NationalLaw
from kpension.law.schedule import Schedule


def pension_rises(
    law: NationalLaw,
    years: Integers,
    *,
    inflation: Schedule,
    members: Callable[[Integers], Floats],
) -> Floats:
    """Each January's rise, as a fraction. Under the Act it is last year's inflation.

    From the start of automatic adjustment it is

        rise = inflation - (yearly fall in members + growth of life expectancy)

    but never more than inflation, nor less than the floor unless inflation is. The fall is the
    mean of the last three years, and `members` gives their number by year.
    """
    price_rises = inflation.at(years - 1)
    if law.adjustment_start is None:
        return price_rises

    span = law.at("adjustment_years", years).astype(np.int64)
    members_left = members(years - 1) / members(years - 1 - span)
    yearly_fall = 1 - members_left ** (1 / span)
    cut = np.maximum(yearly_fall + law.at("adjustment_for_longevity", years), 0)
    lowest_rises = np.minimum(law.at("adjustment_floor", years), price_rises)
    adjusted_rises = np.maximum(price_rises - cut, lowest_rises)
    return np.where(years >= law.adjustment_start, adjusted_rises, price_rises)
