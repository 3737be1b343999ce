"""Partners and children. A man and a woman with the same place in their cohorts can marry."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.details import MOST_CHILDREN, NEVER, SmallIntegers
from kpension.panel.people import PAYING_AGES
from kpension.population.ages import AGES, MEN, WOMEN
from kpension.population.figures import joined
from kpension.population.korea.axes import COHORTS
from kpension.population.korea.basis import Basis
from kpension.population.korea.draws import even_ranks, normal, rank_of
from kpension.population.residents import KOREA_BASE
from kpension.population.schedules import built_in_schedules
from kpension.scenario.bases import load_base

_OLDEST_MOTHER = 49


@dataclass(frozen=True)
class Families:
    """Cohort by sex by person. The ages at births have a last axis, by child."""

    has_partner: Booleans
    # The partner's birth year less their own.
    partner_born_later: Integers
    ages_at_births: SmallIntegers
    # From 0, for the least attached to work.
    attachment_rank: Floats


def families(basis: Basis, people: int) -> Families:
    """A place has the same age gap, and the same turn to marry, in every cohort.

    So the cohorts after the last can repeat its lives, partners included.
    """
    marrying = rank_of(np.arange(people))
    gap_rank, children_rank, timing_rank = even_ranks(basis.random, marrying, 3)
    gaps = np.array(list(basis.families.age_gap))
    gap = gaps[np.searchsorted(np.cumsum(list(basis.families.age_gap.values())), gap_rank)]

    partner_born_later = np.empty((len(COHORTS), 2, people), np.int64)
    partner_born_later[:, MEN] = gap
    partner_born_later[:, WOMEN] = -gap
    born = COHORTS[:, None, None]
    wife_born = np.where(_is_male(), born + partner_born_later, born)
    partner_exists = born + partner_born_later >= COHORTS[0]
    has_partner = partner_exists & (marrying < joined(basis.families.married, wife_born))

    mothers_ages = _mothers_ages(basis, wife_born, children_rank, timing_rank)
    own_ages = np.minimum(mothers_ages + (wife_born - born)[..., None], PAYING_AGES[-1])
    is_born = (mothers_ages != NEVER) & has_partner[..., None]
    return Families(
        has_partner=has_partner,
        partner_born_later=partner_born_later,
        ages_at_births=(np.maximum(own_ages, PAYING_AGES[0]) * is_born).astype(np.int8),
        attachment_rank=_attachment_ranks(basis, marrying, gap),
    )


def _is_male() -> Booleans:
    return np.asarray(np.arange(2)[:, None] == MEN)


def _mothers_ages(
    basis: Basis, mother_born: Integers, children_rank: Floats, timing_rank: Floats
) -> Integers:
    """At each birth in a couple, eldest first."""
    married = joined(basis.families.married, mother_born)
    mean_children = _children_a_woman(basis, mother_born) / married
    children = np.rint(mean_children * (1 + basis.families.children_spread * normal(children_rank)))
    usual_age = joined(basis.families.age_at_first_birth, mother_born)
    first_age = usual_age + basis.families.first_birth_spread * normal(timing_rank)
    first_age = np.maximum(np.rint(first_age), PAYING_AGES[0]).astype(np.int64)

    elder_children = np.arange(MOST_CHILDREN)
    ages = first_age[..., None] + basis.families.years_between_births * elder_children
    return np.where(elder_children < children[..., None], np.minimum(ages, _OLDEST_MOTHER), NEVER)


def _children_a_woman(basis: Basis, born: Integers) -> Floats:
    fertility = load_base(KOREA_BASE).fund.fertility
    assert fertility
    later_cohorts = COHORTS[basis.families.projected_from <= COHORTS]
    by_age = fertility.at(later_cohorts[:, None] + AGES) * built_in_schedules().birth_shares
    projected = dict(zip(later_cohorts.tolist(), by_age.sum(axis=1).tolist(), strict=True))
    return joined(basis.families.children | projected, born)


def _attachment_ranks(basis: Basis, marrying: Floats, gap: Integers) -> Floats:
    """Attachment goes with being married and, for a woman, with that of her husband."""
    people = len(gap)
    with_marriage = basis.behaviour.married_and_attached.values[:, None]
    chance = basis.random.standard_normal((len(COHORTS), 2, people))

    husbands_cohort = np.clip(np.arange(len(COHORTS))[:, None] - gap, 0, len(COHORTS) - 1)
    husbands_chance = chance[husbands_cohort, MEN, np.arange(people)]
    with_husband = joined(basis.behaviour.spouses_attached, COHORTS)[:, None]
    chance[:, WOMEN] *= np.sqrt(1 - with_husband**2)
    chance[:, WOMEN] += with_husband * husbands_chance

    score = with_marriage * normal(1 - marrying) + np.sqrt(1 - with_marriage**2) * chance
    return rank_of(score)
