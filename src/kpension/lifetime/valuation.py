"""Each member's contributions, pension and present values at age 60."""

from collections.abc import Container

import numpy as np

from kpension.arrays import Floats
from kpension.files.errors import InputError, nearest
from kpension.lifetime.entitlement import (
    Entitlement,
    basic_pension_value,
    entitlement,
    insured_earnings,
)
from kpension.lifetime.irr import internal_rate_of_return
from kpension.lifetime.membership import Lives
from kpension.lifetime.terms import Terms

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

# Only a scenario with the Basic Pension has these. Taxes pay for it, so it is in no other measure.
BASIC_MEASURES = ("pv_basic_pension_krw", "basic_pension_share")

Measures = dict[str, Floats]


def value(terms: Terms, lives: Lives, irr: bool = True) -> Measures:
    """The MEASURES, scenario by person. A ratio whose divisor is zero is NaN."""
    earned, group = entitlement(terms, lives), lives.survival_group
    benefit, pension = earned.pension * terms.annuity[:, group], earned.pension
    if earned.refund is not None:
        benefit += earned.refund
    if (terms.claim_factor != 1).any():
        pension = pension * terms.claim_factor[:, group]
    net_transfer = benefit - earned.cost
    measures = {
        "relative_income": earned.income,
        "contribution_years": lives.careers.contribution_years[None],
        "monthly_pension_krw": pension * terms.base_year_a_value,
        "pv_contributions_krw": earned.cost * terms.to_base_year,
        "pv_benefits_krw": benefit * terms.to_base_year,
        "net_transfer_krw": net_transfer * terms.to_base_year,
        "net_transfer_nominal_krw": net_transfer,
        "benefit_cost_ratio": ratio(benefit, earned.cost),
        **({"irr": _irr(terms, lives, earned)} if irr else {}),
        "replacement_rate": ratio(pension, earned.income),
    }
    if terms.basic_share is not None:
        at_60, share = basic_pension_value(terms, lives, earned)
        measures |= dict(zip(BASIC_MEASURES, (at_60 * terms.to_base_year, share), strict=True))
    return measures


def cash_flows(
    terms: Terms, lives: Lives, earned: Entitlement, scenario: int
) -> tuple[Floats, Floats]:
    """Contributions and expected benefits in the won of their time, person by age."""
    drawn = earned.pension[scenario, :, None] * terms.payments[scenario, lives.survival_group]
    if earned.refund is not None:
        drawn[:, 0] += earned.refund[scenario]
    return insured_earnings(terms, lives, scenario) * terms.contribution[scenario], drawn


def ratio(numerator: Floats, divisor: Floats) -> Floats:
    """NaN where the divisor is not positive."""
    if not (divisor > 0).all():
        divisor = np.where(divisor > 0, divisor, np.nan)
    return np.asarray(numerator / divisor)


def check_measure(measure: str, valid: tuple[str, ...] = MEASURES + BASIC_MEASURES) -> None:
    if measure not in valid:
        raise InputError(
            f"unknown measure '{measure}'; the nearest valid one is '{nearest(measure, valid)}'"
        )


def measures_in(found: Container[str]) -> list[str]:
    return [name for name in (*MEASURES, *BASIC_MEASURES) if name in found]


def _irr(terms: Terms, lives: Lives, earned: Entitlement) -> Floats:
    flows = (cash_flows(terms, lives, earned, at) for at in range(len(terms.laws)))
    return np.array([internal_rate_of_return(paid, drawn) for paid, drawn in flows])
