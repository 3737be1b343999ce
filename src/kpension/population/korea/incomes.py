"""Each member's income at each age, before the floor and the ceiling, over the A value."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national.contributions import standard_income
from kpension.panel.details import MemberType
from kpension.panel.people import PAYING_AGES
from kpension.population.figures import joined
from kpension.population.korea.axes import (
    YEARS,
    by_cohort,
    for_each_block,
)
from kpension.population.korea.basis import Basis
from kpension.population.korea.draws import Ranks, Scores, even_ranks, normal, rank_of, score_paths
from kpension.population.korea.mean_incomes import mean_incomes
from kpension.population.korea.places import Membership
from kpension.population.korea.top_ups import TopUps
from kpension.population.residents import KOREA_BASE
from kpension.scenario.bases import load_base

_SCALING_ROUNDS = 4
# These two only say who is alike, for spreading the draws evenly.
_MONTHS_IN_A_BAND = 60
_USUAL_SPREAD = 0.65


def incomes(basis: Basis, record: TopUps, ranks: Ranks) -> Floats:
    """Cohort by sex by age by person, and zero for those who declare none.

    It is lognormal within each cohort, sex, age and type. Someone who buys back months without
    being a member declares a voluntary member's income in that year.
    """
    means = mean_incomes(basis)
    scores = _scores(basis, record, ranks, means)
    cells = {kind: _Cells.of(of_kind, _spread(basis, kind)) for kind, of_kind in means.items()}
    income = np.zeros(scores.shape)

    def fill(block: slice) -> None:
        member_type = record.membership.member_type[block]
        is_buying = PAYING_AGES[:, None] == record.buyback_age[block, :, None]
        declares_none = (member_type == MemberType.NONE) | (member_type == MemberType.EXEMPT)
        earns_as = np.where(is_buying & declares_none, np.int8(MemberType.VOLUNTARY), member_type)
        for kind, of_kind in cells.items():
            is_member = earns_as == kind
            income[block][is_member] = of_kind.incomes(block, is_member, scores[block][is_member])

    for_each_block(fill)
    return income


@dataclass(frozen=True)
class _Cells:
    """One type of member's figures, each cohort by sex by age. `mean` is within the limits."""

    mean: Floats
    spread: Floats
    floor: Floats
    ceiling: Floats

    @classmethod
    def of(cls, mean: Floats, spread: Floats) -> Self:
        """From figures by year, sex and age."""
        scenario = load_base(KOREA_BASE)
        every_cell = np.ones(mean.shape)
        floor = scenario.income_limit("income_floor", YEARS)[:, None, None] * every_cell
        ceiling = scenario.income_limit("income_ceiling", YEARS)[:, None, None] * every_cell
        return cls(by_cohort(mean), by_cohort(spread), by_cohort(floor), by_cohort(ceiling))

    def incomes(self, block: slice, is_member: Booleans, scores: Scores) -> Floats:
        """Of each cell's members in turn. Newton's method scales them to the cell's mean."""
        members = np.count_nonzero(is_member, axis=-1)
        has_members = members > 0
        sizes = members[has_members]
        if not len(sizes):
            return np.empty(0)
        starts = np.cumsum(sizes) - sizes

        def each(by_cell: Floats) -> Floats:
            return np.repeat(by_cell[block][has_members], sizes)

        floor, ceiling = each(self.floor), each(self.ceiling)
        wanted = self.mean[block][has_members] * sizes
        income = np.exp(each(self.spread) * scores)
        income *= np.repeat(wanted / np.add.reduceat(income, starts), sizes)
        for _ in range(_SCALING_ROUNDS):
            limited = standard_income(income, floor=floor, ceiling=ceiling)
            missing = wanted - np.add.reduceat(limited, starts)
            movable = np.add.reduceat(income * (limited == income), starts)
            income *= np.repeat(1 + missing / np.maximum(movable, wanted / 4), sizes)
        return np.asarray(income)


def _spread(basis: Basis, kind: MemberType) -> Floats:
    """The standard deviation of log income, year by sex by age."""
    spread = np.full((len(YEARS), 2, len(PAYING_AGES)), basis.incomes.spread.others)
    if kind == MemberType.WORKPLACE:
        by_year = joined(basis.behaviour.income_spread, YEARS)
        by_age = joined(basis.incomes.spread.workplace_by_age, PAYING_AGES)
        spread[:] = by_year[:, None, None] * by_age
    return spread


def _scores(basis: Basis, record: TopUps, ranks: Ranks, means: dict[MemberType, Floats]) -> Scores:
    """Where each stands among the others of their cell. It goes with their attachment to work."""
    link = basis.behaviour.income_and_attachment
    from_attachment = link * normal(ranks.job)
    prospects = _log_mean_of_cells(record.membership, means) + _USUAL_SPREAD * from_attachment
    own_rank = _even_among_the_alike(basis, record.service_months, rank_of(prospects))
    return score_paths(
        basis.random,
        from_attachment + np.sqrt(1 - link**2) * normal(own_rank),
        record.membership.months,
        lasting=basis.behaviour.lasting_income,
        carried_on=joined(basis.behaviour.income_carried_on, PAYING_AGES),
    )


def _log_mean_of_cells(membership: Membership, means: dict[MemberType, Floats]) -> Floats:
    """Of the lifetime income that each would have, on the mean of every cell they paid in."""
    earnings = np.full(membership.months[:, :, 0].shape, 1e-9)
    for kind, of_kind in means.items():
        months = (membership.months * (membership.member_type == kind)).astype(np.float32)
        earnings += np.einsum("csap,csa->csp", months, by_cohort(of_kind).astype(np.float32))
    months_paid = membership.months.sum(axis=2, dtype=np.int16)
    return np.asarray(np.log(earnings / np.maximum(months_paid, 1)))


def _even_among_the_alike(basis: Basis, service_months: Integers, prospects: Floats) -> Floats:
    """Ranks that are evenly spread among people with about the same service and prospects.

    That keeps the years of service in each income quintile from depending much on the seed.
    """
    band = service_months // _MONTHS_IN_A_BAND
    # Up one band and down the next, so that neighbours in the order are alike in both.
    order = band + np.where(band % 2, prospects, 1 - prospects)
    [ranks] = even_ranks(basis.random, order, 1)
    return ranks
