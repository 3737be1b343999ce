"""B values, from NABO's table of career incomes. The model has no earnings histories."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.inputs import COMMON
from kpension.law.national.b_value import b_value
from kpension.law.statute import DatedRules


def b_values(law: DatedRules, award_years: Integers, paid_years: Integers) -> Floats:
    """B as a multiple of the A value, award year by sex by years paid. Nobody has credits.

    Career incomes move in a straight line between the table's two years, and are held beyond them.
    """
    earlier = COMMON.career_income.earlier
    later = COMMON.career_income.later
    award_year = award_years[:, None, None]
    progress = (award_year - earlier.award_year) / (later.award_year - earlier.award_year)
    later_weight = np.clip(progress, 0, 1)

    years = np.maximum(paid_years, 1.0)
    earlier_income = earlier.by_years_paid.joined(years)
    later_income = later.by_years_paid.joined(years)
    mean_income = earlier_income + later_weight * (later_income - earlier_income)
    return b_value(law, award_year, paid_years=years, revalued_earnings=years * mean_income)
