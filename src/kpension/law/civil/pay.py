"""The pay that contributions and benefits rest on (Act art. 30)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.civil.service import CountedService
from kpension.law.statute import DatedRules


def capped_pay(
    law: DatedRules, year: ArrayLike, *, pay: Floats | float, members_mean: float
) -> Floats:
    """At most 1.6 times all members' mean of that year, or 1.8 times from 2010 to 2015."""
    return np.asarray(np.minimum(pay, law.at("income_cap", year) * members_mean))


def final_pay_years(law: DatedRules, exit_year: int) -> int:
    """How many last years make the mean pay for service before 2010."""
    return int(law.at("final_pay_years", exit_year))


def lump_sum_base(
    law: DatedRules, exit_year: int, *, service: CountedService, last_pay: Floats | float
) -> Floats:
    """The month of pay in which lump sums and the retirement allowance are stated.

        base = last pay * (f * 0.617 + (1 - f) * 0.65)

    f is the share of the years that were served before 2010.
    """
    old_share = service.share(service.first.years)
    of_old_years = old_share * law.at("old_pay_base", exit_year)
    of_later_years = (1 - old_share) * law.at("conversion", exit_year)
    return last_pay * (of_old_years + of_later_years)
