"""How many of each sex and age are members of each type, in each year."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.panel.people import PAYING_AGES
from kpension.population.ages import yearly_total
from kpension.population.figures import joined
from kpension.population.korea.axes import (
    IS_COMPULSORY,
    YEARS,
    all_residents,
    residents_of_age,
    through_the_years,
)
from kpension.population.korea.inputs import Members, Patterns
from kpension.population.labour_force import participation
from kpension.population.official import official_projection

_UNDER_60 = ("workplace", "regional", "voluntary", "exempt")
_SCALING_ROUNDS = 100


@dataclass(frozen=True)
class MemberShares:
    """Of the residents, year by sex by age. `regional` are those who declare an income."""

    workplace: Floats
    regional: Floats
    voluntary: Floats
    exempt: Floats
    # People who go on paying from 60, year by sex.
    continued_people: Floats


def member_shares(members: Members) -> MemberShares:
    """The published totals up to 2025, and the valuation's assumptions after that."""
    totals = _totals(members)
    by_sex = {}
    for kind, people in totals.items():
        women = joined(members.share_of_women[kind], YEARS)
        by_sex[kind] = people[:, None] * np.stack([1 - women, women], axis=1)
    return MemberShares(
        **_spread_over_ages(by_sex, members.by_age), continued_people=by_sex["continued"]
    )


def _totals(members: Members) -> dict[str, Floats]:
    """People of each type, by year. The last published year's gap to the valuation fades."""
    published = {kind: 1000 * joined(points, YEARS) for kind, points in members.thousands.items()}
    everyone = published.pop("all")
    others = sum(people for kind, people in published.items() if kind != "workplace")
    is_the_rest = min(members.thousands["all"]) <= YEARS
    published["workplace"] = np.where(is_the_rest, everyone - others, published["workplace"])

    last_year = max(members.thousands["all"])
    is_last_year = last_year == YEARS
    fading = joined({last_year: 1, members.joins_valuation: 0}, YEARS)
    totals = {}
    for kind, projected in _projected_totals(members.valuation).items():
        gap = published[kind][is_last_year] / projected[is_last_year]
        # The valuation has no voluntary members, so their share of the population stays.
        kept = 1 if kind in ("voluntary", "continued") else fading
        totals[kind] = np.where(last_year < YEARS, projected * gap**kept, published[kind])
    return totals


def _projected_totals(valuation: str) -> dict[str, Floats]:
    """compulsory members = labour force at the compulsory ages * coverage"""
    paths = official_projection(valuation).paths
    active = participation(paths.participation, YEARS, all_residents())[..., PAYING_AGES]
    labour_force = yearly_total(active * residents_of_age() * IS_COMPULSORY)
    compulsory = labour_force * joined(paths.coverage, YEARS)
    regional = compulsory * joined(paths.regional, YEARS)
    exempt = regional * joined(paths.exempt, YEARS)
    return {
        "workplace": compulsory - regional,
        "regional": regional - exempt,
        "exempt": exempt,
        "voluntary": compulsory,
        "continued": yearly_total(residents_of_age() * ~IS_COMPULSORY),
    }


def _spread_over_ages(totals: dict[str, Floats], by_age: dict[str, Patterns]) -> dict[str, Floats]:
    """Each type's shape by age, scaled to its total for each year and sex.

    Those who are not members take part in the scaling, so that no shares add up to more than one.
    """
    shapes = np.array([through_the_years(by_age[kind]) for kind in _UNDER_60])
    shapes *= IS_COMPULSORY
    wanted = np.array([totals[kind] for kind in _UNDER_60])[..., None]
    shapes *= wanted > 0
    outside = np.maximum(1 - shapes.sum(axis=0), 0.05)
    people = residents_of_age()
    for _ in range(_SCALING_ROUNDS):
        shares = shapes / (outside + shapes.sum(axis=0))
        members = (shares * people).sum(axis=-1, keepdims=True)
        shapes *= np.divide(wanted, members, out=np.ones_like(members), where=members > 0)
    return dict(zip(_UNDER_60, shares, strict=True))
