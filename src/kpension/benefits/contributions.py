"""What each member of a cohort pays at each age."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.cohort import Cohort
from kpension.benefits.flows import PersonalFlow
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.law.national.refund import refund
from kpension.panel.details import NEVER, DetailedCareers, MemberType


@dataclass(frozen=True)
class Price:
    """What a year of service costs."""

    # Won, scenario by age.
    full_year_at_a_value: Floats
    # Scenario by person by age, if anyone pays less than the general rate.
    share_of_rate: Floats | None = None


def contributions_by_age(scenarios: SideBySide, cohort: Cohort, service: Service) -> PersonalFlow:
    """The price of the service that counts in the end.

    A spell that was refunded is left out, along with its refund. If it was later restored, the
    repayment is what it cost (Act art. 78).
    """
    price = price_of(scenarios, cohort)
    earnings = service.earnings
    if price.share_of_rate is not None:
        earnings = earnings * price.share_of_rate
    when_earned = PersonalFlow(cohort.ages, earnings, price.full_year_at_a_value)
    careers = cohort.careers
    if not isinstance(careers, DetailedCareers) or (careers.repayment_age == NEVER).all():
        return when_earned
    won = _with_repayments(scenarios, cohort, careers, when_earned.expected())
    return PersonalFlow(cohort.ages, won, np.ones((1, len(cohort.ages))))


def price_of(scenarios: SideBySide, cohort: Cohort) -> Price:
    """Of the years paid at each of the careers' ages (Act art. 88).

    won a year = 12 * years paid * income over the A value * A value * rate
    """
    rates = scenarios.of_cohort(readings.contribution_rates, cohort.birth_year)[:, cohort.ages]
    full_year_at_a_value = 12 * scenarios.yearly(readings.a_value, cohort.years) * rates
    if isinstance(cohort.careers, DetailedCareers):
        regional_share = scenarios.yearly(readings.regional_share_of_rate, cohort.years)
        if (regional_share != 1).any():
            is_regional = cohort.careers.member_type == MemberType.REGIONAL
            return Price(full_year_at_a_value, np.where(is_regional, regional_share[:, None], 1))
    return Price(full_year_at_a_value)


def _with_repayments(
    scenarios: SideBySide, cohort: Cohort, careers: DetailedCareers, won: Floats
) -> Floats:
    """The restored spells' contributions are moved to the year of repayment, with interest."""
    was_refunded = cohort.ages < careers.refund_age[:, None]
    repayment_year = cohort.birth_year + careers.repayment_age
    repaid = refund(
        won * was_refunded,
        accrued_when_paid=scenarios.yearly(readings.accrued_interest, cohort.years)[:, None],
        accrued_when_refunded=scenarios.yearly(readings.accrued_interest, repayment_year)[
            ..., None
        ],
    ).sum(axis=-1, keepdims=True)
    is_repayment_age = cohort.ages == careers.repayment_age[:, None]
    return np.asarray(won * ~was_refunded + repaid * is_repayment_age)
