"""The old-age pension formula (National Pension Act arts. 51 and 63)."""

import numpy as np
from numpy.typing import NDArray

from kpension.law.statute import Law

# The statutory replacement rate is that of a member with this many years at the A value.
FULL_CAREER_YEARS = 40


def accrual_rates(
    law: Law, service_years: NDArray[np.int64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The monthly pension that one full year earns, as shares of A and of the member's own B.

    The Act writes a year's yearly pension as c (A + w B) / 20, with c = 6 RR / (1 + w). Stating it
    by the replacement rate RR keeps RR fixed when the earnings weight w changes, even to infinity.
    """
    accrual = law.target_replacement.at(service_years) / FULL_CAREER_YEARS
    flat_share = 1 / (1 + law.earnings_weight.at(service_years))
    return accrual * flat_share, accrual * (1 - flat_share)
