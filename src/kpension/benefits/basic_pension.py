"""The Basic Pension that a cohort draws beside its National Pension. Everyone is single."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.axes import of_scenario
from kpension.benefits.basic_amounts import standard_amount
from kpension.benefits.cohort import Cohort
from kpension.benefits.flows import Flows, PersonalFlow
from kpension.benefits.side_by_side import SideBySide
from kpension.law.basic.amount import basic_pension


@dataclass(frozen=True)
class BasicPension:
    """Both allow for the chance of passing the means test."""

    flow: PersonalFlow
    # Of the standard amount, once both pensions are paid: scenario by person.
    share_of_standard: Floats


def basic_pension_by_age(scenarios: SideBySide, cohort: Cohort, flows: Flows) -> BasicPension:
    """The chance of passing the means test is the scenario's share for the member's quintile."""
    ages = flows.old_age.ages
    years = cohort.birth_year + ages
    is_of_age = ages >= scenarios.at("basic_pension_age", years)
    # The rule holds in any money, so it is applied to yearly amounts.
    standard = 12 * scenarios.yearly(standard_amount, years) * is_of_age
    passing = scenarios.undated(readings.means_test_shares)[:, cohort.quintile - 1]

    # One scenario at a time, which keeps the arrays of people by age small.
    expected = np.empty((len(scenarios.scenarios), len(cohort.quintile), len(ages)))
    at_the_last_age = np.empty(expected.shape[:2])
    for place, scenario in enumerate(scenarios.scenarios):
        old_age = flows.old_age.of_scenario(place)
        [yearly] = basic_pension(
            scenario.law,
            years,
            standard=of_scenario(standard, place),
            national_pension=old_age.if_alive(),
            a_based_part=flows.a_based_part.of_scenario(place).if_alive(),
        )
        yearly *= of_scenario(passing, place).T
        np.multiply(yearly, old_age.survival.chance(ages)[0], out=expected[place])
        at_the_last_age[place] = yearly[:, -1]
    return BasicPension(
        flow=PersonalFlow(ages, expected, np.ones((1, len(ages)))),
        share_of_standard=at_the_last_age / np.maximum(standard[:, -1:], 1),
    )
