"""Refunds to those with too few years for a pension: year by sex by age, from the opening year."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.national.basis import Basis
from kpension.fund.national.claims import claim_years
from kpension.fund.national.inputs import COMMON
from kpension.law.national.refund import refund
from kpension.population.ages import AGES


def refunds(basis: Basis) -> Floats:
    """In nominal won, paid once at the pension age (Act art. 77).

        contributions = 12 * the study's rate * years paid * B value

    The B value is revalued, which stands in for the Act's interest. The calibrated multiplier
    brings the total to that of all lump sums.
    """
    cohorts = basis.service.cohorts
    refund_year = claim_years(basis, cohorts, years_early=0)
    a_value = basis.a_value(refund_year)[:, None]
    revalued_earnings = 12 * a_value * basis.service.income_unqualified.sum(axis=-1)
    won_a_head = refund(
        COMMON.refunds.contribution_rate * revalued_earnings,
        accrued_when_paid=np.zeros(1),
        accrued_when_refunded=np.array(COMMON.refunds.interest),
    )

    is_due = (refund_year - cohorts)[:, None, None] == AGES
    return basis.inputs.refunds * basis.people * basis.by_year(won_a_head[..., None] * is_due)
