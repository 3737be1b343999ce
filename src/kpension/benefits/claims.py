"""When each member of a cohort claims the old-age pension."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Integers
from kpension.benefits import readings
from kpension.benefits.cohort import Group, claim_offsets
from kpension.benefits.side_by_side import SideBySide
from kpension.panel.details import DetailedCareers


@dataclass(frozen=True)
class Claim:
    """In whole years, scenario by person."""

    # When the record is closed: at the refund age, or after the last contribution if that is later.
    closing_age: Integers
    # When the pension is worked out. A deferred one is indexed from then on (Act art. 62).
    award_year: Integers
    first_payment_age: Integers
    # Negative for an early claim.
    years_late: Integers


def claims_of(scenarios: SideBySide, cohort: Group) -> Claim:
    """At the pension age plus their offset, but never while they may still pay.

    Someone who goes on paying past the pension age is awarded the pension when they stop, and
    gets no rise for the wait.
    """
    refund_age = scenarios.at("refund_age", cohort.birth_year).astype(np.int64)
    pension_age = scenarios.at("pension_age", cohort.birth_year).astype(np.int64)
    stopping_age = _stopping_age(cohort, refund_age)
    if isinstance(cohort.careers, DetailedCareers):
        pension_age = _keeping_claims_made(scenarios, cohort, pension_age, stopping_age)
    due_age = np.maximum(pension_age, stopping_age)
    first_payment_age = np.maximum(pension_age + claim_offsets(scenarios, cohort), stopping_age)
    return Claim(
        closing_age=np.maximum(refund_age, stopping_age),
        award_year=cohort.birth_year + np.minimum(first_payment_age, due_age),
        first_payment_age=first_payment_age,
        years_late=first_payment_age - due_age,
    )


def earliest_claim_age(scenarios: SideBySide, cohort: Group) -> int:
    """Nobody in the cohort draws a pension before it, under any of the scenarios."""
    if not isinstance(cohort.careers, DetailedCareers):
        return int(scenarios.at("refund_age", cohort.birth_year).min())
    return int(claims_of(scenarios, cohort).first_payment_age.min())


def _keeping_claims_made(
    scenarios: SideBySide, cohort: Group, pension_age: Integers, stopping_age: Integers
) -> Integers:
    """A new pension age leaves alone those who had already claimed early under the old one."""
    old_age = scenarios.yearly(readings.pension_age_until_now, cohort.birth_year).astype(np.int64)
    if ((old_age == pension_age) | (old_age == 0)).all():
        return pension_age
    claim_age = np.maximum(old_age + claim_offsets(scenarios, cohort), stopping_age)
    was_made = cohort.birth_year + claim_age < scenarios.undated(readings.first_projected_year)
    return np.where(was_made & (old_age > 0), old_age, pension_age)


def _stopping_age(cohort: Group, refund_age: Integers) -> Integers:
    """The first age at which someone has paid all that they will.

    Only detailed careers are taken to end before the refund age, since fitted ones never quite do.
    """
    careers = cohort.careers
    if not isinstance(careers, DetailedCareers) and careers.ages[-1] < refund_age.min():
        return refund_age
    if isinstance(careers, DetailedCareers):
        return np.asarray(np.maximum(cohort.last_age_paid, careers.repayment_age)[None] + 1)
    return np.asarray(np.maximum(refund_age, cohort.last_age_paid + 1))
