"""The engine for a cohort: what each member pays and draws at each age.

It works in whole years of age, over whatever ages the careers have. Incomes and pensions are
monthly multiples of the A value until they are turned into won.
"""

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.axes import of_scenario
from kpension.benefits.claims import Claim, claims_of
from kpension.benefits.cohort import Cohort, credits_of
from kpension.benefits.contributions import contributions_by_age
from kpension.benefits.entitlement import Entitlement, entitlement
from kpension.benefits.flows import Annuity, Flows, PersonalFlow
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import Survival
from kpension.law.national.act import STATUTORY
from kpension.law.national.cap import benefit_cap, monthly_payment
from kpension.law.national.contributions import standard_income
from kpension.law.national.formulas import ServiceRecords, pension_under
from kpension.law.national.old_age import claim_factor, has_enough_years, years_needed_by_cohort
from kpension.law.national.refund import refund


def flows_by_age(scenarios: SideBySide, cohort: Cohort, survival: Survival) -> Flows:
    """From the careers to the flows, in the order of the Act."""
    service = _within_income_limits(scenarios, cohort)
    contributions = contributions_by_age(scenarios, cohort, service)

    claim = claims_of(scenarios, cohort)
    entitled = entitlement(
        scenarios,
        claim.award_year,
        service=service,
        service_years=cohort.years,
        credits=credits_of(scenarios, cohort),
        a_value=1.0,
    )
    pension = _monthly_pension(scenarios, cohort, service, entitled, claim)
    a_based_part = entitled.a_based_part

    is_refunded = _has_too_few_years(scenarios, cohort, entitled)
    if is_refunded.any():
        pension = pension * ~is_refunded
        a_based_part = a_based_part * ~is_refunded

    of_one_a_value = _for_life(scenarios, cohort, claim, survival)
    return Flows(
        contributions=_while_alive(contributions, survival),
        old_age=of_one_a_value.times(pension),
        refund=_refund(scenarios, cohort, claim, survival, contributions, is_refunded),
        a_based_part=of_one_a_value.times(a_based_part),
        mean_income=service.mean_income,
        first_pension=pension,
    )


def _within_income_limits(scenarios: SideBySide, cohort: Cohort) -> Service:
    if not scenarios.undated(readings.statutory_limits).any():
        return cohort.service
    income = standard_income(
        cohort.service.income,
        floor=scenarios.yearly(readings.income_floor, cohort.years)[:, None],
        ceiling=scenarios.yearly(readings.income_ceiling, cohort.years)[:, None],
    )
    return Service.of(cohort.service.years_paid, income)


def _while_alive(contributions: PersonalFlow, survival: Survival) -> PersonalFlow:
    if contributions.ages[-1] <= survival.ages[0]:
        return contributions
    units = contributions.units * survival.chance(contributions.ages)
    return PersonalFlow(contributions.ages, units, contributions.won_per_unit)


def _monthly_pension(
    scenarios: SideBySide, cohort: Cohort, service: Service, entitled: Entitlement, claim: Claim
) -> Floats:
    """The first payment, scenario by person."""
    factor = claim_factor(scenarios, claim.award_year, months_late=12 * claim.years_late)
    pension = _capped(scenarios, claim.award_year, service, entitled.earned * factor)

    formulas = [scenario.law.formula for scenario in scenarios.scenarios]
    if all(formula == STATUTORY for formula in formulas):
        return pension
    # Another formula takes the place of both the Act's and its cap.
    at_pension_age = _capped(scenarios, claim.award_year, service, entitled.earned)
    pension = np.broadcast_to(pension, (len(formulas), len(cohort.quintile))).copy()
    for place, formula in enumerate(formulas):
        if formula != STATUTORY:
            records = _records(cohort, service, at_pension_age, place)
            pension[place] = pension_under(formula, records) * of_scenario(factor, place)[0]
    return pension


def _capped(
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


def _records(cohort: Cohort, service: Service, pension: Floats, scenario: int) -> ServiceRecords:
    """What one scenario's own formula is given."""
    return ServiceRecords(
        birth_year=cohort.birth_year,
        years=cohort.years,
        density=service.years_paid,
        relative_income=of_scenario(service.income, scenario)[0],
        contribution_years=service.total_years,
        mean_income=of_scenario(service.mean_income, scenario)[0],
        statutory_pension=of_scenario(pension, scenario)[0],
    )


def _has_too_few_years(scenarios: SideBySide, cohort: Cohort, entitled: Entitlement) -> Booleans:
    """Without the statutory limits, any record earns its share of a pension."""
    refund_applies = scenarios.undated(readings.statutory_limits).astype(bool)
    if not refund_applies.any():
        return refund_applies
    needed = years_needed_by_cohort(scenarios, cohort.birth_year)
    return np.asarray(refund_applies & ~has_enough_years(entitled.insured_years, needed))


def _for_life(scenarios: SideBySide, cohort: Cohort, claim: Claim, survival: Survival) -> Annuity:
    """A monthly pension of one A value, indexed and in won.

    won in year t = 12 * A(award year - 1) * index(t) / index(award year)
    """
    a_value = scenarios.yearly(readings.a_value, claim.award_year - 1)
    index_at_award = scenarios.yearly(readings.pension_index, claim.award_year)
    return Annuity(
        size=12 * a_value / index_at_award,
        first_age=claim.first_payment_age,
        last_age=survival.ages[None, -1:],
        index=scenarios.yearly(readings.pension_index, cohort.birth_year + survival.ages),
        survival=survival,
    )


def _refund(
    scenarios: SideBySide,
    cohort: Cohort,
    claim: Claim,
    survival: Survival,
    contributions: PersonalFlow,
    is_refunded: Booleans,
) -> Annuity:
    """Paid once, when the record is closed."""
    won = np.zeros((1, 1))
    if is_refunded.any():
        refund_year = cohort.birth_year + claim.closing_age
        by_age_paid = refund(
            contributions.expected(),
            accrued_when_paid=scenarios.yearly(readings.accrued_interest, cohort.years)[:, None],
            accrued_when_refunded=scenarios.yearly(readings.accrued_interest, refund_year)[
                ..., None
            ],
        )
        won = by_age_paid.sum(axis=-1) * is_refunded
    unindexed = np.ones((1, len(survival.ages)))
    return Annuity(won, claim.closing_age, claim.closing_age, unindexed, survival)
