"""The money of one member's amounts.

Past amounts are won of their time. Future ones are at today's A value, limits and allowances, as
the pension service states them in its estimates.
"""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.scenario.scenario import Scenario

# Until then, each year's new amounts took effect in April (MOHW notices).
_FIRST_JANUARY_RISE = 2019
_MONTHS_BEFORE_APRIL = 3


def todays_a_value(scenario: Scenario, years: ArrayLike) -> Floats:
    """The A value computed in each year, held at its latest actual figure."""
    return scenario.economy.a_value(np.minimum(years, scenario.first_projected_year - 1))


def wage_growth_to_come(scenario: Scenario, years: ArrayLike) -> Floats:
    """What turns an amount at today's A value into the won of its own year."""
    return scenario.economy.a_value(years) / todays_a_value(scenario, years)


def notice_date(scenario: Scenario, months: ArrayLike) -> Integers:
    """The date at which to read a yearly notice: the month itself, or today if that is earlier."""
    end_of_this_year = 100 * scenario.first_projected_year + 12
    return np.minimum(as_yyyymm(months), end_of_this_year)


def applied_year(months: ArrayLike) -> Integers:
    """The year whose A value and indexation are in force in each month."""
    year, month_of_year = np.divmod(months, 12)
    awaits_the_rise = (year < _FIRST_JANUARY_RISE) & (month_of_year < _MONTHS_BEFORE_APRIL)
    return np.asarray(year - awaits_the_rise)


def actual_indexation(scenario: Scenario, from_month: int, to_month: int) -> float:
    """What a pension has been multiplied by between two months. No rise to come is counted."""
    years = applied_year([from_month, max(to_month, from_month)])
    index_then, index_now = scenario.pension_index(np.minimum(years, scenario.first_projected_year))
    return float(index_now / index_then)


def as_yyyymm(months: ArrayLike) -> Integers:
    """From a count of months to a date such as 202601."""
    years, month_of_year = np.divmod(months, 12)
    return np.asarray(100 * years + month_of_year + 1)
