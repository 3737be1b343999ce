"""Lives from 60, as in Choi (2021): what each member of a cohort pays and draws at each age.

Everyone lives to 60, and draws only the old-age pension or a refund. It works in whole years of
age, over whatever ages the careers have.
"""

import numpy as np

from kpension.arrays import Booleans
from kpension.benefits import readings
from kpension.benefits.award import at_wage_level, award_of, size_of_an_a_value
from kpension.benefits.claims import Claim
from kpension.benefits.cohort import Cohort, credits_of
from kpension.benefits.contributions import contributions_by_age
from kpension.benefits.flows import Annuity, Flows, PersonalFlow
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import Survival
from kpension.law.national.refund import refund


def flows_by_age(scenarios: SideBySide, cohort: Cohort, survival: Survival) -> Flows:
    """In the won of each year."""
    award = award_of(scenarios, cohort, credits_of(scenarios, cohort))
    contributions = contributions_by_age(scenarios, cohort, award.service)
    of_one_a_value = _for_life(scenarios, cohort, award.claim, survival)
    return Flows(
        contributions=_while_alive(contributions, survival),
        old_age=of_one_a_value.times(award.pension),
        refund=_refund(scenarios, cohort, award.claim, survival, contributions, award.is_refunded),
        a_based_part=of_one_a_value.times(award.a_based_part),
        mean_income=at_wage_level(scenarios, award, award.service.mean_income),
        first_pension=at_wage_level(scenarios, award, award.pension),
    )


def _while_alive(contributions: PersonalFlow, survival: Survival) -> PersonalFlow:
    if contributions.ages[-1] <= survival.ages[0]:
        return contributions
    units = contributions.units * survival.chance(contributions.ages)
    return PersonalFlow(contributions.ages, units, contributions.won_per_unit)


def _for_life(scenarios: SideBySide, cohort: Cohort, claim: Claim, survival: Survival) -> Annuity:
    """A monthly pension of one A value, indexed and in won."""
    return Annuity(
        size=size_of_an_a_value(scenarios, claim.award_year),
        first_age=claim.first_payment_age,
        last_age=survival.ages[None, -1:],
        index=scenarios.yearly(readings.paid_index, cohort.birth_year + survival.ages),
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
    share_paid = scenarios.yearly(readings.share_paid, cohort.birth_year + survival.ages)
    return Annuity(won, claim.closing_age, claim.closing_age, share_paid, survival)
