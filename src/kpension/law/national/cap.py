"""The cap on a monthly payment (최고한도, Act art. 53)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import DatedRules


def benefit_cap(
    law: DatedRules, award_year: ArrayLike, *, years_paid: Floats, income: Floats
) -> Floats:
    """The greater of two mean monthly incomes: of the last five years paid, and of all.

    `years_paid` and the revalued `income` have periods, in order, as their last axis. The cap is
    indexed with the pension.
    """
    years_paid_later = np.cumsum(years_paid[..., ::-1], axis=-1)[..., ::-1] - years_paid
    last_years = law.at("cap_years", award_year)[..., None]
    among_the_last = np.clip(last_years - years_paid_later, 0, years_paid)

    recent_mean = (among_the_last * income).sum(axis=-1) / among_the_last.sum(axis=-1)
    career_mean = (years_paid * income).sum(axis=-1) / years_paid.sum(axis=-1)
    return np.asarray(np.maximum(recent_mean, career_mean))


def monthly_payment(
    pension: Floats | float, *, cap: Floats | float, allowances: Floats | float = 0.0
) -> Floats:
    """The cap comes last, because the article limits what is paid for a month.

        payment = min(pension + allowances, cap)

    `pension` is after any early or deferred factor and the earnings test. This follows the Act's
    text; the pension service's own practice is unverified.
    """
    due = pension + allowances if np.any(allowances) else pension
    return np.asarray(np.minimum(due, cap))
