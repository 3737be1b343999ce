"""The Basic Pension's full amounts by year, in won a month, before any offset or cut."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.schedule import Schedule
from kpension.scenario.scenario import Scenario


def standard_amount(scenario: Scenario, years: Integers) -> Floats:
    """The notices, and then the last one indexed, until a reform gives an amount of its own.

    It is zero before the Basic Pension began.
    """
    notices = scenario.law.schedules["basic_pension_standard"]
    by_notices = scenario.economy.following_prices(notices, years) * _beyond_prices(scenario, years)
    amount = _replaced(scenario, years, by_notices, given=scenario.law.basic_pension_amount)
    return amount * (years >= notices.first_year // 100)


def poorest_amount(scenario: Scenario, years: Integers) -> Floats:
    """That of the poorest band, which is never under the standard amount."""
    standard = standard_amount(scenario, years)
    amount = _replaced(scenario, years, standard, given=scenario.law.basic_pension_poorest_amount)
    had_begun = years >= scenario.law.schedules["basic_pension_standard"].first_year // 100
    return np.asarray(np.maximum(amount, standard) * had_begun)


def _replaced(scenario: Scenario, years: Integers, usual: Floats, given: Schedule | None) -> Floats:
    """Each `given` amount is in the won of its own year, and is indexed until the next one."""
    if given is None:
        return usual
    year_given = Schedule.of({year: year for year, _ in given.steps}).at(years).astype(np.int64)
    indexed = given.at(years) * (_index(scenario, years) / _index(scenario, year_given))
    return np.where(years >= given.first_year, indexed, usual)


def _index(scenario: Scenario, years: Integers) -> Floats:
    return scenario.economy.price_index(years - 1) * _beyond_prices(scenario, years)


def _beyond_prices(scenario: Scenario, years: Integers) -> Floats:
    """What following wages has added by each year. The amounts of known notices stand.

    rise in January of t = A(t - 1) / A(t - 2), in place of the inflation of t - 1
    """
    economy, law = scenario.economy, scenario.law
    last_notice_year = law.schedules["basic_pension_standard"].last_year // 100
    last_known = min(economy.wage_growth.first_year, last_notice_year)
    later = np.arange(last_known + 1, max(years.max(), last_known + 1) + 1)
    wage_rise = economy.a_value(later - 1) / economy.a_value(later - 2)
    real_rise = wage_rise / (1 + economy.inflation.at(later - 1))
    follows_wages = law.at("basic_pension_indexation", later) > 0
    added = np.append(1.0, np.cumprod(np.where(follows_wages, real_rise, 1)))
    return np.asarray(added[np.maximum(years - last_known, 0)])
