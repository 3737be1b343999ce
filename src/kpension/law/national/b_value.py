"""The B value: a member's own mean monthly income, revalued (Act art. 51(1))."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.national.credits import NO_CREDITS, Credits
from kpension.law.statute import DatedRules


def b_value(
    law: DatedRules,
    award_year: ArrayLike,
    *,
    paid_years: Floats,
    revalued_earnings: Floats,
    credits: Credits = NO_CREDITS,
    a_value: Floats | float = 1.0,
) -> Floats:
    """The mean monthly income of all insured years, in the money of `a_value`.

        B = (revalued earnings + credited earnings) / (years paid + years credited)

    `revalued_earnings` is the sum, over the years paid, of each one's revalued monthly income. A
    year credited for a child counts at the A value, and one for military service at half of it.
    """
    child_earnings = credits.child_years * law.at("child_credit_income", award_year)
    military_earnings = credits.military_years * law.at("military_credit_income", award_year)
    credited_earnings = a_value * (child_earnings + military_earnings)
    return np.asarray((revalued_earnings + credited_earnings) / (paid_years + credits.years))


def revaluation_rate(a_value_now: ArrayLike, a_value_then: ArrayLike) -> Floats:
    """What a past income is multiplied by: the ratio of the A values, to three decimals."""
    ratio = np.divide(a_value_now, a_value_then)
    return np.asarray(np.floor(1000 * ratio + 0.5) / 1000)
