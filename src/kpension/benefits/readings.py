"""What the engine reads from a scenario besides its rules, for `SideBySide` to tabulate."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.a_value import a_value_ratio
from kpension.benefits.adjustment import adjusted_index
from kpension.law.national import contributions, refund
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.bases import load_base
from kpension.scenario.scenario import Scenario


def wage_level(scenario: Scenario, years: Integers) -> Floats:
    """The A value under the statutory limits, in won a month. Careers are multiples of it."""
    return scenario.economy.a_value(years)


def a_value(scenario: Scenario, years: Integers) -> Floats:
    """Computed in each year, in won a month: the wage level, unless the limits are changed."""
    return wage_level(scenario, years) * a_value_ratio(scenario, years)


def price_index(scenario: Scenario, years: Integers) -> Floats:
    """What prices had grown to by the year before, as pensions follow them."""
    return scenario.economy.price_index(years - 1)


def return_index(scenario: Scenario, years: Integers) -> Floats:
    """What one won has grown to at the fund's return."""
    economy = replace(scenario.economy, discount_rate="fund_return", discount_spread=0)
    return economy.discount_index(years)


def pension_index(scenario: Scenario, years: Integers) -> Floats:
    """What a pension in payment has grown to."""
    if scenario.law.adjustment_start and scenario.fund.projection == "people":
        return adjusted_index(scenario, years)
    return scenario.pension_index(years)


def pension_age_until_now(scenario: Scenario, cohorts: Integers) -> Floats:
    """The base's, for a cohort that has not reached it before the projection, and else zero."""
    age = load_base(scenario.base).law.at("pension_age", cohorts)
    return np.asarray(age * (cohorts + age >= scenario.first_projected_year))


def first_projected_year(scenario: Scenario) -> int:
    """Claims before it have been made."""
    return scenario.first_projected_year


def share_paid(scenario: Scenario, years: Integers) -> Floats:
    """Of every payment. It is 1 unless cuts close the gap of an empty fund."""
    return scenario.law.financing_factor.at(years)


def paid_index(scenario: Scenario, years: Integers) -> Floats:
    """The index of pensions, after any such cut."""
    return pension_index(scenario, years) * share_paid(scenario, years)


def spouse_allowance(scenario: Scenario, years: Integers) -> Floats:
    """In won a year. After the last notice it follows prices."""
    return scenario.economy.following_prices(scenario.law.schedules["spouse_allowance"], years)


def accrued_interest(scenario: Scenario, years: Integers) -> Floats:
    """The deposit rates added up, for refunds."""
    return refund.accrued_interest(scenario.economy.deposit_rate, years)


def income_floor(scenario: Scenario, years: Integers) -> Floats:
    """As a multiple of the A value, and 0 without the statutory limits."""
    if not scenario.law.statutory_limits:
        return np.zeros(len(years))
    return scenario.income_limit("income_floor", years)


def income_ceiling(scenario: Scenario, years: Integers) -> Floats:
    """As a multiple of the A value, and infinite without the statutory limits."""
    if not scenario.law.statutory_limits:
        return np.full(len(years), np.inf)
    return scenario.income_limit("income_ceiling", years)


def contribution_rates(scenario: Scenario, cohorts: Integers) -> Floats:
    """Cohort by age from 0."""
    birth_years = cohorts[:, None]
    years = birth_years + np.arange(LAST_AGE + 1)
    return contributions.contribution_rates(scenario.law, years, birth_years)


def regional_share_of_rate(scenario: Scenario, years: Integers) -> Floats:
    """What regional members paid, over the general rate. Choi's rates are a blend of both."""
    shares = np.ones(len(years))
    if scenario.law.statutory_limits:
        months = 100 * years[:, None] + np.arange(1, 13)
        general = scenario.law.at("contribution_rate", years)
        regional = contributions.regional_rates(
            scenario.law, months, general_rates=general[:, None]
        )
        is_lower = (regional < general[:, None]).any(axis=1)
        np.divide(regional.mean(axis=1), general, out=shares, where=is_lower)
    return shares


def survival(scenario: Scenario, cohorts: Integers) -> Floats:
    """Cohort by sex by quintile by age from 60."""
    return scenario.mortality.survival(cohorts)


def statutory_limits(scenario: Scenario) -> bool:
    """Whether the income limits, the cap and the refund apply."""
    return scenario.law.statutory_limits


def means_test_shares(scenario: Scenario) -> tuple[float, ...]:
    """By quintile."""
    return scenario.members.basic_pension or (0.0,) * 5
