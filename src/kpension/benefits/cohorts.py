"""Everyone in some careers, a birth year at a time, with their income quintiles."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow.compute as pc

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.service import Service
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.details import DetailedCareers
from kpension.panel.people import without_a_copy
from kpension.panel.ranking import QUINTILES, group_of, upper_limits

_MOST_AT_A_TIME = 2048


@dataclass(frozen=True)
class Cohorts:
    """What must be known of each whole cohort before any part of it is worked on."""

    # By birth year: the highest lifetime income in each quintile but the last.
    quintile_limits: dict[int, Floats]
    last_size: int
    # Whether everyone born after the last cohort repeats its lives.
    repeats: bool

    @classmethod
    def of(cls, careers: Careers) -> Self:
        """Quintiles are cut among those who ever pay. The others count in the lowest."""
        pieces = defaultdict(list)
        for part in careers.parts:
            paying_weight = part.weight * part.has_paid
            for birth_year, rows in _rows_by_birth_year(part):
                pieces[birth_year].append([part.mean_income[rows], paying_weight[rows]])

        limits = {}
        for birth_year in sorted(pieces):
            income, weight = np.hstack(pieces.pop(birth_year))
            limits[birth_year] = upper_limits(income, weight) if weight.any() else _ALL_LOWEST
        return cls(limits, last_size=len(income), repeats=careers.all_of_korea)

    @property
    def last(self) -> int:
        """The latest birth year."""
        return max(self.quintile_limits)

    def within(self, part: CareerPart, birth_years: range) -> Iterator[Cohort]:
        """Those of a part who were born in these years."""
        for birth_year, rows in _rows_by_birth_year(part):
            is_repeated = self.repeats and birth_year == self.last
            wanted = [
                year
                for year in birth_years
                if year == birth_year or (is_repeated and year > birth_year)
            ]
            if not wanted:
                continue
            for start in range(0, len(rows), _MOST_AT_A_TIME):
                batch = rows[start : start + _MOST_AT_A_TIME]
                cohort = self._cohort(birth_year, part.take(without_a_copy(batch)))
                for year in wanted:
                    yield cohort if year == birth_year else self._repeated(cohort, year)

    def _cohort(self, birth_year: int, careers: CareerPart) -> Cohort:
        quintile = careers.quintile
        if quintile is None:
            quintile = group_of(careers.mean_income, self.quintile_limits[birth_year])
        density, relative_income = careers.paths()
        return Cohort(birth_year, careers, quintile, Service.of(density, relative_income[None]))

    def _repeated(self, cohort: Cohort, birth_year: int) -> Cohort:
        """The same lives in a later cohort, whose ids run on from the last one's."""
        people = cohort.careers
        assert isinstance(people, DetailedCareers)
        years_later = birth_year - cohort.birth_year
        careers = replace(
            people,
            birth_year=people.birth_year + years_later,
            ids=pc.add(people.ids, years_later * self.last_size),
            partner_ids=pc.add(people.partner_ids, years_later * self.last_size),
        )
        return replace(cohort, birth_year=birth_year, careers=careers)


_ALL_LOWEST = np.full(QUINTILES - 1, np.inf)


def _rows_by_birth_year(part: CareerPart) -> Iterator[tuple[int, Integers]]:
    order = np.argsort(part.birth_year, kind="stable")
    birth_years, starts = np.unique(part.birth_year[order], return_index=True)
    return zip(birth_years.tolist(), np.split(order, starts[1:]), strict=True)
