"""Who takes a refund before 1999, who claims a pension early, and who defers it.

Each result is cohort by sex by person.
"""

import numpy as np

from kpension.arrays import Booleans, Integers
from kpension.panel.details import NEVER, MemberType, SmallIntegers
from kpension.panel.people import CAREER_AGES
from kpension.population.figures import joined
from kpension.population.korea.axes import COHORTS, last_age_of, months_before
from kpension.population.korea.basis import Basis
from kpension.population.korea.draws import Ranks

_BORN = COHORTS[:, None, None]


def refund_ages(basis: Basis, member_type: SmallIntegers, ranks: Ranks) -> Integers:
    """The last time that someone left the scheme while a year outside it earned a refund."""
    is_member = member_type[:, :, : len(CAREER_AGES)] != MemberType.NONE
    has_left = np.zeros(is_member.shape, bool)
    has_left[:, :, 1:] = is_member[:, :, :-1] & ~is_member[:, :, 1:]
    could_claim = basis.law.at("refund_on_leaving", _BORN + CAREER_AGES[: is_member.shape[2]]) > 0
    last_chance = last_age_of(has_left & could_claim[..., None])
    return np.where(ranks.refund < basis.behaviour.taking_refund, last_chance, NEVER)


def years_meant_early(basis: Basis, ranks: Ranks) -> Integers:
    """How early each would like to claim, if they have the years for it.

    The chance is in proportion to their rank for a workplace job, from which people are retired.
    """
    share = basis.behaviour.claiming_early.joined(COHORTS).T[..., None] * 2 * ranks.job
    keenness = (
        np.maximum(1 - ranks.claim / share, 0) ** basis.behaviour.reluctance_to_claim_earliest
    )
    return np.asarray(
        np.ceil(keenness * basis.law.at("claim_window", _pension_year(basis))), np.int64
    )


def ages_of_leaving(
    basis: Basis, member_type: SmallIntegers, months: SmallIntegers, ranks: Ranks
) -> Integers:
    """When each stops paying in order to claim, from their record up to the earliest such age."""
    refunded = months_before(refund_ages(basis, member_type, ranks), months)
    may_choose = _has_ten_years(basis, months.sum(axis=2, dtype=np.int64) - refunded)
    return _pension_year(basis) - _BORN - may_choose * years_meant_early(basis, ranks)


def claim_offsets(
    basis: Basis, service_months: Integers, last_age_paid: Integers, ranks: Ranks
) -> Integers:
    """Years after the pension age. An early claim also needs the person to have stopped paying."""
    years_idle = np.maximum(_pension_year(basis) - _BORN - last_age_paid - 1, 0)
    years_early = np.minimum(years_meant_early(basis, ranks), years_idle)

    deferring = joined(basis.behaviour.deferring, _BORN)
    patience = np.maximum(ranks.claim - (1 - deferring), 0) / np.maximum(deferring, 1e-9)
    years_late = np.ceil(patience * basis.law.at("claim_window", _pension_year(basis))).astype(
        np.int64
    )
    return np.asarray(_has_ten_years(basis, service_months) * (years_late - years_early))


def _has_ten_years(basis: Basis, service_months: Integers) -> Booleans:
    """The special pension can be neither early nor deferred."""
    return np.asarray(service_months >= 12 * basis.law.at("qualifying_years", _pension_year(basis)))


def _pension_year(basis: Basis) -> Integers:
    return _BORN + basis.law.at("pension_age", _BORN).astype(np.int64)
