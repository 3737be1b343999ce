"""A batch's course through life, which every benefit is worked out from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.cohort import Cohort
from kpension.benefits.side_by_side import Reading
from kpension.benefits.whole.basis import Basis, in_years
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import has_reached, of_columns
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.marriages import Marriages
from kpension.benefits.whole.pensions import Pensioners, Pensions
from kpension.benefits.whole.society import Society
from kpension.law.statute import Steady
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE

_ALL = slice(None)
# A year that nobody reaches.
_NEVER = 9999


@dataclass(frozen=True)
class Course:
    """The arrays are year by person, from the batch's first year until the last spouse has died.

    Two stretches of the years are named, since most benefits fall within one.
    """

    society: Society
    batch: Batch
    pensions: Pensions
    people: Pensioners
    spouses: Spouses
    marriages: Marriages
    years: Integers
    # The rows up to the last in which anyone is a member; and from when the eldest is 60, or the
    # first claim, to the end of their own lives.
    as_member: slice
    as_pensioner: slice
    # The rows of `as_member` in a whole course. Some sums' last digits depend on their length.
    member_years: int
    # The chance of being alive, from the year before the first: year by curve. Each has a `curve`.
    survival: Floats
    curve: Integers

    @classmethod
    def of(cls, society: Society, batch: Batch, last_year: int = _NEVER) -> Self:
        """The years after `last_year` are left out, which changes no digit before it."""
        basis = society.basis
        family = society.family_of(batch)
        people, pensions, spouses = family.people, family.pensions, family.spouses
        youngest = max(batch.birth_year[-1], spouses.people.birth_year.max())

        first_year, last_paid_year = batch.years[[0, -1]].tolist()
        leaving_years = batch.birth_year + pensions.last_member_age
        last_member_year = max(int(leaving_years.max()), last_paid_year)
        first_pension_year = int(min(leaving_years.min(), batch.birth_year[0] + START_AGE))
        last_year = min(max(last_year, first_year), int(youngest) + LAST_AGE)
        last_own_year = int(batch.birth_year[-1]) + LAST_AGE
        years = np.arange(first_year, last_year + 1)

        curves = np.arange(people.curve.min(), people.curve.max() + 1)
        return cls(
            society=society,
            batch=batch,
            pensions=pensions,
            people=people,
            spouses=spouses,
            marriages=Marriages.of(basis, people, spouses, years),
            years=years,
            as_member=slice(0, min(last_member_year, last_year) + 1 - first_year),
            as_pensioner=slice(first_pension_year - first_year, last_own_year + 1 - first_year),
            member_years=last_member_year + 1 - first_year,
            survival=in_years(basis.alive, curves, np.arange(first_year - 1, last_year + 1)),
            curve=people.curve - curves[0],
        )

    @classmethod
    def of_cohort(cls, society: Society, cohort: Cohort, last_year: int = _NEVER) -> Self:
        """The same for some people of one birth year."""
        return cls.of(society, Batch.of(society.basis.scenario, [cohort]), last_year)

    @property
    def basis(self) -> Basis:
        return self.society.basis

    @property
    def own_life(self) -> slice:
        """The rows until the youngest of them has died."""
        return slice(0, self.as_pensioner.stop)

    @cached_property
    def ages(self) -> Integers:
        """Year by cohort, and never past the end of a life table."""
        return np.asarray(np.minimum(self.years[:, None] - self.batch.birth_years, LAST_AGE))

    def of_each(self, by_cohort: np.ndarray) -> np.ndarray:
        """From year by cohort to year by person, unless one column serves for all."""
        return by_cohort if by_cohort.shape[1] == 1 else by_cohort.take(self.batch.place, axis=1)

    def in_full(self, flow: Flow, rows: slice = _ALL) -> Floats:
        """A flow as an array of year by person."""
        return flow.in_rows(np.arange(len(self.years))[rows], len(self.people))

    def law(self, rows: slice) -> Steady:
        """For formulas that ask of the years of these rows."""
        return Steady(self.basis.law, since=int(self.years[0]) + (rows.start or 0))

    def yearly(self, reading: Reading, rows: slice = _ALL) -> Floats:
        """What `reading` gives in each year, as a column."""
        return self.basis.yearly(reading, self.years[rows])[:, None]

    @cached_property
    def index(self) -> Floats:
        """A column: what turns a pension's size into won a year."""
        return self.yearly(readings.paid_index)

    @cached_property
    def alive(self) -> Flow:
        """The chance of it, in the middle of the year."""
        return Flow.of(self.alive_in(self.own_life))

    def alive_in(self, rows: slice) -> Floats:
        """The same as an array."""
        return of_columns(self.survival[1:][rows], self.curve)

    def dying(self, rows: slice) -> Floats:
        """The chance of dying between the middle of the year before and that of each of these."""
        by_curve = self.survival[:-1][rows] - self.survival[1:][rows]
        return of_columns(by_curve, self.curve)

    @cached_property
    def spouse_alive(self) -> Flow:
        """Whether or not they are married then."""
        return Flow.of(self.marriages.of_each(self.marriages.spouse_alive))

    @cached_property
    def drawing(self) -> Flow:
        """1 once their own old-age pension is due."""
        rows = self.as_pensioner
        return Flow.of(self.pensioners_from(self.people.first_payment_year, rows), rows)

    def pensioners_from(self, first_year: Integers, rows: slice) -> Booleans:
        """Whether each earns an old-age pension, and has reached this year of theirs."""
        first_year = np.where(self.pensions.has_pension, first_year, _NEVER)
        return has_reached(self.years[rows], first_year)

    @cached_property
    def last_member_year(self) -> Integers:
        """Each one's last in which a death or a disability is a member's."""
        return self.batch.birth_year + self.pensions.last_member_age

    @cached_property
    def spouse_claims(self) -> slice:
        """The rows from when the first spouse claims."""
        first_year = int(self.spouses.people.first_payment_year.min())
        return slice(max(first_year - int(self.years[0]), 0), None)

    @cached_property
    def spouse_drawing(self) -> Flow:
        """The chance that the spouse draws an old-age pension, if they are alive."""
        spouse, rows = self.spouses.people, self.spouse_claims
        is_due = has_reached(self.years[rows], spouse.first_payment_year)
        return Flow.of(is_due, rows) * spouse.pension_chance
