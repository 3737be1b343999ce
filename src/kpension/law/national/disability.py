"""Disability benefits (장애연금, Act art. 68). `cover` says who gets them."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.statute import DatedRules

_SHARE_BY_GRADE = {1: "disability_share_1", 2: "disability_share_2", 3: "disability_share_3"}
PENSION_GRADES = tuple(_SHARE_BY_GRADE)


def disability_pension(
    law: DatedRules, event_year: ArrayLike, *, grade: int, basic_amount: Floats | float
) -> Floats:
    """100%, 80% or 60% of the basic amount for grades 1 to 3, before allowances and the cap."""
    return law.at(_SHARE_BY_GRADE[grade], event_year) * basic_amount


def disability_lump_sum(
    law: DatedRules, event_year: ArrayLike, *, yearly_basic_amount: Floats | float
) -> Floats:
    """For grade 4: 225% of a year's basic amount, paid once."""
    return law.at("disability_lump_sum", event_year) * yearly_basic_amount


def begins_in_time(
    law: DatedRules, *, birth_month: Integers | int, event_month: Integers | int
) -> Booleans:
    """Only a disability that begins before the pension age earns anything (Act art. 67(1)).

    The month of that birthday still counts. A month is 12 * year + month - 1.
    """
    pension_age = law.at("pension_age", birth_month // 12)
    return np.asarray(event_month <= birth_month + 12 * pension_age)
