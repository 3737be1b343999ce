"""The mean income of each type of member, by year, sex and age, over the A value."""

import numpy as np

from kpension.arrays import Floats
from kpension.panel.details import MemberType
from kpension.panel.people import PAYING_AGES
from kpension.population.ages import MEN, WOMEN
from kpension.population.figures import joined
from kpension.population.korea.axes import (
    YEARS,
    residents_of_age,
    through_the_years,
    with_mean_of_one,
)
from kpension.population.korea.basis import Basis
from kpension.population.official import official_projection


def mean_incomes(basis: Basis) -> dict[MemberType, Floats]:
    """Within the limits, year by sex by age. The mean of all members is the A value."""
    shares = basis.shares
    heads = {
        "workplace": shares.workplace * residents_of_age(),
        "regional": shares.regional * residents_of_age(),
    }
    members = {kind: by_age.sum(axis=-1) for kind, by_age in heads.items()}
    ratios = _over_workplace_men(basis, members)

    all_members = sum(by_sex.sum(axis=1) for by_sex in members.values())
    all_income = sum((by_sex * ratios[kind]).sum(axis=1) for kind, by_sex in members.items())
    workplace_men = np.asarray(all_members / all_income)

    by_age = {
        kind: with_mean_of_one(through_the_years(basis.incomes.by_age[kind]), heads[kind], (2,))
        for kind in heads
    }
    by_age["voluntary"] = np.ones(len(PAYING_AGES))
    return {
        MemberType[kind.upper()]: (workplace_men[:, None] * ratios[kind])[..., None] * by_age[kind]
        for kind in ratios
    }


def _over_workplace_men(basis: Basis, members: dict[str, Floats]) -> dict[str, Floats]:
    """Each type's mean income over that of men in workplaces, year by sex."""
    men = basis.incomes.mean["workplace"].male
    points = {
        kind: [
            {year: won / men[year] for year, won in by_year.steps} for by_year in means.schedules
        ]
        for kind, means in basis.incomes.mean.items()
    }
    points["workplace"][WOMEN] |= basis.incomes.women_over_men
    ratios = {
        kind: np.stack([joined(by_sex[MEN], YEARS), joined(by_sex[WOMEN], YEARS)], axis=1)
        for kind, by_sex in points.items()
    }

    def mean_of(kind: str) -> Floats:
        weight = members[kind] + 1e-9
        return np.asarray((weight * ratios[kind]).sum(axis=1) / weight.sum(axis=1))

    assumed = joined(official_projection(basis.members.valuation).paths.regional_income, YEARS)
    to_valuation = assumed * mean_of("workplace") / mean_of("regional")
    share_of_the_way = joined({max(men): 0, basis.members.joins_valuation: 1}, YEARS)
    ratios["regional"] *= (to_valuation**share_of_the_way)[:, None]
    return ratios
