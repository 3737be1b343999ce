"""Present values at age 60, and the won that they are stated in. Arrays are scenario first."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.flows import Annuity, PersonalFlow
from kpension.benefits.side_by_side import SideBySide
from kpension.mortality.gompertz import START_AGE
from kpension.scenario.scenario import Scenario


def value_at_60(scenarios: SideBySide, birth_year: int, flow: PersonalFlow | Annuity) -> Floats:
    """In the won of the year of age 60, scenario by person.

    value = sum over ages of expected won * discount index(age 60) / discount index(age)
    """
    return flow.total(discount_factors(scenarios, birth_year, flow.ages))


def discount_factors(scenarios: SideBySide, birth_year: int, ages: Integers) -> Floats:
    """What one won at each age is worth at 60, scenario by age."""
    index_at_60 = discount_index(scenarios, birth_year + START_AGE)
    return index_at_60 / discount_index(scenarios, birth_year + ages)


def discount_index(scenarios: SideBySide, years: int | Integers) -> Floats:
    """What one won has grown to by these years, at the discount rate."""
    return scenarios.yearly(_discount_index, years)


def to_base_year(scenarios: SideBySide, years: int | Integers) -> Floats:
    """What turns the won of these years into wage-indexed won of the base year."""
    return base_year_a_value(scenarios) / scenarios.yearly(readings.wage_level, years)


def base_year_a_value(scenarios: SideBySide) -> Floats:
    """In won a month. Results are stated at it."""
    return scenarios.undated(_base_year_a_value)


def _discount_index(scenario: Scenario, years: Integers) -> Floats:
    return scenario.economy.discount_index(years)


def _base_year_a_value(scenario: Scenario) -> Floats:
    return np.asarray(scenario.economy.a_value(scenario.base_year))
