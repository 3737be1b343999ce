"""A few neighbouring cohorts side by side, by calendar year, so that each step serves them all."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby
from typing import Self

import numpy as np

from kpension.arrays import Integers
from kpension.benefits.cohort import Cohort, Group
from kpension.benefits.cohorts import MOST_AT_A_TIME, Cohorts
from kpension.benefits.late_years import has_late_years, with_late_years
from kpension.benefits.service import Service
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import STATUTORY
from kpension.population.korea.axes import COHORTS
from kpension.scenario.scenario import Scenario

# Every span of birth years divides the longest, and one ends with the last built-in cohort.
LONGEST_SPAN = 12
_SPANS = (12, 6, 4, 3, 2, 1)
# An age, which is below that of any early claim and of the Basic Pension.
_BEFORE_ANY_CLAIM = 50


@dataclass(frozen=True)
class Batch(Group):
    """Everyone in the `cohorts`, one after another. The periods of `service` are calendar years."""

    birth_year: Integers
    cohorts: Sequence[Cohort]
    first_year: int

    @classmethod
    def of(cls, scenario: Scenario, cohorts: Sequence[Cohort]) -> Self:
        """Their birth years rise. They get any years from 60 that the scenario adds."""
        cohorts = [with_late_years(scenario, cohort) for cohort in cohorts]
        careers = [cohort.careers for cohort in cohorts]
        services = [cohort.service for cohort in cohorts]
        first_year = _first_year(scenario, cohorts[0])
        service = Service(
            years_paid=_by_year(cohorts, first_year, [each.years_paid for each in services]).T,
            income=_by_year(cohorts, first_year, [each.income[0] for each in services]).T[None],
            total_years=np.concatenate([each.total_years for each in services]),
            total_earnings=np.hstack([each.total_earnings for each in services]),
        )
        return cls(
            birth_year=np.repeat([each.birth_year for each in cohorts], list(map(len, careers))),
            careers=type(careers[0]).joined(careers) if len(careers) > 1 else careers[0],
            quintile=np.concatenate([cohort.quintile for cohort in cohorts]),
            service=service,
            cohorts=cohorts,
            first_year=first_year,
        )

    @property
    def years(self) -> Integers:
        """The calendar year of each period of `service`."""
        return np.arange(self.first_year, self.cohorts[-1].years[-1] + 1)

    def only(self, rows: Integers) -> "Batch":
        """These rows, which rise. Only an award can be made of it, as its cohorts stay whole."""
        if len(rows) == len(self.quintile):
            return self
        service = Service(
            years_paid=self.service.years_paid.T.take(rows, axis=1).T,
            income=self.service.income[0].T.take(rows, axis=1).T[None],
            total_years=self.service.total_years[rows],
            total_earnings=self.service.total_earnings[:, rows],
        )
        careers, quintile = self.careers.take(rows), self.quintile[rows]
        return Batch(
            self.birth_year[rows], careers, quintile, service, self.cohorts, self.first_year
        )

    @cached_property
    def birth_years(self) -> Integers:
        """One for each of the cohorts."""
        return np.array([cohort.birth_year for cohort in self.cohorts])

    @cached_property
    def place(self) -> Integers:
        """That of each person's cohort among the cohorts."""
        return np.searchsorted(self.birth_years, self.birth_year)

    @cached_property
    def columns(self) -> list[slice]:
        """Each cohort's people."""
        return columns_of(self.cohorts)

    def by_year(self, by_age: Sequence[np.ndarray]) -> np.ndarray:
        """Year by person, from an array of person by age for each cohort. It is zero elsewhere."""
        return _by_year(self.cohorts, self.first_year, by_age)


def span_for(cohorts: Cohorts, scenario: Scenario) -> int:
    """How many birth years are taken together.

    Another formula is given one at a time. So are a user's careers that a later end to membership
    may lengthen, since only some cohorts then change their kind.
    """
    if scenario.law.formula != STATUTORY or (has_late_years(scenario) and not cohorts.repeats):
        return 1
    return next((span for span in _SPANS if span * cohorts.largest_size <= MOST_AT_A_TIME), 1)


def end_of_span(birth_year: int, span: int) -> int:
    """The last birth year that is taken together with this one."""
    return birth_year + (int(COHORTS[-1]) - birth_year) % span


def in_spans(cohorts: Iterable[Cohort], span: int) -> Iterator[list[Cohort]]:
    """Those that are taken together. A cohort that comes in pieces is taken a piece at a time."""
    if span == 1:
        return ([cohort] for cohort in cohorts)
    groups = groupby(cohorts, lambda cohort: end_of_span(cohort.birth_year, span))
    return (list(group) for _, group in groups)


def columns_of(cohorts: Sequence[Cohort]) -> list[slice]:
    """Where each one's people stand in their batch."""
    ends = list(accumulate(len(cohort.quintile) for cohort in cohorts))
    return [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]


def _first_year(scenario: Scenario, eldest: Cohort) -> int:
    """Nobody paid before the scheme began. Another formula is still given every age."""
    at_18 = int(eldest.years[0])
    if scenario.law.formula != STATUTORY:
        return at_18
    return max(at_18, min(FIRST_YEAR, eldest.birth_year + _BEFORE_ANY_CLAIM))


def _by_year(
    cohorts: Sequence[Cohort], first_year: int, by_age: Sequence[np.ndarray]
) -> np.ndarray:
    columns = columns_of(cohorts)
    years = cohorts[-1].years[-1] + 1 - first_year
    by_year = np.zeros((years, columns[-1].stop), by_age[0].dtype)
    for cohort, people, of_cohort in zip(cohorts, columns, by_age, strict=True):
        rows = cohort.years - first_year
        by_year[max(rows[0], 0) : rows[-1] + 1, people] = of_cohort.T[max(-rows[0], 0) :]
    return by_year
