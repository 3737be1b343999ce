"""Each member's income at each age, before the floor and the ceiling, over the A value."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.law.national.contributions import standard_income
from kpension.panel.details import NEVER, MemberType, SmallIntegers
from kpension.panel.people import PAYING_AGES
from kpension.population.figures import joined
from kpension.population.korea.axes import YEARS, by_cohort, for_each_block
from kpension.population.korea.basis import Basis
from kpension.population.korea.draws import Ranks, Scores, even_ranks, normal, score_paths
from kpension.population.korea.luck import Prospects, dealt_luck
from kpension.population.korea.mean_incomes import mean_incomes
from kpension.population.korea.top_ups import TopUps
from kpension.population.residents import KOREA_BASE
from kpension.scenario.bases import load_base

_SCALING_ROUNDS = 4


def incomes(basis: Basis, record: TopUps, ranks: Ranks) -> Floats:
    """Cohort by sex by age by person, and zero for those who declare none.

    It is lognormal within each cohort, sex, age and type. Where someone stands in their cell goes
    with their attachment to work, and the rest is their own luck. A trial with any luck shows
    everyone's prospects, so that the luck can then be dealt evenly over those.
    """
    means = mean_incomes(basis)
    cells = {kind: _Cells.of(of_kind, _spread(basis, kind)) for kind, of_kind in means.items()}
    earns_as = _earning_types(record)

    link = basis.behaviour.income_and_attachment
    luck_part = np.sqrt(1 - link**2)
    trial_luck = normal(*even_ranks(basis.random, record.service_months, 1))
    trial = score_paths(
        basis.random,
        link * normal(ranks.job) + luck_part * trial_luck,
        record.membership.months,
        lasting=basis.behaviour.lasting_income,
        carried_on=joined(basis.behaviour.income_carried_on, PAYING_AGES),
    )
    trial_income = _incomes_at(trial.scores, earns_as, cells)
    months = _months_that_count(record)
    months_paid = months.sum(axis=2)
    earnings = trial_income * months
    lifetime_income = earnings.sum(axis=2) / np.maximum(months_paid, 1)
    worth_of_luck = luck_part * trial.spread[..., None] * _mean_spread(earnings, earns_as, cells)
    prospects = Prospects(
        ever_pays=months_paid > 0,
        without_luck=np.log(lifetime_income + 1e-9) - worth_of_luck * trial_luck,
        worth_of_luck=worth_of_luck,
    )
    luck = dealt_luck(basis, record.service_months, prospects)
    return _incomes_at(trial.moved(luck_part * (luck - trial_luck)), earns_as, cells)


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


def _earning_types(record: TopUps) -> SmallIntegers:
    """Someone who buys back months without being a member declares a voluntary member's income."""
    member_type = record.membership.member_type
    is_buying = PAYING_AGES[:, None] == record.buyback_age[:, :, None]
    declares_none = (member_type == MemberType.NONE) | (member_type == MemberType.EXEMPT)
    return np.where(is_buying & declares_none, np.int8(MemberType.VOLUNTARY), member_type)


def _incomes_at(scores: Scores, earns_as: SmallIntegers, cells: dict[MemberType, _Cells]) -> Floats:
    income = np.zeros(scores.shape)

    def fill(block: slice) -> None:
        for kind, of_kind in cells.items():
            is_member = earns_as[block] == kind
            income[block][is_member] = of_kind.incomes(block, is_member, scores[block][is_member])

    for_each_block(fill)
    return income


def _mean_spread(
    earnings: Floats, earns_as: SmallIntegers, cells: dict[MemberType, _Cells]
) -> Floats:
    """Of the cells that each one's earnings come from."""
    weighted = [
        np.einsum("csap,csa->csp", earnings * (earns_as == kind), of_kind.spread)
        for kind, of_kind in cells.items()
    ]
    return np.asarray(np.sum(weighted, axis=0) / (earnings.sum(axis=2) + 1e-9))


def _months_that_count(record: TopUps) -> np.ndarray:
    """Towards lifetime income. Refunded ones do only for someone who has no others."""
    ages = PAYING_AGES[:, None].astype(np.int8)
    has_lost_them = (record.repayment_age == NEVER) & (record.service_months > 0)
    first_age = (record.refund_age * has_lost_them).astype(np.int8)
    paid = record.membership.months * (ages >= first_age[:, :, None])
    is_buying = ages == record.buyback_age[:, :, None].astype(np.int8)
    return np.asarray(paid + is_buying * record.bought_months[:, :, None].astype(np.int16))
