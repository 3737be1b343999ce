"""A cohort's course through life, which every benefit is worked out from."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.cohort import Cohort
from kpension.benefits.late_years import with_late_years
from kpension.benefits.side_by_side import Reading
from kpension.benefits.whole.ages import has_reached
from kpension.benefits.whole.basis import FIRST_COHORT, Basis, in_years
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.pensions import Pensioners, Pensions
from kpension.benefits.whole.society import Society
from kpension.law.statute import Steady
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.people import CAREER_AGES
from kpension.population.ages import AGES
from kpension.population.risks import RISKS

_ALL = slice(None)
# An age that nobody reaches.
_NEVER = 999


@dataclass(frozen=True)
class Course:
    """The arrays are age by person. The ages run from 18 until the last spouse has died.

    Two stretches of them are named, since most benefits fall within one.
    """

    society: Society
    cohort: Cohort
    pensions: Pensions
    people: Pensioners
    spouses: Spouses
    ages: Integers
    # The rows up to the last age at which anyone is a member; and from 60, or the first claim, to
    # the end of their own life.
    as_member: slice
    as_pensioner: slice
    alive: Floats
    # The chance of dying between the middle of the year before and that of this one.
    dying: Floats
    spouse_alive: Floats
    # The chance of being married, if both are alive.
    married: Floats
    # The chance that a death leaves an eligible spouse, if that spouse is alive.
    widowing: Floats

    @classmethod
    def of(cls, society: Society, cohort: Cohort, last_year: int | None = None) -> Self:
        """Pensioners' ages after `last_year` are left out, which changes no digit before it."""
        basis = society.basis
        cohort = with_late_years(basis.scenario, cohort)
        family = society.family_of(cohort)
        people, pensions, spouses = family.people, family.pensions, family.spouses
        younger = np.maximum(cohort.birth_year, spouses.people.birth_year)

        first_age = int(cohort.ages[0])
        last_age = int(younger.max()) + LAST_AGE - cohort.birth_year
        last_member_age = max(pensions.last_member_age.max(), cohort.ages[-1])
        if last_year is not None:
            last_age = max(min(last_year - cohort.birth_year, last_age), last_member_age)
        ages = np.arange(first_age, last_age + 1)
        years = cohort.birth_year + ages
        first_pension_age = min(pensions.last_member_age.min(), START_AGE)

        from_the_year_before = in_years(basis.alive, people.curve, np.append(years[0] - 1, years))
        spouse_alive = in_years(basis.alive, spouses.people.curve, years)
        married = in_years(basis.married, younger - FIRST_COHORT, years)
        widowing = _leaves_survivor()[np.minimum(ages, LAST_AGE)].take(people.female, axis=1)
        widowing /= np.maximum(spouse_alive, 1e-9)
        np.minimum(widowing, married, out=widowing)
        widowing *= spouses.chance
        married *= spouses.chance
        return cls(
            society=society,
            cohort=cohort,
            pensions=pensions,
            people=people,
            spouses=spouses,
            ages=ages,
            as_member=slice(0, last_member_age + 1 - first_age),
            as_pensioner=slice(first_pension_age - first_age, LAST_AGE + 1 - first_age),
            alive=from_the_year_before[1:],
            dying=from_the_year_before[:-1] - from_the_year_before[1:],
            spouse_alive=spouse_alive,
            married=married,
            widowing=widowing,
        )

    @property
    def basis(self) -> Basis:
        return self.society.basis

    @cached_property
    def years(self) -> Integers:
        """The calendar year of each age."""
        return self.cohort.birth_year + self.ages

    def law(self, rows: slice) -> Steady:
        """For formulas that ask of the years of these rows."""
        return Steady(self.basis.law, since=int(self.years[0]) + (rows.start or 0))

    def yearly(self, reading: Reading, rows: slice = _ALL) -> Floats:
        """What `reading` gives at each age, as a column."""
        return self.basis.yearly(reading, self.years[rows])[:, None]

    @cached_property
    def index(self) -> Floats:
        """A column: what turns a pension's size into won a year."""
        return self.yearly(readings.paid_index)

    @cached_property
    def drawing(self) -> Booleans:
        """Over the ages `as_pensioner`: whether their own old-age pension is due."""
        return self.pensioners_from(self.pensions.first_payment_age, self.as_pensioner)

    def pensioners_from(self, first_age: Integers, rows: slice = _ALL) -> Booleans:
        """Whether each earns an old-age pension, and has reached this age of theirs."""
        return has_reached(self.ages[rows], np.where(self.pensions.has_pension, first_age, _NEVER))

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
