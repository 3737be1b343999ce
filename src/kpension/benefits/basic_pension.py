"""The Basic Pension that a cohort draws beside its National Pension. Everyone is single."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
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
    standard = scenarios.yearly(readings.basic_pension_standard, years) * is_of_age

    # The law's answers are scenario by age, so the person goes in front for this one step.
    monthly = basic_pension(
        scenarios,
        years,
        standard=standard,
        national_pension=flows.old_age.if_alive().swapaxes(0, 1) / 12,
        a_based_part=flows.a_based_part.if_alive().swapaxes(0, 1) / 12,
    ).swapaxes(0, 1)

    passing = scenarios.undated(readings.means_test_shares)[:, cohort.quintile - 1]
    expected_monthly = monthly * passing[..., None] * flows.old_age.survival.chance(ages)
    return BasicPension(
        flow=PersonalFlow(ages, expected_monthly, np.full((1, len(ages)), 12.0)),
        share_of_standard=passing * monthly[..., -1] / np.maximum(standard[:, -1:], 1),
    )
