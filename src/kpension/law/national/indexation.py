"""How pensions in payment rise (Act art. 51(2)), and the proposal to adjust that."""

from collections.abc import Callable

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import STATUTE, NationalLaw
from kpension.law.schedule import Schedule

ByYear = Callable[[Integers], Floats]


def pension_index(
    law: NationalLaw,
    years: Integers,
    *,
    inflation: Schedule,
    members: ByYear,
    life_expectancy: ByYear | None = None,
) -> Floats:
    """What a pension in payment has grown to by each year. Only its ratios have meaning."""
    first_rise = FIRST_YEAR + 1
    every_year = np.arange(first_rise, max(years.max(), first_rise) + 1)
    rises = pension_rises(
        law, every_year, inflation=inflation, members=members, life_expectancy=life_expectancy
    )
    return np.asarray(np.cumprod(1 + rises)[np.maximum(years - first_rise, 0)])


def pension_rises(
    law: NationalLaw,
    years: Integers,
    *,
    inflation: Schedule,
    members: ByYear,
    life_expectancy: ByYear | None = None,
) -> Floats:
    """Each January's rise, as a fraction. Under the Act it is last year's inflation.

    From the start of automatic adjustment it is

        rise = inflation - (yearly fall in members + growth of life expectancy)

    but never more than inflation, nor less than the floor unless inflation is. The fall is the
    mean of the last three years, and `members` gives their number by year. So is the growth, if
    `life_expectancy` is given, and otherwise it is the proposal's assumed figure. A reform's own
    figure takes the place of either, from its year on.
    """
    price_rises = inflation.at(years - 1)
    if law.adjustment_start is None:
        return price_rises

    span = law.at("adjustment_years", years).astype(np.int64)
    members_left = members(years - 1) / members(years - 1 - span)
    yearly_fall = 1 - members_left ** (1 / span)
    growth = law.at("adjustment_for_longevity", years)
    if life_expectancy:
        own = (life_expectancy(years - 1) / life_expectancy(years - 1 - span)) ** (1 / span) - 1
        proposed = STATUTE.rules["adjustment_for_longevity"].schedule
        changed_from = law.schedules["adjustment_for_longevity"].first_difference(proposed)
        growth = np.where(years < (changed_from or np.inf), own, growth)
    cut = np.maximum(yearly_fall + growth, 0)
    lowest_rises = np.minimum(law.at("adjustment_floor", years), price_rises)
    adjusted_rises = np.maximum(price_rises - cut, lowest_rises)
    return np.where(years >= law.adjustment_start, adjusted_rises, price_rises)
