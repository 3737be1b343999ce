"""An amount for each year and person, kept as a sum of products.

Most amounts are a chance, times an index for each year, times a size for each person. Multiplying
those out is most of the work, and neither a present value nor the fund's total needs it. So

    Flow.of(drawing, rows) * index * size

only notes its three factors. It adds, subtracts and multiplies as the array that it stands for.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.people import without_a_copy

_EVERY_ROW = range(10_000)


@dataclass(frozen=True, eq=False)
class Table:
    """Year by person, from this row of a course on."""

    values: np.ndarray
    first_row: int


class Term(NamedTuple):
    """The product of all its factors over some `rows` of a course, and zero in the others."""

    rows: range
    tables: tuple[Table, ...] = ()
    # For all the course's years.
    by_year: Floats | float = 1.0
    by_person: Floats | None = None

    def in_years(self, rows: slice | Integers) -> Floats:
        """Its `by_year` in these rows, or one value for all of them."""
        if isinstance(self.by_year, np.ndarray):
            return self.by_year[rows]
        return np.array([self.by_year])


@dataclass(frozen=True, eq=False)
class Flow:
    """The sum of its terms."""

    terms: tuple[Term, ...] = ()

    @classmethod
    def of(cls, values: Floats | Booleans, rows: slice = slice(None)) -> "Flow":
        """From an array of year by person that starts with the first of these rows."""
        first_row = rows.start or 0
        term = Term(range(first_row, first_row + len(values)), (Table(values, first_row),))
        return cls((term,) if len(values) else ())

    @classmethod
    def staying(cls, values: Floats, years: int) -> "Flow":
        """These values from the first row on, and then the last of them, for `years` in all."""
        later = range(len(values), years)
        return cls.of(values) + cls((Term(later, by_person=values[-1]),) if later else ())

    def __add__(self, other: "Flow") -> "Flow":
        return Flow(self.terms + other.terms)

    def __sub__(self, other: "Flow") -> "Flow":
        return self + other * -1.0

    def __mul__(self, factor: "Flow | Floats | Booleans | float") -> "Flow":
        """By a flow, a number, a column of all the course's years, or one value a person."""
        if isinstance(factor, Flow):
            products = (_times(own, other) for own in self.terms for other in factor.terms)
            return Flow(tuple(term for term in products if term.rows))
        if isinstance(factor, np.ndarray) and factor.ndim == 1:
            other = Term(_EVERY_ROW, by_person=np.asarray(factor, float))
        elif isinstance(factor, np.ndarray):
            other = Term(_EVERY_ROW, by_year=factor.squeeze(axis=1).astype(float))
        else:
            other = Term(_EVERY_ROW, by_year=factor)
        return Flow(tuple(_times(own, other) for own in self.terms))

    def in_rows(self, rows: Integers, people: int) -> Floats:
        """Multiplied out, as year by person. The rows rise, and any outside the course are zero."""
        amounts = np.zeros((len(rows), people))
        for term in self.terms:
            places = np.flatnonzero((rows >= term.rows.start) & (rows < term.rows.stop))
            by_year = term.in_years(rows[places])[:, None]
            product = np.empty((len(places), people))
            np.multiply(by_year, 1.0 if term.by_person is None else term.by_person, out=product)
            for table in term.tables:
                product *= table.values[without_a_copy(rows[places] - table.first_row)]
            amounts[without_a_copy(places)] += product
        return amounts


NOTHING = Flow()


@dataclass(frozen=True)
class Alike:
    """Terms of several flows that have the same tables, which then are multiplied only once."""

    rows: slice
    # Over those rows. There is at least one.
    tables: list[Floats]
    # Each with the place of its flow.
    terms: list[tuple[int, Term]]

    @classmethod
    def among(cls, flows: Sequence[Flow]) -> Iterator["Alike"]:
        """In the order in which they first appear. Every term needs a table."""
        terms = defaultdict(list)
        for place, flow in enumerate(flows):
            for term in flow.terms:
                terms[term.rows, term.tables].append((place, term))
        for (rows, tables), alike in terms.items():
            values = [each.values[rows.start - each.first_row :][: len(rows)] for each in tables]
            yield cls(slice(rows.start, rows.stop), values, alike)

    def as_two_factors(self) -> Iterator[tuple[int, Term, Floats, Floats]]:
        """Each term, less its `by_year`. A sum can multiply the last two factors as it goes."""
        *others, last = self.tables
        product = None if others else last
        of_others = reduce(np.multiply, others) if others else np.ones(last.shape[1])
        for place, term in self.terms:
            if term.by_person is None:
                yield place, term, last, of_others
                continue
            if product is None:
                product = of_others * last
            yield place, term, product, term.by_person


def over_the_years(flows: Sequence[Flow], weights: Floats, people: int) -> Floats:
    """Flow by person: the sum of each year's amount times its weight."""
    sums = np.zeros((len(flows), people))
    for alike in Alike.among(flows):
        product = reduce(np.multiply, alike.tables)
        for place, term in alike.terms:
            of_term = np.einsum("yp,y->p", product, (term.by_year * weights)[alike.rows])
            sums[place] += of_term if term.by_person is None else of_term * term.by_person
    return sums


def _times(term: Term, other: Term) -> Term:
    rows = range(max(term.rows.start, other.rows.start), min(term.rows.stop, other.rows.stop))
    by_person = term.by_person if other.by_person is None else other.by_person
    if term.by_person is not None and other.by_person is not None:
        by_person = term.by_person * other.by_person
    return Term(rows, term.tables + other.tables, term.by_year * other.by_year, by_person)
