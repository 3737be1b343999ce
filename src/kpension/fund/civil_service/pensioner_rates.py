"""How much of a retirement pension is paid, and how often it passes to a spouse."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.inputs import INPUTS
from kpension.law.schedule import Schedule
from kpension.population.ages import AGES


def paid_share() -> Floats:
    """The fraction of pensions that is left after the earnings test, by age."""
    return Schedule.of(INPUTS.pensioners.paid_after_earnings_test).joined(AGES)


def succession_rate() -> Floats:
    """The chance that a pensioner who dies leaves a spouse to draw a pension, sex by age."""
    men = Schedule.of(INPUTS.pensioners.mens_succession).joined(AGES)
    women = men * INPUTS.pensioners.womens_succession_ratio
    return np.array([men, women])
