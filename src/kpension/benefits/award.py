"""The old-age pension that each member of a cohort is awarded, if they live to claim it.

Incomes and pensions are monthly multiples of the A value, scenario by person.
"""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.a_value import a_value_ratio
from kpension.benefits.axes import of_scenario
from kpension.benefits.claims import Claim, claims_of
from kpension.benefits.cohort import Group
from kpension.benefits.entitlement import Entitlement, entitlement
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.law.national.act import STATUTORY
from kpension.law.national.cap import benefit_cap, monthly_payment
from kpension.law.national.contributions import standard_income
from kpension.law.national.credits import Credits
from kpension.law.national.formulas import ServiceRecords, pension_under
from kpension.law.national.old_age import claim_factor, has_enough_years, years_needed_by_cohort


@dataclass(frozen=True)
class Award:
    """Someone with too few years `is_refunded`, and their `pension` and its part are zero."""

    # Within the income limits.
    service: Service
    claim: Claim
    entitled: Entitlement
    is_refunded: Booleans
    # The first payment.
    pension: Floats
    # The same without any minimum pension.
    before_minimum: Floats
    # As if claimed at the pension age.
    a_based_part: Floats


def award_of(scenarios: SideBySide, cohort: Group, credits: Credits) -> Award:
    """From the careers to the pension, in the order of the Act."""
    service = within_income_limits(scenarios, cohort)
    claim = claims_of(scenarios, cohort)
    entitled = entitlement(
        scenarios,
        claim.award_year,
        service=service,
        service_years=cohort.years,
        credits=credits,
        a_value=1.0,
    )
    pension = _monthly_pension(scenarios, cohort, service, entitled, claim)
    a_based_part = entitled.a_based_part

    is_refunded = _has_too_few_years(scenarios, cohort, entitled, claim)
    if is_refunded.any():
        pension = pension * ~is_refunded
        a_based_part = a_based_part * ~is_refunded
    first_payment = _with_minimum(scenarios, cohort, entitled, claim, pension)
    return Award(service, claim, entitled, is_refunded, first_payment, pension, a_based_part)


def at_wage_level(scenarios: SideBySide, award: Award, multiple: Floats) -> Floats:
    """From a multiple of the A value of the award to one of the wage level, which no law moves."""
    ratio = scenarios.yearly(a_value_ratio, award.claim.award_year - 1)
    return multiple * ratio if (ratio != 1).any() else multiple


def size_of_an_a_value(scenarios: SideBySide, award_year: Integers) -> Floats:
    """A monthly pension of one A value. Its size times a year's index is that year's won.

    size = 12 * A(award year - 1) / index(award year)
    """
    a_value = scenarios.yearly(readings.a_value, award_year - 1)
    return 12 * a_value / scenarios.yearly(readings.pension_index, award_year)


def within_income_limits(scenarios: SideBySide, cohort: Group) -> Service:
    """Their service, with `income_within_limits`."""
    if not scenarios.undated(readings.statutory_limits).any():
        return cohort.service
    return cohort.service.with_income(income_within_limits(scenarios, cohort))


def income_within_limits(scenarios: SideBySide, cohort: Group) -> Floats:
    """Over the A value that those limits give, scenario by person by age."""
    income = standard_income(
        cohort.service.income,
        floor=scenarios.yearly(readings.income_floor, cohort.years)[:, None],
        ceiling=scenarios.yearly(readings.income_ceiling, cohort.years)[:, None],
    )
    ratio = scenarios.yearly(a_value_ratio, cohort.years)
    return income / ratio[:, None] if (ratio != 1).any() else income


def _monthly_pension(
    scenarios: SideBySide, cohort: Group, service: Service, entitled: Entitlement, claim: Claim
) -> Floats:
    """The first payment, scenario by person."""
    factor = claim_factor(scenarios, claim.award_year, months_late=12 * claim.years_late)
    pension = capped(scenarios, claim.award_year, service, entitled.earned * factor)

    formulas = [scenario.law.formula for scenario in scenarios.scenarios]
    if all(formula == STATUTORY for formula in formulas):
        return pension
    # Another formula takes the place of both the Act's and its cap.
    at_pension_age = capped(scenarios, claim.award_year, service, entitled.earned)
    pension = np.broadcast_to(pension, (len(formulas), len(cohort.quintile))).copy()
    has_service = service.total_years > 0
    for place, formula in enumerate(formulas):
        if formula != STATUTORY and has_service.any():
            records = _records(cohort, service, at_pension_age, place, has_service)
            pension[place, has_service] = pension_under(formula, records)
            pension[place] *= of_scenario(factor, place)[0]
    return pension


def _with_minimum(
    scenarios: SideBySide, cohort: Group, entitled: Entitlement, claim: Claim, pension: Floats
) -> Floats:
    """It takes the qualifying years, even where a shorter record earns a share of a pension."""
    minimum = scenarios.at("minimum_pension", cohort.birth_year + claim.first_payment_age)
    if not minimum.any():
        return pension
    needed = years_needed_by_cohort(scenarios, cohort.birth_year, claim.first_payment_age)
    return np.maximum(pension, minimum * has_enough_years(entitled.insured_years, needed))


def capped(
    scenarios: SideBySide, award_year: Integers, service: Service, pension: Floats
) -> Floats:
    """The cap is never under the mean income, so it is worked out only for those above that."""
    cap_applies = scenarios.undated(readings.statutory_limits).astype(bool)
    if not cap_applies.any():
        return pension
    people = np.flatnonzero((pension > service.mean_income).any(axis=0))
    if not len(people):
        return pension
    caps = benefit_cap(
        scenarios,
        award_year if award_year.shape[1] == 1 else award_year[:, people],
        years_paid=service.years_paid[people],
        income=service.income[:, people],
    )
    lowered = monthly_payment(pension[:, people], cap=np.where(cap_applies, caps, np.inf))
    capped = np.broadcast_to(pension, (len(lowered), pension.shape[1])).copy()
    capped[:, people] = lowered
    return capped


def _records(
    cohort: Group, service: Service, pension: Floats, scenario: int, people: Booleans
) -> ServiceRecords:
    """What one scenario's own formula is given, of some people who share a birth year."""
    return ServiceRecords(
        birth_year=int(np.min(cohort.birth_year)),
        years=cohort.years,
        density=service.years_paid[people],
        relative_income=of_scenario(service.income, scenario)[0, people],
        contribution_years=service.total_years[people],
        mean_income=of_scenario(service.mean_income, scenario)[0, people],
        statutory_pension=of_scenario(pension, scenario)[0, people],
    )


def _has_too_few_years(
    scenarios: SideBySide, cohort: Group, entitled: Entitlement, claim: Claim
) -> Booleans:
    """Without the statutory limits, any record earns its share of a pension."""
    refund_applies = scenarios.undated(readings.statutory_limits).astype(bool)
    if not refund_applies.any():
        return refund_applies
    needed = years_needed_by_cohort(scenarios, cohort.birth_year, claim.first_payment_age)
    return np.asarray(refund_applies & ~has_enough_years(entitled.insured_years, needed))
