"""Contributions, as fractions of capped pay (Act arts. 67 and 71)."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.statute import DatedRules


def member_rate(law: DatedRules, year: Integers | int) -> Floats:
    """The member's own (기여금). Before 2010 it was levied on the old, smaller pay base."""
    old_rate = law.at("old_contribution_rate", year) * law.at("old_pay_base", year)
    is_old = year < law.at("second_period_start", year)
    return np.where(is_old, old_rate, law.at("civil_contribution_rate", year))


def total_rate(law: DatedRules, year: Integers | int) -> Floats:
    """The member's and the employer's (연금부담금), which is the same again."""
    return member_rate(law, year) * (1 + law.at("employer_match", year))
