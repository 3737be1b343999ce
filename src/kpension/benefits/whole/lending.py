"""Assumed families, for careers that have none: those typical of Korea's built-in people.

A group is a birth year, a sex and an income quintile. Everyone in it gets the same family, so that
two people with one career get one result.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import credits_of
from kpension.benefits.whole.basis import Basis, curves_of
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.census import Census, Spouses, each_ones
from kpension.benefits.whole.pensions import Pensioners
from kpension.law.national.credits import Credits
from kpension.panel.ranking import QUINTILES
from kpension.scenario.members import ZERO
from kpension.scenario.own_mortality import SEXES


@dataclass(frozen=True)
class Families:
    """One for each sex and quintile of a birth year, men first."""

    spouses: Spouses
    credits: Credits


def typical_families(korea: Census, birth_year: int) -> Families:
    """A group's share who marry, its mean credits, and a typical spouse.

    A group that has nobody who pays takes everyone of its sex.
    """
    born = korea.born_in(birth_year, birth_year)
    rows = np.arange(born.start, born.stop)
    people = korea.people.take(born)
    groups = []
    for female in (False, True):
        for quintile in range(1, QUINTILES + 1):
            in_group = people.curve == curves_of(birth_year, female, quintile, True)
            groups.append(rows[in_group if in_group.any() else people.female == female])

    def means(values: Floats) -> Floats:
        return np.array([values[group].mean() for group in groups])

    spouses = Pensioners.joined([_typical_spouse(korea, group) for group in groups])
    return Families(
        Spouses(np.array([korea.has_partner(g).mean() for g in groups]), spouses, are_assumed=True),
        Credits(means(korea.people.child_years), means(korea.people.military_years)),
    )


def lent_spouses(families: Sequence[Families], batch: Batch) -> Spouses:
    """From those of each of its cohorts. Each stands for as many people as the member does."""
    group = _group(batch)
    people = Pensioners.joined([each.spouses.people for each in families]).take(group)
    chance = np.concatenate([each.spouses.chance for each in families])[group]
    return Spouses(chance, replace(people, weight=batch.careers.weight), are_assumed=True)


def lent_credits(basis: Basis, families: Sequence[Families], batch: Batch) -> Credits:
    """Children or military service that the careers give, or else the scenario, come first."""
    group = _group(batch)
    given = each_ones(credits_of(basis.alone, batch), len(group))

    def years(key: str, own: Floats | float, typical: list[Floats | float]) -> Floats | float:
        is_given = getattr(batch.careers, key) is not None or basis.scenario.setting(key) != ZERO
        return own if is_given else np.array(typical).ravel()[group]

    typical = [each.credits for each in families]
    return Credits(
        years("children", given.child_years, [each.child_years for each in typical]),
        years("military_months", given.military_years, [each.military_years for each in typical]),
    )


def _group(batch: Batch) -> Integers:
    cohort_and_sex = len(SEXES) * batch.place + batch.careers.female
    return np.asarray(QUINTILES * cohort_and_sex + batch.quintile - 1)


def _typical_spouse(korea: Census, group: Integers) -> Pensioners:
    """Of the median age and quintile, with the spouses' chance of a pension and its mean size."""
    married = group[korea.has_partner(group)]
    spouses = korea.spouses_at(married if len(married) else group).people
    birth_year = np.sort(spouses.birth_year)[[len(spouses) // 2]]
    quintile = np.sort(spouses.quintile)[[len(spouses) // 2]]
    pensioners = max(spouses.pension_chance.sum(), 1)

    def mean_size(sizes: Floats) -> Floats:
        return np.array([sizes.sum() / pensioners])

    claim_ages = spouses.first_payment_year - spouses.birth_year
    has_pension = spouses.pension_chance > 0
    claim_age = int(np.median(claim_ages[has_pension] if has_pension.any() else claim_ages))
    return replace(
        spouses.take(slice(0, 1)),
        birth_year=birth_year,
        quintile=quintile,
        curve=curves_of(birth_year, spouses.female[:1], quintile, True),
        pension_chance=np.array([spouses.pension_chance.mean()]),
        first_payment_year=birth_year + claim_age,
        size=mean_size(spouses.size),
        a_based_size=mean_size(spouses.a_based_size),
        survivor_size=mean_size(spouses.survivor_size),
    )
