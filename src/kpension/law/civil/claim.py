"""Who has a retirement pension, and from what age (Act art. 43(1) and (2), and addenda)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.statute import DatedRules


def qualifies(law: DatedRules, exit_year: int, *, hired: Integers | int) -> Booleans:
    """Ten years of service, or twenty for an exit before 2016."""
    return np.asarray(exit_year - hired >= law.at("minimum_service", exit_year))


def pension_age(law: DatedRules, exit_year: ArrayLike, *, hired: Integers | int) -> Floats:
    """It is fixed by the year of exit, for three groups: hired to 1995, to 2009, and later."""
    is_middle_hire = hired >= law.at("first_middle_hire", exit_year)
    is_late_hire = hired >= law.at("first_late_hire", exit_year)
    age = law.at("early_hires_pension_age", exit_year)
    age = np.where(is_middle_hire, law.at("middle_hires_pension_age", exit_year), age)
    return np.where(is_late_hire, law.at("late_hires_pension_age", exit_year), age)


def starting_age(law: DatedRules, exit_year: int, *, hired: Integers | int) -> Floats:
    """The pension age, or with too few years that of a pension linked with the National Pension."""
    own_age = pension_age(law, exit_year, hired=hired)
    linked_age = law.at("linked_pension_age", exit_year)
    return np.where(qualifies(law, exit_year, hired=hired), own_age, linked_age)


def may_claim_early(
    law: DatedRules, exit_year: int, *, hired: Integers | int, years_early: Floats | float
) -> Booleans:
    """Up to five years before the pension age (조기퇴직연금). A linked pension cannot be early."""
    is_near_enough = years_early <= law.at("most_years_early", exit_year)
    return qualifies(law, exit_year, hired=hired) & is_near_enough


def early_factor(law: DatedRules, exit_year: int, *, years_early: Floats | float) -> Floats:
    """What multiplies the pension for life: 1 - 5% * years early."""
    return 1 - law.at("early_cut", exit_year) * years_early
