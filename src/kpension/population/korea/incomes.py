"""Each member's income at each age, before the floor and the ceiling, over the A value."""

from functools import cache

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national.contributions import standard_income
from kpension.panel.details import MemberType
from kpension.panel.people import PAYING_AGES
from kpension.population.ages import MEN, WOMEN
from kpension.population.figures import joined
from kpension.population.korea.axes import (
    YEARS,
    by_cohort,
    residents_of_age,
    through_the_years,
    with_mean_of_one,
)
from kpension.population.korea.draws import Ranks, even_ranks, normal, rank_of, score_paths
from kpension.population.korea.inputs import INCOMES, MEMBERS, Behaviour
from kpension.population.korea.member_shares import member_shares
from kpension.population.korea.top_ups import TopUps
from kpension.population.official import official_projection
from kpension.population.residents import KOREA_BASE
from kpension.scenario.bases import load_base

_SCALING_ROUNDS = 4
_MONTHS_IN_A_BAND = 60


def incomes(
    random: np.random.Generator, record: TopUps, ranks: Ranks, behaviour: Behaviour
) -> Floats:
    """Cohort by sex by age by person, and zero for those who declare none.

    It is lognormal within each cohort, sex, age and type. Someone who buys back months without
    being a member declares a voluntary member's income in that year.
    """
    member_type = record.membership.member_type
    is_buying = PAYING_AGES[:, None] == record.buyback_age[:, :, None]
    has_no_income = (member_type == MemberType.NONE) | (member_type == MemberType.EXEMPT)
    earns_as = np.where(is_buying & has_no_income, np.int8(MemberType.VOLUNTARY), member_type)

    link = behaviour.income_and_attachment
    own_rank = _own_ranks(random, record, behaviour.income_spread * link * normal(ranks.job))
    scores = score_paths(
        random,
        link * normal(ranks.job) + np.sqrt(1 - link**2) * normal(own_rank),
        record.membership.months,
        lasting=behaviour.lasting_income,
        carried_on=joined(behaviour.income_carried_on, PAYING_AGES),
    )
    workplace_spread = behaviour.income_spread * joined(
        INCOMES.spread.workplace_by_age, PAYING_AGES
    )

    income = np.zeros(scores.size)
    for kind, means in _mean_incomes().items():
        members = np.flatnonzero(earns_as == kind)
        cell = members // scores.shape[-1]
        spread = INCOMES.spread.others
        if kind == MemberType.WORKPLACE:
            spread = workplace_spread[cell % len(PAYING_AGES)]
        income[members] = _with_means(
            np.exp(spread * scores.take(members), dtype=float), cell, means
        )
    return income.reshape(scores.shape)


def _own_ranks(random: np.random.Generator, record: TopUps, from_attachment: Floats) -> Floats:
    """Evenly spread among people with about the same service and the same prospects.

    That keeps the years of service in each income quintile from depending much on the seed.
    """
    membership = record.membership
    earnings = np.full(from_attachment.shape, 1e-9)
    for kind, means in _mean_incomes().items():
        months = membership.months * (membership.member_type == kind)
        earnings += np.einsum("csap,csa->csp", months, by_cohort(means))
    months_paid = np.maximum(membership.months.sum(axis=2), 1)
    prospects = rank_of(np.log(earnings / months_paid) + from_attachment)
    band = record.service_months // _MONTHS_IN_A_BAND
    # Up one band and down the next, so that neighbours in the order are alike in both.
    order = band + np.where(band % 2, prospects, 1 - prospects)
    [own_rank] = even_ranks(random, order, 1)
    return own_rank


def _with_means(unscaled: Floats, cell: Integers, means: Floats) -> Floats:
    """Scaled so that each cell has its mean within the limits, by Newton's method.

    `cell` rises, and counts along cohort by sex by age. `means` are year by sex by age.
    """
    starts = np.flatnonzero(np.diff(cell, prepend=-1))
    sizes = np.diff(starts, append=len(cell))

    def of_cells(by_year: Floats) -> Floats:
        return np.asarray(by_cohort(np.broadcast_to(by_year, means.shape)).take(cell[starts]))

    scenario = load_base(KOREA_BASE)
    floor, ceiling = (
        np.repeat(of_cells(scenario.income_limit(rule, YEARS)[:, None, None]), sizes)
        for rule in ("income_floor", "income_ceiling")
    )
    wanted = of_cells(means) * sizes
    income = unscaled * np.repeat(wanted / np.add.reduceat(unscaled, starts), sizes)
    for _ in range(_SCALING_ROUNDS):
        limited = standard_income(income, floor=floor, ceiling=ceiling)
        missing = wanted - np.add.reduceat(limited, starts)
        movable = np.add.reduceat(income * (limited == income), starts)
        income *= np.repeat(1 + missing / np.maximum(movable, wanted / 4), sizes)
    return np.asarray(income)


@cache
def _mean_incomes() -> dict[MemberType, Floats]:
    """Within the limits, year by sex by age. The mean of all members is the A value."""
    shares = member_shares()
    heads = {
        "workplace": shares.workplace * residents_of_age(),
        "regional": shares.regional * residents_of_age(),
    }
    members = {kind: by_age.sum(axis=-1) for kind, by_age in heads.items()}
    ratios = _over_workplace_men(members)

    all_members = sum(by_sex.sum(axis=1) for by_sex in members.values())
    all_income = sum((by_sex * ratios[kind]).sum(axis=1) for kind, by_sex in members.items())
    workplace_men = np.asarray(all_members / all_income)

    by_age = {
        kind: with_mean_of_one(through_the_years(INCOMES.by_age[kind]), heads[kind], (2,))
        for kind in heads
    }
    by_age["voluntary"] = np.ones(len(PAYING_AGES))
    return {
        MemberType[kind.upper()]: (workplace_men[:, None] * ratios[kind])[..., None] * by_age[kind]
        for kind in ratios
    }


def _over_workplace_men(members: dict[str, Floats]) -> dict[str, Floats]:
    """Each type's mean income over that of men in workplaces, year by sex."""
    men = INCOMES.mean["workplace"].male
    points = {
        kind: [
            {year: won / men[year] for year, won in by_year.steps} for by_year in means.schedules
        ]
        for kind, means in INCOMES.mean.items()
    }
    points["workplace"][WOMEN] |= INCOMES.women_over_men
    ratios = {
        kind: np.stack([joined(by_sex[MEN], YEARS), joined(by_sex[WOMEN], YEARS)], axis=1)
        for kind, by_sex in points.items()
    }

    def mean_of(kind: str) -> Floats:
        weight = members[kind] + 1e-9
        return np.asarray((weight * ratios[kind]).sum(axis=1) / weight.sum(axis=1))

    assumed = joined(official_projection(MEMBERS.valuation).paths.regional_income, YEARS)
    to_valuation = assumed * mean_of("workplace") / mean_of("regional")
    share_of_the_way = joined({max(men): 0, MEMBERS.joins_valuation: 1}, YEARS)
    ratios["regional"] *= (to_valuation**share_of_the_way)[:, None]
    return ratios
