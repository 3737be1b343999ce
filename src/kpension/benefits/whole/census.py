"""Everyone's own pension under one scenario, so that their spouses can look it up."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.cohort import Cohort, credits_of
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.late_years import with_late_years
from kpension.benefits.whole.basis import FIRST_COHORT, Basis
from kpension.benefits.whole.pensions import Pensioners, Pensions, pensioners_of, pensions_of
from kpension.law.national.credits import Credits
from kpension.panel.careers import Careers
from kpension.panel.details import DetailedCareers
from kpension.panel.people import Index

_NOBODY = -1


@dataclass(frozen=True)
class Spouses:
    """One for each person of a cohort. Where the `chance` of having one is 0, the rest is idle."""

    chance: Floats
    people: Pensioners
    are_assumed: bool = False


@dataclass(frozen=True)
class Census:
    """Everyone is in order of birth year, and `partner` has each one's partner's row."""

    ids: pa.Array
    people: Pensioners
    pensions: Pensions
    partner_ids: pa.Array
    partner: Integers

    @classmethod
    def of(cls, careers: Careers, basis: Basis, earlier: Self | None = None) -> Self:
        """Of detailed careers, for every birth year of the basis. `earlier` has the first ones."""

        def counted(cohort: Cohort) -> tuple[pa.Array, Pensioners, Pensions, pa.Array]:
            cohort = with_late_years(basis.scenario, cohort)
            assert isinstance(cohort.careers, DetailedCareers)
            credits = each_ones(credits_of(basis.alone, cohort), len(cohort.quintile))
            pensions = pensions_of(basis, cohort, credits)
            people = pensioners_of(basis, cohort, pensions, credits)
            return cohort.careers.ids, people, pensions, cohort.careers.partner_ids

        pieces, first = [], FIRST_COHORT
        if earlier:
            pieces.append((earlier.ids, earlier.people, earlier.pensions, earlier.partner_ids))
            first = earlier.people.birth_year[-1] + 1
        cohorts = Cohorts.of(careers)
        # The steps are so small that two threads would take longer than one.
        for part in careers.parts:
            pieces += map(counted, cohorts.within(part, range(first, basis.cohorts[-1] + 1)))

        pieces.sort(key=lambda piece: piece[1].birth_year[0])
        all_ids, people, pensions, all_partner_ids = zip(*pieces, strict=True)
        ids, partner_ids = pa.concat_arrays(all_ids), pa.concat_arrays(all_partner_ids)
        partner = _rows_among(ids, partner_ids)
        return cls(ids, Pensioners.joined(people), Pensions.joined(pensions), partner_ids, partner)

    def born_in(self, birth_year: int) -> slice:
        """Their rows."""
        return slice(*np.searchsorted(self.people.birth_year, [birth_year, birth_year + 1]))

    def rows_of(self, cohort: Cohort) -> Index:
        """Of some people who are in the census."""
        born = self.born_in(cohort.birth_year)
        if cohort.careers.ids.equals(self.ids[born]):
            return born
        return np.asarray(born.start + _rows_among(self.ids[born], cohort.careers.ids))

    def spouses_at(self, rows: Index) -> Spouses:
        """Of the people in these rows. Someone without a partner stands in for their own."""
        own_rows = np.arange(rows.start, rows.stop) if isinstance(rows, slice) else rows
        has_partner = self.has_partner(rows)
        partners = self.people.take(np.where(has_partner, self.partner[rows], own_rows))
        return Spouses(has_partner.astype(float), partners)

    def has_partner(self, rows: Index) -> Booleans:
        """For each of these rows."""
        return np.asarray(self.partner[rows] != _NOBODY)


def each_ones(credits: Credits, people: int) -> Credits:
    """From one scenario's credits, to one value a person."""
    return Credits(*(np.broadcast_to(years, (1, people))[0] for years in vars(credits).values()))


def _rows_among(ids: pa.Array, wanted: pa.Array) -> Integers:
    """The place in `ids` of each that is `wanted`, or -1."""
    return np.asarray(pc.index_in(wanted, ids).fill_null(_NOBODY).to_numpy(), np.int64)
