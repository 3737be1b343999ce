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
from kpension.benefits.whole.basis import FIRST_COHORT, Basis
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.pensions import Pensioners, Pensions
from kpension.benefits.whole.society import Society
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.people import CAREER_AGES
from kpension.population.ages import AGES
from kpension.population.risks import RISKS


@dataclass(frozen=True)
class Course:
    """The arrays are person by age. The ages run from 18 until the last spouse has died.

    Two stretches of them are named, since most benefits fall within one.
    """

    society: Society
    cohort: Cohort
    pensions: Pensions
    people: Pensioners
    spouses: Spouses
    ages: Integers
    # The columns up to the last age at which anyone is a member, and from the first of a pension.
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
        """Leaving out the ages after `last_year` changes nothing before it."""
        basis = society.basis
        cohort = with_late_years(basis.scenario, cohort)
        family = society.family_of(cohort)
        people, pensions, spouses = family.people, family.pensions, family.spouses
        younger = np.maximum(cohort.birth_year, spouses.people.birth_year)

        first_age = int(cohort.ages[0])
        last_age = younger.max() + LAST_AGE - cohort.birth_year
        if last_year is not None:
            last_age = np.clip(last_year - cohort.birth_year, first_age, last_age)
        ages = np.arange(first_age, last_age + 1)
        years = cohort.birth_year + ages
        last_member_age = max(pensions.last_member_age.max(), cohort.ages[-1])
        first_pension_age = min(pensions.last_member_age.min(), pensions.first_payment_age.min())

        alive = basis.rows_of(basis.alive, people.curve, years)
        married = basis.rows_of(basis.married, younger - FIRST_COHORT, years)
        spouse_alive = basis.rows_of(basis.alive, spouses.people.curve, years)
        at_most = _leaves_survivor()[:, np.minimum(ages, LAST_AGE)][people.female.astype(np.int64)]
        widowing = np.minimum(married, at_most / np.maximum(spouse_alive, 1e-9))
        return cls(
            society=society,
            cohort=cohort,
            pensions=pensions,
            people=people,
            spouses=spouses,
            ages=ages,
            as_member=slice(0, last_member_age + 1 - first_age),
            as_pensioner=slice(first_pension_age - first_age, None),
            alive=alive,
            dying=basis.rows_of(basis.alive, people.curve, years - 1) - alive,
            spouse_alive=spouse_alive,
            married=married * spouses.chance[:, None],
            widowing=widowing * spouses.chance[:, None],
        )

    @property
    def basis(self) -> Basis:
        return self.society.basis

    @cached_property
    def years(self) -> Integers:
        """The calendar year of each age."""
        return self.cohort.birth_year + self.ages

    @cached_property
    def index(self) -> Floats:
        """By age: what turns a pension's size into won a year."""
        return self.yearly(readings.paid_index)

    def yearly(self, reading: Reading) -> Floats:
        """What `reading` gives at each age."""
        return self.basis.yearly(reading, self.years)

    @cached_property
    def drawing(self) -> Booleans:
        """Whether their own old-age pension is due, if they are alive."""
        has_begun = self.ages >= self.pensions.first_payment_age[:, None]
        return np.asarray(self.pensions.has_pension[:, None] & has_begun)

    @cached_property
    def spouse_drawing(self) -> Floats:
        """The chance that the spouse draws an old-age pension, if they are alive."""
        spouse = self.spouses.people
        has_begun = self.years >= spouse.first_payment_year[:, None]
        return np.asarray(spouse.pension_chance[:, None] * has_begun)


@cache
def _leaves_survivor() -> Floats:
    """The published chance, sex by age. No death leaves an eligible spouse more often than this.

    Survival here goes only by sex and income, but the married and those who pay die less than
    others. Marriages alone would therefore give too many widows.
    """
    of_members = RISKS.insured_leaves_survivor.joined(AGES)
    return np.where(
        CAREER_AGES[-1] >= AGES, of_members, RISKS.pensioner_leaves_survivor.joined(AGES)
    )
