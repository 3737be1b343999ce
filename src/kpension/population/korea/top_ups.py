"""The service that people add to reach a pension: repayments, years from 60, and buy-backs."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.law.national.old_age import years_needed_by_cohort
from kpension.panel.details import NEVER, MemberType
from kpension.panel.people import CAREER_AGES, PAYING_AGES
from kpension.population.figures import joined
from kpension.population.korea.axes import (
    COHORTS,
    IS_COMPULSORY,
    YEARS,
    last_age_of,
    months_before,
    residents_of_age,
)
from kpension.population.korea.basis import Basis
from kpension.population.korea.choices import refund_ages, years_meant_early
from kpension.population.korea.draws import Ranks, even_ranks
from kpension.population.korea.places import Membership


@dataclass(frozen=True)
class TopUps:
    """`membership` has the years from 60 too. The rest are cohort by sex by person."""

    membership: Membership
    refund_age: Integers
    repayment_age: Integers
    buyback_age: Integers
    bought_months: Integers
    # All that counts in the end, and the last age at which any of it was paid for.
    service_months: Integers
    last_age_paid: Integers


def top_ups(basis: Basis, until_59: Membership, ranks: Ranks) -> TopUps:
    """Some who are short of a pension at 59 make up the difference.

        the share who do = exp(-(years short / reach) ^ 2)

    They repay their refund, if they had one (Act art. 78). Then they go on paying, as far as the
    published number of such members allows (art. 13), and buy back what is still missing (art. 92).
    Some who have enough years repay or buy back too. Everyone does so in their last year of paying.
    """
    refund_age = refund_ages(basis, until_59.member_type, ranks)
    refunded_months = months_before(refund_age, until_59.months)
    all_months = until_59.months.sum(axis=2, dtype=np.int64)
    born = COHORTS[:, None, None]
    needed_months = (12 * years_needed_by_cohort(basis.law, born)).astype(np.int64)

    has_paid_since = last_age_of(until_59.months > 0) > refund_age
    is_keen = ranks.refund < basis.behaviour.repaying * basis.behaviour.taking_refund
    repays_anyway = (refund_age != NEVER) & has_paid_since & is_keen
    months_short = needed_months - all_months + refunded_months * ~repays_anyway

    unwillingness, buying_rank = even_ranks(basis.random, months_short, 2)
    reach = basis.behaviour.top_up_reach.joined(COHORTS).T[..., None]
    is_willing = unwillingness < np.exp(-((months_short / 12 / reach) ** 2))
    tops_up = (months_short > 0) & (all_months > 0) & is_willing
    repays = repays_anyway | (tops_up & (refund_age != NEVER))
    months_wanted = tops_up * np.maximum(needed_months - all_months, 0)

    is_waiting = ((months_short <= 0) | tops_up) & (years_meant_early(basis, ranks) == 0)
    membership = _going_on(basis, until_59, months_wanted, is_waiting, unwillingness)
    months_from_60 = membership.months[:, :, ~IS_COMPULSORY].sum(axis=2, dtype=np.int64)

    last_age_paid = last_age_of(membership.months > 0)
    last_age_paid = np.where(tops_up, np.maximum(last_age_paid, CAREER_AGES[-1]), last_age_paid)
    most_bought = basis.law.at("most_bought_months", born + last_age_paid)
    months_missing = np.maximum(months_wanted - months_from_60, 0)
    bought_months = np.where(months_missing <= most_bought, months_missing, 0)
    by_choice = _share_bought(basis, buying_rank) * np.minimum(most_bought, _gaps(until_59))
    bought_months = np.where(months_short <= 0, by_choice.astype(np.int64), bought_months)
    return TopUps(
        membership=membership,
        refund_age=refund_age,
        repayment_age=np.where(repays, last_age_paid, NEVER),
        buyback_age=np.where(bought_months > 0, last_age_paid, NEVER),
        bought_months=bought_months,
        service_months=all_months - refunded_months * ~repays + months_from_60 + bought_months,
        last_age_paid=last_age_paid,
    )


def _share_bought(basis: Basis, rank: Floats) -> Floats:
    """Of the months that they may buy back, by those who need none. Any share is as likely."""
    buying = joined(basis.behaviour.buying_back, COHORTS)[:, None, None]
    return np.asarray(np.maximum(buying - rank, 0) / np.maximum(buying, 1e-9))


def _gaps(membership: Membership) -> Integers:
    """The unpaid months between each one's first year of paying and their last."""
    has_paid = membership.months > 0
    span = last_age_of(has_paid) - PAYING_AGES[has_paid.argmax(axis=2)] + 1
    return np.asarray(np.maximum(12 * span - membership.months.sum(axis=2, dtype=np.int64), 0))


def _going_on(
    basis: Basis,
    until_59: Membership,
    months_wanted: Integers,
    is_waiting: Booleans,
    unwillingness: Floats,
) -> Membership:
    """Each year's places for members over 59 go first to those who still need months.

    The rest go to others who are waiting for their pension age. Nobody stops and starts again.
    """
    member_type = until_59.member_type.copy()
    months = until_59.months.copy()
    months_wanted = months_wanted.copy()
    pension_age = basis.law.at("pension_age", COHORTS)[:, None]
    columns = np.flatnonzero(~IS_COMPULSORY)
    ages = PAYING_AGES[columns]
    people = months.shape[-1]
    is_going_on = (months_wanted > 0) | (is_waiting & (months[:, :, columns[0] - 1] > 0))

    for year in YEARS.tolist():
        cohorts = year - ages - COHORTS[0]
        # After the last cohort turns 60, those behind it would be like it.
        is_real = cohorts < len(COHORTS)
        cohorts = np.minimum(cohorts, len(COHORTS) - 1)
        for sex, places in enumerate(basis.shares.continued_people[year - FIRST_YEAR]):
            wanted = months_wanted[cohorts, sex]
            is_too_young = ages[:, None] < pension_age[cohorts]
            may_pay = is_going_on[cohorts, sex] & ((wanted > 0) | is_too_young)
            weight = residents_of_age()[year - FIRST_YEAR, sex, columns][:, None] / people
            turn = unwillingness[cohorts, sex] + (wanted == 0)
            pays = np.zeros_like(may_pay)
            pays[may_pay] = _within(places, (may_pay * weight)[may_pay], turn[may_pay])

            paid = pays * np.where(is_too_young, 12, np.minimum(wanted, 12))
            real, column = cohorts[is_real], columns[is_real]
            months[real, sex, column] = paid[is_real]
            member_type[real, sex, column] = pays[is_real] * MemberType.VOLUNTARY
            months_wanted[real, sex] = np.maximum(wanted - paid, 0)[is_real]
            is_going_on[real, sex] = pays[is_real]
    return Membership(member_type, months)


def _within(places: float, weight: np.ndarray, turn: np.ndarray) -> Booleans:
    """Who gets one of this many places, when people take them in `turn`."""
    order = np.argsort(turn, kind="stable")
    weight_in_turn = weight[order]
    has_place = np.empty(weight.size, bool)
    has_place[order] = np.cumsum(weight_in_turn) - weight_in_turn / 2 < places
    return has_place
