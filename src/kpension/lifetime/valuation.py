"""Each member's contributions, pension and present values at age 60."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from kpension.law.old_age import accrual_rates
from kpension.law.statute import CONTRIBUTION_AGES
from kpension.lifetime.irr import internal_rate_of_return
from kpension.panel.careers import CareerPart
from kpension.scenario.longevity import RETIREMENT_AGES
from kpension.scenario.scenario import Scenario

MEASURES = (
    "relative_income",
    "contribution_years",
    "monthly_pension_krw",
    "pv_contributions_krw",
    "pv_benefits_krw",
    "net_transfer_krw",
    "net_transfer_nominal_krw",
    "benefit_cost_ratio",
    "irr",
    "replacement_rate",
)

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class CohortTerms:
    """All that a scenario means for consecutive cohorts. The first axis is the cohort."""

    first_cohort: int
    # By contribution age, for a full year at the A value.
    contribution: Floats
    growth_to_60: Floats
    flat_accrual: Floats
    earnings_accrual: Floats
    # By sex, quintile and retirement age: expected payments for a first monthly pension of 1.
    payments: Floats
    annuity: Floats
    a_value_at_claim: Floats
    a_value_at_60: Floats
    base_year_a_value: float

    @classmethod
    def of(cls, scenario: Scenario, cohorts: Integers) -> Self:
        law, economy = scenario.law, scenario.economy
        working, retired = (
            cohorts[:, None] + ages for ages in (CONTRIBUTION_AGES, RETIREMENT_AGES)
        )
        at_60 = retired[:, :1]
        claim_year = (cohorts + law.pension_age.at(cohorts).astype(np.int64))[:, None]

        # Each January, a pension in payment rises by the inflation of the year before.
        indexation = economy.price_index(retired - 1) / economy.price_index(claim_year - 1)
        yearly_pension = 12 * indexation * (retired >= claim_year)
        payments = yearly_pension[:, None, None, :] * scenario.mortality.survival()
        discount = economy.discount_index(at_60) / economy.discount_index(retired)
        flat_accrual, earnings_accrual = accrual_rates(law, working)
        return cls(
            first_cohort=int(cohorts[0]),
            contribution=12 * economy.a_value(working) * law.contribution_rate.at(working),
            growth_to_60=economy.discount_index(at_60) / economy.discount_index(working),
            flat_accrual=flat_accrual,
            earnings_accrual=earnings_accrual,
            payments=payments,
            annuity=np.einsum("csqa,ca->csq", payments, discount),
            a_value_at_claim=economy.a_value(claim_year[:, 0] - 1),
            a_value_at_60=economy.a_value(at_60[:, 0]),
            base_year_a_value=float(economy.a_value(scenario.base_year)),
        )


def value(
    terms: CohortTerms, careers: CareerPart, birth_year: Integers, quintile: Integers
) -> dict[str, Floats]:
    """The MEASURES of each career, lived by someone born in `birth_year`.

    A ratio whose divisor is zero is NaN.
    """
    cohort = birth_year - terms.first_cohort
    group = cohort, careers.female.view(np.int8), quintile - 1
    (density, relative_income), income = careers.paths(), careers.mean_income

    contributions = density * relative_income * terms.contribution[cohort]
    pension_over_a = _row_products(density, terms.flat_accrual[cohort])
    pension_over_a += income * _row_products(density, terms.earnings_accrual[cohort])
    first_pension = pension_over_a * terms.a_value_at_claim[cohort]

    cost = _row_products(contributions, terms.growth_to_60[cohort])
    benefit = first_pension * terms.annuity[group]
    to_base_year = terms.base_year_a_value / terms.a_value_at_60[cohort]
    return {
        "relative_income": income,
        "contribution_years": careers.contribution_years,
        "monthly_pension_krw": pension_over_a * terms.base_year_a_value,
        "pv_contributions_krw": cost * to_base_year,
        "pv_benefits_krw": benefit * to_base_year,
        "net_transfer_krw": (benefit - cost) * to_base_year,
        "net_transfer_nominal_krw": benefit - cost,
        "benefit_cost_ratio": _ratio(benefit, cost),
        "irr": internal_rate_of_return(
            contributions, first_pension[:, None] * terms.payments[group]
        ),
        "replacement_rate": _ratio(pension_over_a, income),
    }


def _row_products(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("pa,pa->p", left, right))


def _ratio(numerator: Floats, divisor: Floats) -> Floats:
    undefined = np.full(len(divisor), np.nan)
    return np.asarray(np.divide(numerator, divisor, out=undefined, where=divisor > 0))
