"""Refunds in structural mode."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.aggregate.basis import Basis
from kpension.fund.aggregate.inputs import REPORT, at_member_ages
from kpension.fund.aggregate.members import over_service
from kpension.law.national.refund import accrued_interest, refund
from kpension.population.ages import AGES


def refunds(basis: Basis) -> Floats:
    """In nominal won, year by sex by age: members * the share refunded * their refund.

    All of a member's past contributions are taken at the relative income of their present age
    (Act art. 77).
    """
    deposit_rate = basis.economy.deposit_rate
    refund_rate = deposit_rate.shifted(REPORT.refunds.interest_premium, deposit_rate.first_year)
    accrued = accrued_interest(refund_rate, basis.years)

    # Simple interest is linear, so the mean date of payment can stand for them all.
    paid_a_year = 12 * REPORT.refunds.contribution_rate * basis.wage_index
    paid_so_far = over_service(paid_a_year)
    divisor = np.where(paid_so_far > 0, paid_so_far, 1)
    mean_accrued_when_paid = over_service(paid_a_year * accrued) / divisor

    refund_a_member = refund(
        at_member_ages(REPORT.by_age.income) * paid_so_far,
        accrued_when_paid=mean_accrued_when_paid,
        accrued_when_refunded=accrued[:, None, None],
    )
    return basis.members.everyone * _share_refunded(basis) * refund_a_member


def _share_refunded(basis: Basis) -> Floats:
    """On death, emigration and transfer; and in the first years, for short service."""
    is_refund_age = basis.law.at("refund_age", basis.cell_years - AGES) == AGES
    has_short_records = basis.cell_years <= REPORT.refunds.short_service_until
    short_share = REPORT.refunds.short_service_share.values[:, None]
    for_short_service = short_share * (is_refund_age & has_short_records)
    return np.asarray(at_member_ages(REPORT.by_age.refunds) + for_short_service)
