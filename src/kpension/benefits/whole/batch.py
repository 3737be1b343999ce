"""A few neighbouring cohorts side by side, by calendar year, so that each step serves them all."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from kpension.arrays import Booleans, Integers
from kpension.benefits.cohort import Cohort, Group
from kpension.benefits.cohorts import born_later
from kpension.benefits.late_years import with_late_years
from kpension.benefits.service import Service
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import STATUTORY
from kpension.panel.careers import CareerPart
from kpension.panel.people import PAYING_AGES
from kpension.scenario.scenario import Scenario

# An age, which is below that of any early claim and of the Basic Pension.
_BEFORE_ANY_CLAIM = 50
_AFTER_PAYING = int(PAYING_AGES[-1]) + 1


@dataclass(frozen=True)
class Batch(Group):
    """People in order of birth year. The periods of `service` are calendar years."""

    birth_year: Integers
    first_year: int
    # Who is covered in each year, by what that rests on. Few reforms change it.
    known_cover: dict[Hashable, Booleans] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls, scenario: Scenario, cohorts: Sequence[Cohort], careers: CareerPart | None = None
    ) -> Self:
        """Their birth years rise. They get any years from 60 that the scenario adds.

        `careers` may give all theirs in one piece, which saves a copy.
        """
        cohorts = [with_late_years(scenario, cohort) for cohort in cohorts]
        if careers is None:
            each = [cohort.careers for cohort in cohorts]
            careers = type(each[0]).joined(each) if len(each) > 1 else each[0]
        birth_years = [cohort.birth_year for cohort in cohorts]
        years = _years(scenario, cohorts)
        services = [cohort.service for cohort in cohorts]

        def by_year(by_age: list[np.ndarray]) -> np.ndarray:
            return _by_year(by_age, birth_years, careers.ages, years).T

        return cls(
            birth_year=np.repeat(birth_years, [len(cohort.quintile) for cohort in cohorts]),
            careers=careers,
            quintile=np.concatenate([cohort.quintile for cohort in cohorts]),
            service=Service(
                years_paid=by_year([each.years_paid for each in services]),
                income=by_year([each.income[0] for each in services])[None],
                total_years=np.concatenate([each.total_years for each in services]),
                total_earnings=np.hstack([each.total_earnings for each in services]),
            ),
            first_year=years[0],
        )

    def later_by(self, years: int) -> Self:
        """The same repeated lives, of people who are born so much later."""
        return replace(
            self,
            birth_year=self.birth_year + years,
            careers=born_later(self.careers, years, cohort_size=self.columns[0].stop),
            first_year=self.first_year + years,
        )

    @cached_property
    def years(self) -> Integers:
        """The calendar year of each period of `service`."""
        return self.first_year + np.arange(self.service.years_paid.shape[1])

    @cached_property
    def birth_years(self) -> Integers:
        """One for each of the cohorts."""
        return self.birth_year[[people.start for people in self.columns]]

    @cached_property
    def place(self) -> Integers:
        """That of each person's cohort among the cohorts."""
        return np.searchsorted(self.birth_years, self.birth_year)

    @cached_property
    def columns(self) -> list[slice]:
        """Each cohort's people."""
        edges = np.flatnonzero(np.diff(self.birth_year, prepend=0, append=0)).tolist()
        return [slice(start, end) for start, end in pairwise(edges)]

    def by_period(self, by_age: np.ndarray) -> np.ndarray:
        """It is zero in the years when they are of other ages."""
        of_cohorts = [by_age[people] for people in self.columns]
        years = range(self.first_year, self.first_year + len(self.years))
        return _by_year(of_cohorts, self.birth_years.tolist(), self.careers.ages, years).T


def _years(scenario: Scenario, cohorts: Sequence[Cohort]) -> range:
    """From 1988 until the youngest is 65. Another formula is given the careers' own years."""
    eldest, youngest = cohorts[0], cohorts[-1]
    if scenario.law.formula != STATUTORY:
        return range(eldest.years[0], youngest.years[-1] + 1)
    first_year = max(eldest.years[0], min(FIRST_YEAR, eldest.birth_year + _BEFORE_ANY_CLAIM))
    return range(first_year, youngest.birth_year + _AFTER_PAYING + 1)


def _by_year(
    of_cohorts: Sequence[np.ndarray], birth_years: Sequence[int], ages: Integers, years: range
) -> np.ndarray:
    by_year = np.zeros((len(years), sum(map(len, of_cohorts))), of_cohorts[0].dtype)
    start = 0
    for birth_year, by_age in zip(birth_years, of_cohorts, strict=True):
        rows = birth_year + ages - years.start
        people = slice(start, start + len(by_age))
        by_year[max(rows[0], 0) : rows[-1] + 1, people] = by_age.T[max(-rows[0], 0) :]
        start = people.stop
    return by_year
