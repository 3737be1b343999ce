"""The places of each cohort, sex and age: a type of membership and months paid, best first."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.panel.details import MemberType, SmallIntegers
from kpension.panel.people import PAYING_AGES
from kpension.population.ages import yearly_total
from kpension.population.figures import joined
from kpension.population.korea.axes import YEARS, by_cohort, residents_of_age
from kpension.population.korea.basis import Basis
from kpension.population.official import official_projection

_SCALING_ROUNDS = 10


@dataclass(frozen=True)
class Membership:
    """Cohort by sex by age by person."""

    member_type: SmallIntegers
    months: SmallIntegers


def places(basis: Basis, people: int) -> Membership:
    """In order: workplace, voluntary, regional and exempt members, and then the rest."""
    shares = basis.shares
    sizes = {
        MemberType.WORKPLACE: _headcount(shares.workplace, people),
        MemberType.VOLUNTARY: _headcount(shares.voluntary, people),
        MemberType.REGIONAL: _headcount(shares.regional, people),
        MemberType.EXEMPT: _headcount(shares.exempt, people),
    }
    ends = np.minimum(np.cumsum(list(sizes.values()), axis=0), people)
    in_turn = np.diff(np.moveaxis(ends, 0, -1), prepend=0, append=people)
    kinds = np.array([*sizes, MemberType.NONE], np.int8)
    members = dict(zip(kinds.tolist(), np.moveaxis(in_turn, -1, 0), strict=True))
    member_type = np.repeat(np.tile(kinds, in_turn.size // len(kinds)), in_turn.ravel())
    member_type = member_type.reshape(*in_turn.shape[:-1], people)

    collection = basis.members.collection
    covered = np.array([collection.regional_part_years.get(year, 1) for year in YEARS.tolist()])
    months = np.int8(12) * (member_type == MemberType.VOLUNTARY)
    months[member_type == MemberType.WORKPLACE] = _months_paid(
        members[MemberType.WORKPLACE], collection.workplace, collection.workplace_part_year
    )
    months[member_type == MemberType.REGIONAL] = _months_paid(
        members[MemberType.REGIONAL],
        by_cohort(_regional_collection(basis)),
        collection.regional_part_year,
        by_cohort(np.broadcast_to(covered[:, None, None], shares.regional.shape)),
    )
    return Membership(member_type, months)


def _regional_collection(basis: Basis) -> Floats:
    """The share of regional members' months that are paid, year by sex by age.

    The odds of paying rise with age, and are scaled to each year's overall share.
    """
    later = official_projection(basis.members.valuation).paths.collection
    earlier = {basis.members.collection.early_until: basis.behaviour.early_collection}
    overall = joined(earlier | later, YEARS)
    members = basis.shares.regional * residents_of_age() + 1e-9
    odds_by_age = np.exp(basis.behaviour.collection_with_age * PAYING_AGES / 20)
    odds = np.broadcast_to(odds_by_age, members.shape).copy()
    for _ in range(_SCALING_ROUNDS):
        paid = yearly_total(members * odds / (1 + odds)) / yearly_total(members)
        odds *= (overall / (1 - overall) * (1 - paid) / paid)[:, None, None]
    return np.asarray(odds / (1 + odds))


def _months_paid(
    members: Integers, collected: Floats | float, paying_in_part: float, covered: Floats | float = 1
) -> Floats:
    """For each cell's members in turn: the first pay all year, and the last not at all.

    A band between them pays for part of it, so that the share `collected` is paid in all. `covered`
    is the share of the year in which they could pay.
    """
    sizes = members.ravel()
    band = np.minimum(paying_in_part, 2 * (1 - collected)) * members
    first_unpaid_place = collected * members + band / 2

    def each(by_cell: np.ndarray | float) -> Floats:
        return np.repeat(np.broadcast_to(by_cell, members.shape), sizes)

    cell_starts = (np.cumsum(sizes) - sizes).reshape(members.shape)
    places_to_spare = each(cell_starts + first_unpaid_place) - np.arange(0.5, sizes.sum())
    share_of_year = np.clip(places_to_spare / each(band), 0, 1)
    return np.asarray(np.rint(each(12 * covered) * share_of_year))


def _headcount(share: Floats, people: int) -> Integers:
    """How many of a cell's people make up its share: cohort by sex by age.

    Each rounding makes up for those before it, so that a year's weighted total is right.
    """
    residents = residents_of_age().reshape(len(YEARS), -1)
    wanted = people * share.reshape(residents.shape)
    counts = np.zeros(residents.shape)
    owed = np.zeros(len(YEARS))
    for cell in np.flatnonzero(wanted.any(axis=0)):
        due = wanted[:, cell] + owed / residents[:, cell]
        counts[:, cell] = np.maximum(np.rint(due), 0)
        owed = (due - counts[:, cell]) * residents[:, cell]
    return by_cohort(counts.reshape(share.shape)).astype(np.int64)
