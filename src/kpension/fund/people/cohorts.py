"""Everyone in some careers, a birth year at a time, with their income quintiles."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow.compute as pc

from kpension.arrays import Floats, Integers
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.details import DetailedCareers, in_detail
from kpension.panel.ranking import QUINTILES, group_of, upper_limits


@dataclass(frozen=True)
class Born:
    """Some people of one birth year, as the engine takes them and in detail."""

    birth_year: int
    careers: CareerPart
    details: DetailedCareers
    quintile: Integers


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
        """Quintiles are cut among those with any service. The others count in the lowest."""
        pieces = defaultdict(list)
        for part in careers.parts:
            for birth_year, rows in _rows_by_birth_year(part):
                has_service = part.contribution_years[rows] > 0
                pieces[birth_year].append([part.mean_income[rows], part.weight[rows] * has_service])

        limits = {}
        for birth_year in sorted(pieces):
            income, weight = np.hstack(pieces.pop(birth_year))
            limits[birth_year] = upper_limits(income, weight) if weight.any() else _ALL_LOWEST
        return cls(limits, last_size=len(income), repeats=careers.all_of_korea)

    def within(self, part: CareerPart, birth_years: range) -> Iterator[Born]:
        """Those of a part who were born in these years."""
        last_cohort = max(self.quintile_limits)
        for birth_year, rows in _rows_by_birth_year(part):
            is_repeated = self.repeats and birth_year == last_cohort
            wanted = [
                year
                for year in birth_years
                if year == birth_year or (is_repeated and year > birth_year)
            ]
            if not wanted:
                continue
            careers = part.take(rows)
            quintile = careers.quintile
            if quintile is None:
                quintile = group_of(careers.mean_income, self.quintile_limits[birth_year])
            born = Born(birth_year, careers, in_detail(careers), quintile)
            for year in wanted:
                yield born if year == birth_year else self._repeated(born, year)

    def _repeated(self, born: Born, birth_year: int) -> Born:
        """The same lives in a later cohort, whose ids run on from the last one's."""
        years_later = birth_year - born.birth_year
        careers = replace(
            born.details,
            birth_year=born.details.birth_year + years_later,
            ids=pc.add(born.details.ids, years_later * self.last_size),
            partner_ids=pc.add(born.details.partner_ids, years_later * self.last_size),
        )
        return Born(birth_year, careers, careers, born.quintile)


_ALL_LOWEST = np.full(QUINTILES - 1, np.inf)


def _rows_by_birth_year(part: CareerPart) -> Iterator[tuple[int, Integers]]:
    order = np.argsort(part.birth_year, kind="stable")
    birth_years, starts = np.unique(part.birth_year[order], return_index=True)
    return zip(birth_years.tolist(), np.split(order, starts[1:]), strict=True)
