"""The chances that go by a person's spouse."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, Basis, in_years
from kpension.benefits.whole.by_year import of_cohort_and_sex, of_columns
from kpension.benefits.whole.census import Spouses
from kpension.benefits.whole.pensions import Pensioners
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.people import CAREER_AGES
from kpension.population.ages import AGES
from kpension.population.risks import RISKS


@dataclass(frozen=True)
class Marriages:
    """Year by kind of marriage. There are far fewer kinds than people, which saves work.

    A kind is a birth year and a sex, a chance of having a spouse, and that spouse's survival curve.
    """

    years: Integers
    # One for each person.
    kind: Integers
    # One for each kind.
    birth_year: Integers
    female: Booleans
    chance: Floats
    spouse_curve: Integers

    spouse_alive: Floats
    # The chance of being married, if both are alive.
    married: Floats

    @classmethod
    def of(cls, basis: Basis, people: Pensioners, spouses: Spouses, years: Integers) -> Self:
        """In these consecutive years."""
        spouse = spouses.people
        couple = people.curve // CURVES_OF_A_SEX * basis.alive.shape[1] + spouse.curve
        # Half a chance is under 1, so it tells apart only those whom the whole number does not.
        kinds, kind = np.unique(couple + spouses.chance / 2, return_inverse=True)
        example = np.empty(len(kinds), np.int64)
        example[kind] = np.arange(len(kind))

        younger = np.maximum(people.birth_year[example], spouse.birth_year[example])
        return cls(
            years=years,
            kind=kind,
            birth_year=people.birth_year[example],
            female=people.female[example],
            chance=spouses.chance[example],
            spouse_curve=spouse.curve[example],
            spouse_alive=in_years(basis.alive, spouse.curve[example], years),
            married=in_years(basis.married, younger - FIRST_COHORT, years)
            * spouses.chance[example],
        )

    def of_each(self, by_kind: Floats) -> Floats:
        """From year by kind to year by person."""
        return of_columns(by_kind, self.kind)

    @cached_property
    def with_spouse(self) -> Floats:
        """The chance of being married to someone who is alive."""
        return self.married * self.spouse_alive

    @cached_property
    def widowing(self) -> Floats:
        """The chance that a death leaves an eligible spouse, if that spouse is alive."""
        birth_years = np.arange(self.birth_year.min(), self.birth_year.max() + 1)
        ages = np.minimum(self.years[:, None] - birth_years, LAST_AGE)
        cohort = self.birth_year - birth_years[0]
        at_most = of_cohort_and_sex(_leaves_survivor()[ages], cohort, self.female)
        at_most *= self.chance
        at_most /= np.maximum(self.spouse_alive, 1e-9)
        return np.asarray(np.minimum(at_most, self.married, out=at_most))


@cache
def _leaves_survivor() -> Floats:
    """The published chance, age by sex. No death leaves an eligible spouse more often than this.

    Survival here goes only by sex and income, but the married and those who pay die less than
    others. Marriages alone would therefore give too many widows.
    """
    of_members = RISKS.insured_leaves_survivor.joined(AGES)
    of_pensioners = RISKS.pensioner_leaves_survivor.joined(AGES)
    return np.where(CAREER_AGES[-1] >= AGES, of_members, of_pensioners).T
