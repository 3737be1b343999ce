"""Everyone in some careers, a birth year at a time, with their income quintiles."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.service import Service
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.details import DetailedCareers
from kpension.panel.people import without_a_copy
from kpension.panel.ranking import QUINTILES, group_of, upper_limits
from kpension.panel.streaming.partitions import Partitions

# With fewer people, two threads mostly wait for each other. With more, memory grows for no gain.
MOST_AT_A_TIME = 6144
_ALL_LOWEST = np.full(QUINTILES - 1, np.inf)


@dataclass(frozen=True, eq=False)
class Cohorts:
    """What must be known of each whole cohort before any part of it is worked on."""

    # By birth year: the highest lifetime income in each quintile but the last.
    quintile_limits: dict[int, Floats]
    largest_size: int
    last_size: int
    # Whether everyone born after the last cohort repeats its lives.
    repeats: bool
    # Whether they are the built-in people, and so few that no cohort is ever taken in pieces.
    are_whole: bool = False

    @classmethod
    def of(cls, careers: Careers) -> "Cohorts":
        """Quintiles are cut among those who ever pay. The others count in the lowest."""
        if careers.all_of_korea:
            return _of_korea(careers.parts)
        return cls.of_parts(careers.parts, repeats=False)

    @classmethod
    def of_parts(cls, parts: Partitions[CareerPart], repeats: bool) -> Self:
        """The same, worked out afresh."""
        pieces = defaultdict(list)
        for part in parts:
            paying_weight = part.weight * part.has_paid
            for birth_year, rows in _rows_by_birth_year(part):
                pieces[birth_year].append([part.mean_income[rows], paying_weight[rows]])

        limits, sizes = {}, []
        for birth_year in sorted(pieces):
            income, weight = np.hstack(pieces.pop(birth_year))
            limits[birth_year] = upper_limits(income, weight) if weight.any() else _ALL_LOWEST
            sizes.append(len(income))
        return cls(limits, largest_size=max(sizes), last_size=sizes[-1], repeats=repeats)

    @property
    def last(self) -> int:
        """The latest birth year."""
        return max(self.quintile_limits)

    def has_any(self, birth_years: range) -> bool:
        """Whether anyone is born in any of these years."""
        is_repeated = self.repeats and birth_years[-1] > self.last
        return is_repeated or any(year in self.quintile_limits for year in birth_years)

    def within(self, part: CareerPart, birth_years: Sequence[int]) -> Iterator[Cohort]:
        """Those of a part who were born in these years."""
        for birth_year, pieces in self._pieces(part):
            wanted = [birth_year] if birth_year in birth_years else []
            if self.repeats and birth_year == self.last:
                wanted += [year for year in birth_years if year > birth_year]
            for cohort in pieces if wanted else ():
                for year in wanted:
                    yield cohort if year == birth_year else self._repeated(cohort, year)

    def _pieces(self, part: CareerPart) -> Iterator[tuple[int, Iterable[Cohort]]]:
        for birth_year, rows in _rows_by_birth_year(part):
            pieces = np.split(rows, range(MOST_AT_A_TIME, len(rows), MOST_AT_A_TIME))
            people = (part.take(without_a_copy(piece)) for piece in pieces)
            yield birth_year, map(partial(self._cohort, birth_year), people)

    def _cohort(self, birth_year: int, careers: CareerPart) -> Cohort:
        quintile = careers.quintile
        if quintile is None:
            quintile = group_of(careers.mean_income, self.quintile_limits[birth_year])
        density, relative_income = careers.paths()
        return Cohort(birth_year, careers, quintile, Service.of(density, relative_income[None]))

    def _repeated(self, cohort: Cohort, birth_year: int) -> Cohort:
        careers = born_later(cohort.careers, birth_year - cohort.birth_year, self.last_size)
        return replace(cohort, birth_year=birth_year, careers=careers)


def born_later(people: CareerPart, years: int, cohort_size: int) -> DetailedCareers:
    """The same built-in lives in later cohorts, whose ids run on from the earlier ones'."""
    assert isinstance(people, DetailedCareers)
    more_people = pa.scalar(years * cohort_size, pa.int64())
    return replace(
        people,
        birth_year=people.birth_year + years,
        ids=pc.add(people.ids, more_people),
        partner_ids=pc.add(people.partner_ids, more_people),
    )


@lru_cache(maxsize=2)
def _of_korea(parts: Partitions[CareerPart]) -> Cohorts:
    """Every valuation of whole lives goes through them, so they are kept, as is one sample."""
    cohorts = Cohorts.of_parts(parts, repeats=True)
    _, *others = parts
    return replace(cohorts, are_whole=not others and cohorts.last_size <= MOST_AT_A_TIME)


def _rows_by_birth_year(part: CareerPart) -> Iterator[tuple[int, Integers]]:
    order = np.argsort(part.birth_year, kind="stable")
    birth_years, starts = np.unique(part.birth_year[order], return_index=True)
    return zip(birth_years.tolist(), np.split(order, starts[1:]), strict=True)
