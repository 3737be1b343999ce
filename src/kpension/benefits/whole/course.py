"""A batch's course through life, which every benefit is worked out from."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.cohort import Cohort
from kpension.benefits.side_by_side import Reading
from kpension.benefits.whole.basis import FIRST_COHORT, Basis, in_years
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import has_reached, of_columns
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.pensions import Pensioners, Pensions
from kpension.benefits.whole.society import Society
from kpension.law.statute import Steady
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.people import CAREER_AGES
from kpension.population.ages import AGES
from kpension.population.risks import RISKS
from kpension.scenario.own_mortality import SEXES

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
    years: Integers
    # The rows up to the last in which anyone is a member; and from when the eldest is 60, or the
    # first claim, to the end of their own lives.
    as_member: slice
    as_pensioner: slice
    # The rows of `as_member` in a whole course. Some sums' last digits depend on their length.
    member_years: int
    alive: Floats
    # The chance of dying between the middle of the year before and that of this one.
    dying: Floats
    spouse_alive: Floats
    # The chance of being married, if both are alive.
    married: Floats

    @classmethod
    def of(cls, society: Society, batch: Batch, last_year: int = _NEVER) -> Self:
        """The years after `last_year` are left out, which changes no digit before it."""
        basis = society.basis
        family = society.family_of(batch)
        people, pensions, spouses = family.people, family.pensions, family.spouses
        younger = np.maximum(batch.birth_year, spouses.people.birth_year)

        first_year, last_paid_year = batch.years[[0, -1]].tolist()
        leaving_years = batch.birth_year + pensions.last_member_age
        last_member_year = max(leaving_years.max(), last_paid_year)
        first_pension_year = min(leaving_years.min(), batch.birth_year[0] + START_AGE)
        last_year = np.clip(last_year, first_year, younger.max() + LAST_AGE)
        last_own_year = batch.birth_year[-1] + LAST_AGE
        years = np.arange(first_year, last_year + 1)

        from_the_year_before = in_years(basis.alive, people.curve, np.append(years[0] - 1, years))
        married = in_years(basis.married, younger - FIRST_COHORT, years)
        married *= spouses.chance
        return cls(
            society=society,
            batch=batch,
            pensions=pensions,
            people=people,
            spouses=spouses,
            years=years,
            as_member=slice(0, min(last_member_year, last_year) + 1 - first_year),
            as_pensioner=slice(first_pension_year - first_year, last_own_year + 1 - first_year),
            member_years=last_member_year + 1 - first_year,
            alive=from_the_year_before[1:],
            dying=from_the_year_before[:-1] - from_the_year_before[1:],
            spouse_alive=in_years(basis.alive, spouses.people.curve, years),
            married=married,
        )

    @classmethod
    def of_cohort(cls, society: Society, cohort: Cohort, last_year: int = _NEVER) -> Self:
        """The same for some people of one birth year."""
        return cls.of(society, Batch.of(society.basis.scenario, [cohort]), last_year)

    @property
    def basis(self) -> Basis:
        return self.society.basis

    @cached_property
    def ages(self) -> Integers:
        """Year by cohort, and never past the end of a life table."""
        return np.asarray(np.minimum(self.years[:, None] - self.batch.birth_years, LAST_AGE))

    def of_each(self, by_cohort: np.ndarray) -> np.ndarray:
        """From year by cohort to year by person, unless one column serves for all."""
        return by_cohort if by_cohort.shape[1] == 1 else by_cohort.take(self.batch.place, axis=1)

    def of_each_by_sex(self, by_cohort_and_sex: Floats) -> Floats:
        """The same from year by cohort by sex."""
        columns = len(SEXES) * self.batch.place + self.people.female
        return of_columns(by_cohort_and_sex.reshape(len(by_cohort_and_sex), -1), columns)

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
    def drawing(self) -> Booleans:
        """Over the years `as_pensioner`: whether their own old-age pension is due."""
        return self.pensioners_from(self.people.first_payment_year, self.as_pensioner)

    def pensioners_from(self, first_year: Integers, rows: slice = _ALL) -> Booleans:
        """Whether each earns an old-age pension, and has reached this year of theirs."""
        first_year = np.where(self.pensions.has_pension, first_year, _NEVER)
        return has_reached(self.years[rows], first_year)

    @cached_property
    def last_member_year(self) -> Integers:
        """Each one's last in which a death or a disability is a member's."""
        return self.batch.birth_year + self.pensions.last_member_age

    @cached_property
    def widowing(self) -> Floats:
        """The chance that a death leaves an eligible spouse, if that spouse is alive."""
        at_most = self.of_each_by_sex(_leaves_survivor()[self.ages])
        at_most *= self.spouses.chance
        at_most /= np.maximum(self.spouse_alive, 1e-9)
        return np.asarray(np.minimum(at_most, self.married, out=at_most))

    @cached_property
    def with_spouse(self) -> Floats:
        """The chance of being married to someone who is alive."""
        return self.married * self.spouse_alive

    @cached_property
    def spouse_drawing(self) -> Floats:
        """The chance that the spouse draws an old-age pension, if they are alive."""
        spouse = self.spouses.people
        is_due = has_reached(self.years, spouse.first_payment_year)
        return np.asarray(is_due * spouse.pension_chance)


@cache
def _leaves_survivor() -> Floats:
    """The published chance, age by sex. No death leaves an eligible spouse more often than this.

    Survival here goes only by sex and income, but the married and those who pay die less than
    others. Marriages alone would therefore give too many widows.
    """
    of_members = RISKS.insured_leaves_survivor.joined(AGES)
    of_pensioners = RISKS.pensioner_leaves_survivor.joined(AGES)
    return np.where(CAREER_AGES[-1] >= AGES, of_members, of_pensioners).T
