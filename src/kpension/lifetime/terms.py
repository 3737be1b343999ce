"""All that scenarios mean for each birth cohort, whoever is in it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from kpension.law.old_age import accrual_rates
from kpension.law.statute import CONTRIBUTION_AGES
from kpension.scenario.longevity import retirement_ages
from kpension.scenario.scenario import Scenario

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Terms:
    """One cohort's terms. The first axis is the scenario, and money is won at age 60 or as paid."""

    formulas: tuple[Any, ...]
    # By contribution age, for a full year at the A value.
    contribution: Floats
    contribution_at_60: Floats
    income_at_60: Floats
    flat_accrual: Floats
    earnings_accrual: Floats
    # By sex and quintile together, and then by age: expected payments of a pension of one A value.
    payments: Floats
    annuity: Floats
    # One column each.
    to_base_year: Floats
    base_year_a_value: Floats

    @classmethod
    def by_cohort(cls, scenarios: Sequence[Scenario], cohorts: Integers) -> list[Self]:
        each = [_arrays(scenario, cohorts) for scenario in scenarios]
        longest = max(one["payments"].shape[-1] for one in each)
        for one in each:
            if lacking := longest - one["payments"].shape[-1]:
                one["payments"] = np.pad(one["payments"], [(0, 0), (0, 0), (0, lacking)])
        stacked = [np.stack([one[field.name] for one in each], axis=1) for field in fields(cls)[1:]]
        formulas = tuple(scenario.law.formula for scenario in scenarios)
        return [cls(formulas, *arrays) for arrays in zip(*stacked, strict=True)]


def _arrays(scenario: Scenario, cohorts: Integers) -> dict[str, Floats]:
    """The first axis is the cohort."""
    law, economy, born = scenario.law, scenario.economy, cohorts[:, None]
    survival = scenario.mortality.survival(cohorts)
    working, retired = born + CONTRIBUTION_AGES, born + retirement_ages(survival)
    at_60, claim_year = retired[:, :1], born + law.pension_age.at(born).astype(np.int64)

    income = 12 * economy.a_value(working)
    contribution = income * law.contribution_rate.at(working)
    index_at_60 = economy.discount_index(at_60)
    growth_to_60 = index_at_60 / economy.discount_index(working)
    flat_accrual, earnings_accrual = accrual_rates(law, working)

    # Each January, a pension in payment rises by the inflation of the year before.
    indexation = economy.price_index(retired - 1) / economy.price_index(claim_year - 1)
    pension = 12 * economy.a_value(claim_year - 1) * indexation * (retired >= claim_year)
    payments = (pension[:, None, None] * survival).reshape(len(cohorts), -1, retired.shape[1])
    base_year_a_value = economy.a_value(np.full_like(born, scenario.base_year))
    return {
        "contribution": contribution,
        "contribution_at_60": contribution * growth_to_60,
        "income_at_60": income * growth_to_60,
        "flat_accrual": flat_accrual,
        "earnings_accrual": earnings_accrual,
        "payments": payments,
        "annuity": np.einsum("cga,ca->cg", payments, index_at_60 / economy.discount_index(retired)),
        "to_base_year": base_year_a_value / economy.a_value(at_60),
        "base_year_a_value": base_year_a_value,
    }
