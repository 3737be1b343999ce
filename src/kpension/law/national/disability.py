"""Disability benefits (장애연금, Act art. 68). `cover` says who gets them."""

from numpy.typing import ArrayLike

from kpension.arrays import Floats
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
