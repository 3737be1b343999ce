"""The lump-sum refund of contributions (반환일시금, Act art. 77)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.schedule import Schedule


def refund(
    contributions: Floats, *, accrued_when_paid: Floats, accrued_when_refunded: Floats
) -> Floats:
    """What each contribution comes back as, with simple interest (Decree art. 50).

        refund = contribution * (1 + the deposit rates of the years between)

    Both the member's and the employer's part come back. The two dates are given as the
    `accrued_interest` of each.
    """
    return contributions * (1 + accrued_when_refunded - accrued_when_paid)


def accrued_interest(deposit_rate: Schedule, years: ArrayLike) -> Floats:
    """The sum of the yearly deposit rates up to each year. Only its differences have meaning."""
    first_year = deposit_rate.first_year
    since_first = np.asarray(years) - first_year
    later_years = first_year + np.arange(1, max(since_first.max(), 0) + 1)
    accrued = np.append(0, np.cumsum(deposit_rate.at(later_years)))
    before_first = np.minimum(since_first, 0) * deposit_rate.at(first_year)
    return np.asarray(accrued[np.maximum(since_first, 0)] + before_first)
