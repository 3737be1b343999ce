"""Everyone's own pension under one scenario, so that their spouses can look it up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.cohort import credits_of
from kpension.benefits.whole.basis import FIRST_COHORT, Basis
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.batching import Batching
from kpension.benefits.whole.pensions import Pensioners, Pensions, pensioners_of, pensions_of
from kpension.law.national.credits import Credits
from kpension.panel.careers import Careers
from kpension.panel.details import DetailedCareers
from kpension.panel.people import Index

_NOBODY = -1


@dataclass(frozen=True)
class Spouses:
    """One for each of some people. Where the `chance` of having one is 0, the rest is idle."""

    chance: Floats
    people: Pensioners
    are_assumed: bool = False


@dataclass(frozen=True)
class Census:
    """Everyone is in order of birth year."""

    ids: pa.Array
    people: Pensioners
    pensions: Pensions
    partner_ids: pa.Array

    @classmethod
    def of(
        cls, careers: Careers, basis: Basis, last_cohort: int, earlier: "Census | None" = None
    ) -> "Census":
        """Of detailed careers, born up to `last_cohort`. `earlier` has the first ones."""

        def counted(batch: Batch) -> Census:
            assert isinstance(batch.careers, DetailedCareers)
            credits = each_ones(credits_of(basis.alone, batch), len(batch.quintile))
            pensions = pensions_of(basis, batch, credits)
            people = pensioners_of(basis, batch, pensions, credits)
            return cls(batch.careers.ids, people, pensions, batch.careers.partner_ids)

        pieces = [earlier] if earlier else []
        first = int(earlier.people.birth_year[-1]) + 1 if earlier else FIRST_COHORT
        batching = Batching.of(careers, basis.scenario)
        for part in careers.parts:
            pieces += batching.each(counted, part, batching.spans(first, last_cohort))
        return cls._in_order(pieces)

    @classmethod
    def _in_order(cls, pieces: list["Census"]) -> "Census":
        ids = pa.concat_arrays(piece.ids for piece in pieces)
        people = Pensioners.joined([piece.people for piece in pieces])
        pensions = Pensions.joined([piece.pensions for piece in pieces])
        partner_ids = pa.concat_arrays(piece.partner_ids for piece in pieces)
        if (np.diff(people.birth_year) >= 0).all():
            return cls(ids, people, pensions, partner_ids)
        order = np.argsort(people.birth_year, kind="stable")
        return cls(
            ids.take(order), people.take(order), pensions.take(order), partner_ids.take(order)
        )

    @cached_property
    def partner(self) -> Integers:
        """The row of each one's partner."""
        return _rows_among(self.ids, self.partner_ids)

    def born_in(self, first: int, last: int) -> slice:
        """The rows of those born in these years, or between them."""
        return slice(*np.searchsorted(self.people.birth_year, [first, last + 1]))

    def rows_of(self, batch: Batch) -> Index:
        """Of some people who are in the census."""
        born = self.born_in(batch.birth_year[0], batch.birth_year[-1])
        if batch.careers.ids.equals(self.ids[born]):
            return born
        return np.asarray(born.start + _rows_among(self.ids[born], batch.careers.ids))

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
    if pa.types.is_int64(ids.type) and len(ids) and (np.diff(ids.to_numpy()) == 1).all():
        # The built-in people's run on without a gap.
        first_id = ids[0].as_py()
        rows = wanted.fill_null(first_id - 1).to_numpy() - first_id
        return np.where((rows >= 0) & (rows < len(ids)), rows, _NOBODY)
    return np.asarray(pc.index_in(wanted, ids).fill_null(_NOBODY).to_numpy(), np.int64)
