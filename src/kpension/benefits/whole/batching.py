"""How careers are cut into batches. Those of the built-in people are made once, and kept."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import groupby
from typing import Self, TypeVar

import numpy as np

from kpension.benefits.cohort import Cohort
from kpension.benefits.cohorts import MOST_AT_A_TIME, Cohorts
from kpension.benefits.late_years import has_late_years
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import row_by_row
from kpension.law.national.act import STATUTORY
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.people import without_a_copy
from kpension.panel.streaming.computing import on_threads
from kpension.population.korea.axes import COHORTS
from kpension.scenario.scenario import Scenario

Outcome = TypeVar("Outcome")

# Every span of birth years divides the longest, and one ends with the last built-in cohort.
LONGEST_SPAN = 12
_SPANS = (12, 6, 4, 3, 2, 1)


@dataclass(frozen=True)
class Batching:
    """Of some careers under one scenario. `span` birth years are taken together."""

    cohorts: Cohorts
    scenario: Scenario
    span: int

    @classmethod
    def of(cls, careers: Careers, scenario: Scenario) -> Self:
        """Another formula is given one birth year at a time.

        So are a user's careers that a later end to membership may lengthen, since only some cohorts
        then change their kind.
        """
        cohorts = Cohorts.of(careers)
        if scenario.law.formula != STATUTORY or (has_late_years(scenario) and not cohorts.repeats):
            return cls(cohorts, scenario, span=1)
        spans = (span for span in _SPANS if span * cohorts.largest_size <= MOST_AT_A_TIME)
        return cls(cohorts, scenario, span=next(spans, 1))

    def each(
        self,
        work: Callable[[Batch], Outcome],
        part: CareerPart,
        birth_years: Sequence[int],
        threads: int | None = None,
    ) -> Iterator[Outcome]:
        """What `work` gives for each batch of a part. The birth years rise, and fill their spans."""

        @row_by_row()
        def done(make: Callable[[], Batch]) -> Outcome:
            return work(make())

        return on_threads(done, self._makers(part, birth_years), threads)

    def _makers(
        self, part: CareerPart, birth_years: Sequence[int]
    ) -> Iterator[Callable[[], Batch]]:
        is_as_usual = self.scenario.law.formula == STATUTORY and not has_late_years(self.scenario)
        if self.cohorts.are_whole and is_as_usual:
            ends = {end_of_span(year, self.span) for year in birth_years}
            return (
                partial(self._kept, part, end) for end in sorted(ends) if end >= self.cohorts.first
            )
        spans = _in_spans(self.cohorts.within(part, birth_years), self.span)
        return (partial(Batch.of, self.scenario, cohorts) for cohorts in spans)

    def _kept(self, part: CareerPart, last_born: int) -> Batch:
        kept = _kept_batches(self.cohorts, self.span)
        if last_born not in kept:
            kept[last_born] = self._of_korea(part, last_born)
        return kept[last_born]

    def _of_korea(self, part: CareerPart, last_born: int) -> Batch:
        """They share their careers with the part, or with the first batch that repeats its last."""
        birth_years = range(last_born + 1 - self.span, last_born + 1)
        first_repeated = self.cohorts.last + self.span
        if last_born > first_repeated:
            return self._kept(part, first_repeated).later_by(last_born - first_repeated)
        if last_born == first_repeated:
            return Batch.of(self.scenario, list(self.cohorts.within(part, birth_years)))
        rows = np.flatnonzero((part.birth_year >= birth_years[0]) & (part.birth_year <= last_born))
        careers = part.take(without_a_copy(rows))
        return Batch.of(self.scenario, list(self.cohorts.within(careers, birth_years)), careers)


def end_of_span(birth_year: int, span: int) -> int:
    """The last birth year that is taken together with this one."""
    return birth_year + (int(COHORTS[-1]) - birth_year) % span


def _in_spans(cohorts: Iterable[Cohort], span: int) -> Iterator[list[Cohort]]:
    """Those that are taken together. A cohort that comes in pieces is taken a piece at a time."""
    if span == 1:
        return ([cohort] for cohort in cohorts)
    groups = groupby(cohorts, lambda cohort: end_of_span(cohort.birth_year, span))
    return (list(group) for _, group in groups)


@lru_cache(maxsize=2)
def _kept_batches(_korea: Cohorts, _span: int) -> dict[int, Batch]:
    """By their last birth year."""
    return {}
