"""What each member of a cohort pays at each age."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.cohort import Cohort, Group
from kpension.benefits.flows import PersonalFlow
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.law.national.refund import refund
from kpension.panel.details import NEVER, DetailedCareers, MemberType


def contributions_by_age(scenarios: SideBySide, cohort: Cohort, service: Service) -> PersonalFlow:
    """The price of the service that counts in the end.

    A spell that was refunded is left out, along with its refund. If it was later restored, the
    repayment is what it cost (Act art. 78).
    """
    price = price_of_a_year(scenarios, cohort.birth_year, cohort.ages)
    earnings = service.earnings
    if (share := share_of_rate(scenarios, cohort)) is not None:
        earnings = earnings * share
    when_earned = PersonalFlow(cohort.ages, earnings, price)
    careers = cohort.careers
    if not isinstance(careers, DetailedCareers) or (careers.repayment_age == NEVER).all():
        return when_earned
    won = _with_repayments(scenarios, cohort, careers, when_earned.expected())
    return PersonalFlow(cohort.ages, won, np.ones((1, len(cohort.ages))))


def price_of_a_year(scenarios: SideBySide, birth_year: int, ages: Integers) -> Floats:
    """Won, scenario by age, for a full year on the A value at the general rate (Act art. 88).

    won a year = 12 * years paid * income over the A value * A value * rate
    """
    rates = scenarios.of_cohort(readings.contribution_rates, birth_year)[:, ages]
    return 12 * scenarios.yearly(readings.a_value, birth_year + ages) * rates


def share_of_rate(scenarios: SideBySide, people: Group) -> Floats | None:
    """Scenario by person by period of their service, if anyone pays less than the general rate."""
    if not isinstance(people.careers, DetailedCareers):
        return None
    regional_share = scenarios.yearly(readings.regional_share_of_rate, people.years)
    if (regional_share == 1).all():
        return None
    is_regional = people.by_period(people.careers.member_type) == MemberType.REGIONAL
    return np.where(is_regional, regional_share[:, None], 1)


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
