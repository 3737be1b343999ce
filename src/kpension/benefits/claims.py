"""When each member of a cohort claims the old-age pension."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Integers
from kpension.benefits.cohort import Cohort, claim_offsets
from kpension.benefits.side_by_side import SideBySide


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


def claims_of(scenarios: SideBySide, cohort: Cohort) -> Claim:
    """At the pension age plus their offset, but never before their record is closed.

    Someone who goes on paying past the pension age is awarded the pension when they stop, and
    gets no rise for the wait.
    """
    closing_age = _closing_age(scenarios, cohort)
    pension_age = scenarios.at("pension_age", cohort.birth_year).astype(np.int64)
    due_age = np.maximum(pension_age, closing_age)
    first_payment_age = np.maximum(pension_age + claim_offsets(scenarios, cohort), closing_age)
    return Claim(
        closing_age=closing_age,
        award_year=cohort.birth_year + np.minimum(first_payment_age, due_age),
        first_payment_age=first_payment_age,
        years_late=first_payment_age - due_age,
    )


def _closing_age(scenarios: SideBySide, cohort: Cohort) -> Integers:
    refund_age = scenarios.at("refund_age", cohort.birth_year).astype(np.int64)
    if cohort.ages[-1] < refund_age.min():
        return refund_age
    last_age_paid = (cohort.ages * (cohort.service.years_paid > 0)).max(axis=1)
    return np.asarray(np.maximum(refund_age, last_age_paid + 1))
