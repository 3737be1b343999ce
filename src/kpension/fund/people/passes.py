"""One pass over the people, a batch at a time. Every sum and listing of them is made this way."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from kpension.arrays import Floats
from kpension.benefits.whole.basis import FIRST_COHORT
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.batching import Batching
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.headcounts import unscaled
from kpension.benefits.whole.society import Society
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.streaming.computing import on_workers, resources
from kpension.scenario.scenario import Scenario

Outcome = TypeVar("Outcome")
# From a batch's course, and the factors on weights, as `headcount_factors` gives them.
Work = Callable[[Course, Floats], Outcome]


@dataclass(frozen=True)
class _Pass:
    """All that a worker needs besides its part."""

    batching: Batching
    spans: Sequence[range]
    society: Society
    factors: Floats
    last_year: int
    threads: int

    def over(self, work: Work[Outcome], part: CareerPart) -> list[Outcome]:
        def of_batch(batch: Batch) -> Outcome:
            return work(Course.of(self.society, batch, self.last_year), self.factors)

        return list(self.batching.each(of_batch, part, self.spans, self.threads))


def each_batch(
    careers: Careers,
    scenario: Scenario,
    work: Work[Outcome],
    *,
    last_cohort: int,
    last_year: int,
    label: str,
    scaled: bool = True,
    leaving_out: Collection[range] = (),
) -> Iterator[Outcome]:
    """What `work` gives for those born up to `last_cohort`, who are followed up to `last_year`.

    The last batch is whole, so it may have some who are born later. `leaving_out` has the spans of
    batches that are not wanted. The built-in people are `scaled` to Korea's population, and others
    count by their weights.
    """
    batching = Batching.of(careers, scenario)
    spans = [span for span in batching.spans(FIRST_COHORT, last_cohort) if span not in leaving_out]
    if not spans:
        return
    society = Society(careers, scenario, spans[-1][-1])
    is_scaled = scaled and careers.all_of_korea
    loaders = careers.parts.merged()
    the_pass = _Pass(
        batching=batching,
        spans=spans,
        society=society,
        factors=society.headcounts(last_year) if is_scaled else unscaled(society.basis),
        last_year=last_year,
        threads=resources().workers if len(loaders) == 1 else 1,
    )
    for of_part in on_workers(partial(the_pass.over, work), loaders, label):
        yield from of_part
