"""The old-age pension (National Pension Act arts. 51 to 63). Amounts are monthly.

They work on one member's numbers and on arrays alike, in won or in multiples of the A value.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.law.statute import Law

# The statutory replacement rate is that of a member with this many years at the A value.
FULL_CAREER_YEARS = 40


def accrual_rates(law: Law, service_years: Integers) -> tuple[Floats, Floats]:
    """The monthly pension that one full year earns, as shares of A and of the member's own B.

    The Act writes a year's yearly pension as c (A + w B) / 20, with c = 6 RR / (1 + w). Stating it
    by the replacement rate RR keeps RR fixed when the earnings weight w changes, even to infinity.
    """
    accrual = law.target_replacement.at(service_years) / FULL_CAREER_YEARS
    flat_share = 1 / (1 + law.earnings_weight.at(service_years))
    return accrual * flat_share, accrual * (1 - flat_share)


def earned_pension(flat: Any, earnings: Any, a_value: Any, b_value: Any) -> Any:
    """`flat` and `earnings` are the accrual rates, summed over the insured years."""
    return flat * a_value + earnings * b_value


def basic_amount(law: Law, earned: Any, years: Any) -> Any:
    """Disability and survivor pensions are shares of this. A short career counts as twenty."""
    return earned * np.maximum(law.constant("basic_years") / years, 1)


def benefit_cap(law: Law, years_paid: Floats, income: Floats) -> Floats:
    """The mean income of the last five insured years, or of all if that is greater."""
    later = np.cumsum(years_paid[..., ::-1], axis=-1)[..., ::-1] - years_paid
    last = np.clip(law.constant("cap_years") - later, 0, years_paid)
    means = ((weight * income).sum(axis=-1) / weight.sum(axis=-1) for weight in (last, years_paid))
    return np.asarray(np.maximum(*means))


def claim_factor(law: Law, months_late: ArrayLike) -> Floats:
    """A negative number of months is an early claim."""
    late = np.asarray(months_late)
    return np.asarray(
        1 + late * np.where(late < 0, law.constant("early_cut"), law.constant("deferral_rise"))
    )


def earnings_cut(law: Law, year: int, pension: float, over_a_value: float) -> float:
    """In won a month, for earnings this far above the A value."""
    if over_a_value < law.rule("earnings_test_from").at(year):
        return 0.0
    starts, rates = np.array(law.rule("earnings_test_rate").steps).T
    inside = np.clip(over_a_value - starts, 0, np.diff(starts, append=np.inf))
    return min(float(inside @ rates), law.constant("earnings_test_most") * pension)


def revaluation_rate(a_at_claim: ArrayLike, a_when_earned: ArrayLike) -> Floats:
    """As published, to three decimals."""
    return np.asarray(np.floor(1000 * np.divide(a_at_claim, a_when_earned) + 0.5) / 1000)


def cut_to(unit: int, won: float) -> int:
    """Art. 117 drops sums under 10 won. The hair keeps binary fractions from dropping ten more."""
    return int((won + 1e-6) // unit) * unit
