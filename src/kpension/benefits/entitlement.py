"""The pension that a record of service earns. A cohort and one member both come through here."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.benefits.axes import summed_over_periods
from kpension.benefits.service import Service
from kpension.law.national.b_value import b_value
from kpension.law.national.credits import Credits
from kpension.law.national.old_age import Accrual, accrual_rates, earned_pension
from kpension.law.statute import DatedRules


@dataclass(frozen=True)
class Entitlement:
    """Scenario by person. Amounts are monthly, before any early or deferred factor or cap."""

    insured_years: Floats
    b_value: Floats
    earned: Floats
    # The part of `earned` that follows the A value. The Basic Pension is offset against it.
    a_based_part: Floats
    # What the years paid accrue, without the credits.
    paid: Accrual


def entitlement(
    law: DatedRules,
    award_year: ArrayLike,
    *,
    service: Service,
    service_years: Integers,
    credits: Credits,
    a_value: float,
) -> Entitlement:
    """In the money of `a_value`, which the incomes of `service` are revalued to.

    `service_years` has the calendar year of each period, whose law sets what that period earns.
    Credited years are assumed to earn what a year paid would in the year of the award.
    """
    paid = accrued_by_paying(law, service, service_years)
    credit_rates = accrual_rates(law, award_year)
    accrued = Accrual(
        on_a=paid.on_a + credits.years * credit_rates.on_a,
        on_b=paid.on_b + credits.years * credit_rates.on_b,
    )
    own_b_value = b_value(
        law,
        award_year,
        paid_years=service.total_years,
        revalued_earnings=service.total_earnings,
        credits=credits,
        a_value=a_value,
    )
    return Entitlement(
        insured_years=np.atleast_2d(service.total_years + credits.years),
        b_value=own_b_value,
        earned=earned_pension(accrued, a_value=a_value, b_value=own_b_value),
        a_based_part=accrued.on_a * a_value,
        paid=paid,
    )


def accrued_by_paying(law: DatedRules, service: Service, service_years: Integers) -> Accrual:
    """The accrual rates summed over the years paid, scenario by person."""
    rates = accrual_rates(law, service_years[None])
    years_paid = service.years_paid[None]
    on_a = summed_over_periods(years_paid, rates.on_a)
    if np.array_equal(rates.on_a, rates.on_b):
        return Accrual(on_a, on_a)
    return Accrual(on_a, summed_over_periods(years_paid, rates.on_b))
