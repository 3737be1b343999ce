"""All that scenarios mean for each birth cohort, whoever is in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.basic_pension import basic_rule
from kpension.law.contributions import contribution_rates, refund_factor, yearly_mean
from kpension.law.credits import (
    AGE_AFTER_SERVICE,
    AGES_AT_BIRTHS,
    PARENTS,
    child_months,
    military_months,
)
from kpension.law.old_age import accrual_rates, claim_factor
from kpension.law.statute import CONTRIBUTION_AGES, Law, series
from kpension.mortality.gompertz import START_AGE
from kpension.panel.careers import CareerPart
from kpension.scenario.economy import projected_limits
from kpension.scenario.keys import KEYS
from kpension.scenario.longevity import retirement_ages
from kpension.scenario.members import NONE
from kpension.scenario.scenario import Scenario

OFFSETS = np.arange(int(KEYS["claim_offset"].lowest), int(KEYS["claim_offset"].highest) + 1)


@dataclass(frozen=True)
class Terms:
    """One cohort's terms. The first axis is the scenario, and money is won at age 60 or as paid.

    A survival group is a sex and a quintile, and also a claim offset if the careers have their own.
    The arrays that default to None are there only if a scenario or the careers need them.
    """

    laws: tuple[Law, ...]
    # By contribution age, for a full year at the A value.
    contribution: Floats
    contribution_at_60: Floats
    income_at_60: Floats
    flat_accrual: Floats
    earnings_accrual: Floats
    # By survival group, and then by age: expected payments of a pension of one A value.
    payments: Floats
    annuity: Floats
    claim_factor: Floats
    # One column each.
    to_base_year: Floats
    base_year_a_value: Floats
    # The floor and the ceiling by contribution age, over the A value; and what a refund returns.
    limits: Floats | None = None
    refund: Floats | None = None
    # Years credited, by number of children and by months served; and the accrual that they earn.
    child_years: Floats | None = None
    military_years: Floats | None = None
    usual_children: Floats | None = None
    usual_military_months: Floats | None = None
    credit_accrual: Floats | None = None
    # By age: the standard amount, and by group, the monthly pension and the worth of a won a month.
    basic_standard: Floats | None = None
    monthly: Floats | None = None
    basic_worth: Floats | None = None
    basic_share: Floats | None = None

    @classmethod
    def by_cohort(
        cls, scenarios: Sequence[Scenario], cohorts: Integers, part: CareerPart
    ) -> list[Self]:
        born, laws = cohorts[:, None], tuple(scenario.law for scenario in scenarios)
        credited = (
            part.children is not None
            or part.military_months is not None
            or any(
                (s.members.children, s.members.military_months) != (NONE, NONE) for s in scenarios
            )
        )
        basic = any(scenario.members.basic_pension for scenario in scenarios)
        survivals = [scenario.mortality.survival(cohorts) for scenario in scenarios]
        longest, each = max(survival.shape[-1] for survival in survivals), []
        for scenario, survival in zip(scenarios, survivals, strict=True):
            if lacking := longest - survival.shape[-1]:
                survival = np.pad(survival, [(0, 0)] * 3 + [(0, lacking)])
            arrays = _working(scenario, born)
            arrays |= _retired(scenario, born, survival, part.claim_offset is not None, basic)
            if any(law.statutory_limits for law in laws):
                arrays |= _limits(scenario, born, arrays["contribution"])
            each.append(arrays | (_credits(scenario, born) if credited else {}))
        stacked = {name: np.stack([one[name] for one in each], axis=1) for name in each[0]}
        return [
            cls(laws, **{n: array[at] for n, array in stacked.items()})
            for at in range(len(cohorts))
        ]


def _working(scenario: Scenario, born: Integers) -> dict[str, Floats]:
    """Here and below, the first axis is the cohort."""
    economy, years = scenario.economy, born + CONTRIBUTION_AGES
    income = 12 * economy.a_value(years)
    contribution = income * contribution_rates(scenario.law, years, born)
    growth_to_60 = economy.discount_index(born + START_AGE) / economy.discount_index(years)
    flat_accrual, earnings_accrual = accrual_rates(scenario.law, years)
    base_year_a_value = economy.a_value(np.full_like(born, scenario.base_year))
    return {
        "contribution": contribution,
        "contribution_at_60": contribution * growth_to_60,
        "income_at_60": income * growth_to_60,
        "flat_accrual": flat_accrual,
        "earnings_accrual": earnings_accrual,
        "to_base_year": base_year_a_value / economy.a_value(born + START_AGE),
        "base_year_a_value": base_year_a_value,
    }


def _retired(
    scenario: Scenario, born: Integers, survival: Floats, own_claims: bool, basic: bool
) -> dict[str, Floats]:
    economy, ages = scenario.economy, retirement_ages(survival)
    years, normal = born + ages, scenario.law.pension_age.at(born).astype(np.int64)
    wished = OFFSETS if own_claims else scenario.members.claim_offset.at(born).astype(np.int64)
    # Careers run to 59, so nobody claims before 60.
    offset = np.maximum(wished, START_AGE - normal)[..., None]
    factor = claim_factor(scenario.law, 12 * offset)
    # A deferred pension is worked out at the pension age, and indexed from then on.
    awarded = (born + normal)[..., None] + np.minimum(offset, 0)
    indexation = scenario.pension_index(years)[:, None] / scenario.pension_index(awarded)
    monthly = (
        factor * economy.a_value(awarded - 1) * indexation * (ages >= normal[..., None] + offset)
    )

    def by_group(values: Floats) -> Floats:
        full = np.broadcast_to(
            values, (len(born), offset.shape[1], *survival.shape[1:3], values.shape[-1])
        )
        return full.reshape(len(born), -1, values.shape[-1])

    discount = economy.discount_index(years[:, :1]) / economy.discount_index(years)
    payments = by_group(12 * monthly[:, :, None, None] * survival[:, None])
    arrays = {
        "payments": payments,
        "annuity": np.einsum("cga,ca->cg", payments, discount),
        "claim_factor": by_group(factor[:, :, None, None])[..., 0],
    }
    if not basic:
        return arrays
    standard = series("basic_pension", "standard_amount")
    due = (ages >= basic_rule("age")) & (years >= standard.first_year // 100)
    return arrays | {
        "basic_standard": economy.indexed(standard, years) * due,
        "monthly": by_group(monthly[:, :, None, None]),
        "basic_worth": by_group(12 * survival[:, None]) * discount[:, None],
        "basic_share": np.tile(scenario.members.basic_pension or np.zeros(5), (len(born), 1)),
    }


def _limits(scenario: Scenario, born: Integers, contribution: Floats) -> dict[str, Floats]:
    economy, years = scenario.economy, born + CONTRIBUTION_AGES
    if scenario.law.statutory_limits:
        in_won = projected_limits(economy.wage_growth)
        limits = [yearly_mean(limit, years) / economy.a_value(years) for limit in in_won]
    else:
        limits = [np.zeros(years.shape), np.full(years.shape, np.inf)]
    refund = contribution * refund_factor(economy.deposit_rate, years, born + START_AGE)
    return {"limits": np.stack(limits, axis=1), "refund": refund}


def _credits(scenario: Scenario, born: Integers) -> dict[str, Floats]:
    law, births = scenario.law, list((born + AGES_AT_BIRTHS).T)
    by_number = [
        child_months(law, births[:count]) + 0 * born[:, 0] for count in range(len(births) + 1)
    ]
    served = np.arange(KEYS["military_months"].highest + 1)
    return {
        "child_years": np.transpose(by_number) / (12 * PARENTS),
        "military_years": military_months(law, served, born + AGE_AFTER_SERVICE) / 12,
        "usual_children": scenario.members.children.at(born),
        "usual_military_months": scenario.members.military_months.at(born),
        "credit_accrual": np.hstack(
            accrual_rates(law, born + law.pension_age.at(born).astype(np.int64))
        ),
    }
