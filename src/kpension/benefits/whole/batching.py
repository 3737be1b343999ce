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
from kpension.benefits.whole.basis import FIRST_COHORT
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
    """Of some careers under one scenario. A span is the birth years that are taken together."""

    cohorts: Cohorts
    scenario: Scenario
    span_length: int

    @classmethod
    def of(cls, careers: Careers, scenario: Scenario) -> Self:
        """Another formula is given one birth year at a time.

        So are a user's careers that a later end to membership may lengthen, since only some cohorts
        then change their kind.
        """
        cohorts = Cohorts.of(careers)
        if scenario.law.formula != STATUTORY or (has_late_years(scenario) and not cohorts.repeats):
            return cls(cohorts, scenario, span_length=1)
        lengths = (span for span in _SPANS if span * cohorts.largest_size <= MOST_AT_A_TIME)
        return cls(cohorts, scenario, span_length=next(lengths, 1))

    def span_of(self, birth_year: int) -> range:
        """The few built-in people who were too old ever to pay are all in one."""
        length = self.span_length
        last_born = end_of_span(birth_year, length)
        if self.cohorts.are_whole and length > 1 and last_born < COHORTS[0]:
            return range(FIRST_COHORT, end_of_span(int(COHORTS[0]), length) + 1 - length)
        return range(last_born + 1 - length, last_born + 1)

    def spans(self, first_born: int, last_born: int) -> list[range]:
        """Those that have any of these birth years, or of those between them."""
        return list(dict.fromkeys(map(self.span_of, range(first_born, last_born + 1))))

    def each(
        self,
        work: Callable[[Batch], Outcome],
        part: CareerPart,
        spans: Sequence[range],
        threads: int | None = None,
    ) -> Iterator[Outcome]:
        """What `work` gives for each batch that a part has in these spans, in order."""

        @row_by_row()
        def done(make: Callable[[], Batch]) -> Outcome:
            return work(make())

        return on_threads(done, self._makers(part, spans), threads)

    def _makers(self, part: CareerPart, spans: Sequence[range]) -> Iterator[Callable[[], Batch]]:
        is_as_usual = self.scenario.law.formula == STATUTORY and not has_late_years(self.scenario)
        if self.cohorts.are_whole and is_as_usual:
            return (partial(self._kept, part, span) for span in spans if self.cohorts.has_any(span))
        cohorts = self.cohorts.within(part, [year for span in spans for year in span])
        return (partial(Batch.of, self.scenario, some) for some in self._together(cohorts))

    def _together(self, cohorts: Iterable[Cohort]) -> Iterator[list[Cohort]]:
        """A cohort that comes in pieces is taken a piece at a time."""
        if self.span_length == 1:
            return ([cohort] for cohort in cohorts)
        groups = groupby(cohorts, lambda cohort: self.span_of(cohort.birth_year))
        return (list(group) for _, group in groups)

    def _kept(self, koreans: CareerPart, span: range) -> Batch:
        kept = _kept_batches(self.cohorts, self.span_length)
        if span not in kept:
            kept[span] = self._of_korea(koreans, span)
        return kept[span]

    def _of_korea(self, koreans: CareerPart, span: range) -> Batch:
        """It shares their careers, or else those of the first batch that repeats the last lives."""
        first_repeated = self.span_of(self.cohorts.last + 1)
        if span.start > first_repeated.start:
            return self._kept(koreans, first_repeated).later_by(span.start - first_repeated.start)
        if span == first_repeated:
            return Batch.of(self.scenario, list(self.cohorts.within(koreans, span)))
        is_in_span = (koreans.birth_year >= span.start) & (koreans.birth_year < span.stop)
        careers = koreans.take(without_a_copy(np.flatnonzero(is_in_span)))
        return Batch.of(self.scenario, list(self.cohorts.within(careers, span)), careers)


def end_of_span(birth_year: int, length: int) -> int:
    """The last birth year that is taken together with this one, in spans of this length."""
    return birth_year + (int(COHORTS[-1]) - birth_year) % length


@lru_cache(maxsize=2)
def _kept_batches(_korea: Cohorts, _span_length: int) -> dict[range, Batch]:
    return {}
