"""An amount for each year and person, kept as a sum of products.

Most amounts are a size for each person, times an index for each year, times a chance. Multiplying
those out is most of the work, and neither a present value nor the fund's total needs it. So

    Flow.of(drawing, rows) * index * size

only notes its three factors. It adds, subtracts and multiplies as the array that it stands for.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.people import without_a_copy


class Term(NamedTuple):
    """values * by_year * by_person over some `rows` of a course, and zero in the others."""

    rows: slice
    # Year by person. None stands for ones.
    values: Floats | Booleans | None
    by_year: Floats
    by_person: Floats | float = 1.0


@dataclass(frozen=True)
class Flow:
    """The sum of its terms."""

    terms: tuple[Term, ...]

    @classmethod
    def of(cls, values: Floats | Booleans, rows: slice = slice(None)) -> "Flow":
        """From an array of year by person that starts with the first of these rows."""
        start = rows.start or 0
        if not len(values):
            return cls(())
        return cls((Term(slice(start, start + len(values)), values, np.ones(len(values))),))

    @classmethod
    def staying(cls, values: Floats, years: int) -> "Flow":
        """These values from the first row on, and then the last of them, for `years` in all."""
        later = slice(len(values), years)
        if later.start >= later.stop:
            return cls.of(values)
        in_the_end = Term(later, None, np.ones(later.stop - later.start), values[-1])
        return cls((*cls.of(values).terms, in_the_end))

    def __add__(self, other: "Flow") -> "Flow":
        return Flow(self.terms + other.terms)

    def __sub__(self, other: "Flow") -> "Flow":
        return self + other * -1.0

    def __mul__(self, factor: "Chance | Floats | Booleans | float") -> "Flow":
        """By a chance, a number, a column of all the course's years, or one value a person."""
        if isinstance(factor, Chance):
            return factor.times(self)
        terms = []
        for rows, values, by_year, by_person in self.terms:
            if not isinstance(factor, np.ndarray):
                terms.append(Term(rows, values, by_year * factor, by_person))
            elif factor.ndim == 2:
                terms.append(Term(rows, values, by_year * factor[rows, 0], by_person))
            else:
                terms.append(Term(rows, values, by_year, np.asarray(by_person * factor)))
        return Flow(tuple(terms))

    def summed(self, by_year: Floats, people: int) -> Floats:
        """For each person, over the years. `by_year` weighs each of the course's."""
        sums = np.zeros(people)
        for term in self.terms:
            weights = term.by_year * by_year[term.rows]
            over_years = weights.sum() if term.values is None else _weighted(term.values, weights)
            sums += over_years * term.by_person
        return sums

    def in_rows(self, rows: Integers, people: int) -> Floats:
        """Multiplied out, as year by person. The rows rise, and any outside the course are zero."""
        amounts = np.zeros((len(rows), people))
        for term in self.terms:
            places = np.flatnonzero((rows >= term.rows.start) & (rows < term.rows.stop))
            own_rows = without_a_copy(rows[places] - term.rows.start)
            product = np.empty((len(places), people))
            np.multiply(term.by_year[own_rows, None], term.by_person, out=product)
            if term.values is not None:
                product *= term.values[own_rows]
            amounts[without_a_copy(places)] += product
        return amounts


@dataclass(frozen=True)
class Chance:
    """Year by person from the row `start` of a course, and zero in any other rows.

    Many terms have the same values, so it remembers what it has multiplied.
    """

    values: Floats | Booleans
    start: int = 0
    _products: dict[tuple[int, int, int], tuple[object, Floats | Booleans]] = field(
        default_factory=dict, init=False
    )

    @property
    def rows(self) -> slice:
        """Those in which it may be more than zero."""
        return slice(self.start, self.start + len(self.values))

    def flow(self) -> Flow:
        """The chance itself."""
        ones = Term(self.rows, None, np.ones(len(self.values)))
        return self.times(Flow((ones,)))

    def times(self, flow: Flow) -> Flow:
        """What `flow * chance` gives."""
        terms = []
        for term in flow.terms:
            if rows := _overlap(term.rows, self.rows):
                by_year = term.by_year[_within(term.rows, rows)]
                terms.append(Term(rows, self._product(term, rows), by_year, term.by_person))
        return Flow(tuple(terms))

    def _product(self, term: Term, rows: slice) -> Floats | Booleans:
        key = id(term.values), rows.start, rows.stop
        if key not in self._products:
            product = self.values[_within(self.rows, rows)]
            if term.values is not None:
                product = product * term.values[_within(term.rows, rows)]
            # The term's values are held, so that no other array can take over their id.
            self._products[key] = term.values, product
        return self._products[key][1]


def _weighted(values: Floats | Booleans, weights: Floats) -> Floats:
    return np.asarray(np.einsum("yp,y->p", values, weights))


def _overlap(some: slice, others: slice) -> slice | None:
    start, stop = max(some.start, others.start), min(some.stop, others.stop)
    return slice(start, stop) if start < stop else None


def _within(outer: slice, inner: slice) -> slice:
    """The inner rows, counted from the first of the outer."""
    return slice(inner.start - outer.start, inner.stop - outer.start)
