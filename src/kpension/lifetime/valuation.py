"""Each member's contributions, pension and present values at age 60."""

import numpy as np

from kpension.files.errors import InputError, nearest
from kpension.law.formulas import ServiceRecords, pension_under
from kpension.law.statute import STATUTORY
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.membership import Lives
from kpension.lifetime.terms import Floats, Terms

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

_MANY_SCENARIOS = 20

Measures = dict[str, Floats]


def value(terms: Terms, lives: Lives, irr: bool = True) -> Measures:
    """The MEASURES, scenario by person. A ratio whose divisor is zero is NaN."""
    income = lives.careers.mean_income[None]
    pension = first_pension(terms, lives)
    cost = over_ages(lives.earnings, terms.contribution_at_60)
    benefit = pension * terms.annuity[:, lives.survival_group]
    net_transfer = benefit - cost
    return {
        "relative_income": income,
        "contribution_years": lives.careers.contribution_years[None],
        "monthly_pension_krw": pension * terms.base_year_a_value,
        "pv_contributions_krw": cost * terms.to_base_year,
        "pv_benefits_krw": benefit * terms.to_base_year,
        "net_transfer_krw": net_transfer * terms.to_base_year,
        "net_transfer_nominal_krw": net_transfer,
        "benefit_cost_ratio": ratio(benefit, cost),
        **({"irr": _irr(terms, lives, pension)} if irr else {}),
        "replacement_rate": ratio(pension, income),
    }


def cash_flows(terms: Terms, lives: Lives, pension: Floats, scenario: int) -> tuple[Floats, Floats]:
    """Contributions and expected pensions in the won of their time, person by age."""
    drawn = pension[:, None] * terms.payments[scenario, lives.survival_group]
    return lives.earnings * terms.contribution[scenario], drawn


def over_ages(paths: Floats, by_age: Floats) -> Floats:
    """Scenario by person. BLAS is far quicker for many, but rounds each scenario its own way."""
    if len(by_age) >= _MANY_SCENARIOS:
        return by_age @ paths.T
    return np.asarray(np.einsum("pa,sa->sp", paths, by_age))


def ratio(numerator: Floats, divisor: Floats) -> Floats:
    """NaN where the divisor is not positive."""
    if not (divisor > 0).all():
        divisor = np.where(divisor > 0, divisor, np.nan)
    return np.asarray(numerator / divisor)


def check_measure(measure: str, valid: tuple[str, ...] = MEASURES) -> None:
    if measure not in valid:
        raise InputError(
            f"unknown measure '{measure}'; the nearest valid one is '{nearest(measure, valid)}'"
        )


def first_pension(terms: Terms, lives: Lives) -> Floats:
    """The first monthly pension, as a multiple of the A value."""
    careers = lives.careers
    pension = over_ages(lives.density, terms.earnings_accrual)
    pension *= careers.mean_income
    pension += over_ages(lives.density, terms.flat_accrual)
    for at, formula in enumerate(terms.formulas):
        if formula != STATUTORY:
            records = ServiceRecords(
                lives.birth_year,
                lives.years,
                lives.density,
                lives.relative_income,
                careers.contribution_years,
                careers.mean_income,
                pension[at],
            )
            pension[at] = pension_under(formula, records)
    return pension


def _irr(terms: Terms, lives: Lives, pensions: Floats) -> Floats:
    flows = (cash_flows(terms, lives, pension, at) for at, pension in enumerate(pensions))
    return np.array([internal_rate_of_return(paid, drawn) for paid, drawn in flows])
