"""Each cohort's years of service since 1988.

A pension is linear in the accrual rates. So it is enough to know who paid at each age, of those
who end with a pension, and no reform of the formula needs this to be worked out again.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.b_values import b_values
from kpension.fund.national.histories import Histories
from kpension.fund.national.inputs import COMMON, Inputs
from kpension.fund.national.lexis import by_cohort
from kpension.fund.national.members import membership
from kpension.law.national import FIRST_YEAR
from kpension.law.national.old_age import has_enough_years, years_needed_by_cohort
from kpension.scenario.bases import load_base

# A share of one would have no normal quantile.
_HIGHEST_SHARE_PAYING = 0.999


@dataclass(frozen=True)
class Service:
    """Shares of each cohort. But for `paying`, they are zero for those too young to claim."""

    cohorts: Integers
    # The ages of paying, and each number of years that can be paid: 18 to 59, and 0 to 42.
    ages: Integers
    paid_years: Integers

    # Cohort by sex by years paid: everyone, and those with enough for a pension.
    distribution: Floats
    qualified: Floats

    # Cohort by sex by age: those who pay at that age, and those of them who end with a pension.
    paying: Floats
    paying_qualified: Floats
    # The payers who end with a pension, and those who do not, each weighted by their B over A.
    income_qualified: Floats
    income_unqualified: Floats

    @property
    def calendar_years(self) -> Integers:
        """The year in which each age falls, cohort by 1 by age."""
        return self.cohorts[:, None, None] + self.ages

    @cached_property
    def qualified_share(self) -> Floats:
        """The share that earns a pension, cohort by sex."""
        return np.asarray(self.qualified.sum(axis=-1))


@lru_cache(maxsize=8)
def service(inputs: Inputs, base: str, last_year: int) -> Service:
    """Of every cohort that can pay from 1988 to `last_year`, under the law of `base`."""
    law = load_base(base).law
    members = membership(inputs, base, last_year)
    ages = members.ages
    paid_years = np.arange(len(ages) + 1)
    cohorts = np.arange(FIRST_YEAR - ages[-1], last_year - ages[0] + 1)
    paying = by_cohort(members.earning_a_year, first_year=FIRST_YEAR, cohorts=cohorts)
    paying = np.minimum(paying[..., ages], _HIGHEST_SHARE_PAYING)

    # Only those who can claim in time need their histories. No reform can set a pension age below
    # the oldest cohort's.
    pension_ages = law.at("pension_age", cohorts).astype(np.int64)
    earliest_claim_age = pension_ages.min() - law.at("claim_window", last_year)
    can_claim = cohorts + earliest_claim_age <= last_year
    histories = Histories(
        paying[can_claim], persistence=inputs.persistence, type_count=COMMON.attachment_types
    )

    b_value = b_values(law, (cohorts + pension_ages)[can_claim], paid_years)
    years_needed = years_needed_by_cohort(law, cohorts[can_claim])[:, None, None]
    has_enough = has_enough_years(paid_years.astype(np.float64), years_needed)
    qualifies = np.broadcast_to(has_enough, b_value.shape).astype(np.float64)

    def of_all_cohorts(of_claimants: Floats) -> Floats:
        values = np.zeros((len(cohorts), *of_claimants.shape[1:]))
        values[can_claim] = of_claimants
        return values

    distribution = histories.distribution
    return Service(
        cohorts=cohorts,
        ages=ages,
        paid_years=paid_years,
        distribution=of_all_cohorts(distribution),
        qualified=of_all_cohorts(distribution * qualifies),
        paying=paying,
        paying_qualified=of_all_cohorts(histories.paid_and(qualifies)),
        income_qualified=of_all_cohorts(histories.paid_and(qualifies * b_value)),
        income_unqualified=of_all_cohorts(histories.paid_and((1 - qualifies) * b_value)),
    )
