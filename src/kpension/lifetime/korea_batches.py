"""The built-in people's measures, worked out in the batches that the fund takes.

A valuation asks for one cohort at a time. It is quicker to do several batches at once, on threads.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.batching import Batching, end_of_span
from kpension.lifetime.measures import Measures
from kpension.panel.careers import Careers
from kpension.panel.people import Index
from kpension.panel.streaming.computing import resources
from kpension.scenario.scenario import Scenario

# Each scenario's measures of all a batch's people.
MeasuringBatch = Callable[[Batch], list[Measures]]

# For each thread.
_BATCHES_AHEAD = 8


@dataclass(frozen=True)
class _Measured:
    """Everyone of one birth year, in order of id."""

    ids: Integers
    years: Floats
    quintile: Integers
    by_scenario: list[Measures]


class KoreaBatches:
    """Those that have any of the `birth_years`. The cohorts of `koreans` must be whole."""

    def __init__(self, koreans: Careers, scenario: Scenario, birth_years: Integers) -> None:
        [self._everyone] = koreans.parts
        self._batching = Batching.of(koreans, scenario)
        self._ends = sorted(
            {end_of_span(year, self._batching.span) for year in birth_years.tolist()}
        )
        self._threads = resources().workers
        self._ahead: dict[tuple[int, Hashable], _Measured] = {}

    def measures(
        self, cohort: Cohort, measuring: MeasuringBatch, options: Hashable
    ) -> list[Measures] | None:
        """None unless these are built-in people as they are. `options` tell measurings apart."""
        if cohort.careers.birth_year[0] != cohort.birth_year:
            return None
        ahead = self._ahead
        if (cohort.birth_year, options) not in ahead:
            by_birth_year = self._next_few(cohort.birth_year, measuring)
            ahead = {(born, options): each for born, each in by_birth_year.items()}
            self._ahead = ahead
        everyone = ahead[cohort.birth_year, options]
        rows = np.searchsorted(everyone.ids, cohort.careers.ids.to_numpy())
        same_years = np.allclose(everyone.years[rows], cohort.service.total_years, 1e-12, 0)
        same_quintiles = np.array_equal(everyone.quintile[rows], cohort.quintile)
        return _of_people(everyone.by_scenario, rows) if same_years and same_quintiles else None

    def _next_few(self, birth_year: int, measuring: MeasuringBatch) -> dict[int, _Measured]:
        """Cohorts are asked for in order, so the next batches are done along with this one's."""
        ends = [end for end in self._ends if end >= birth_year][: _BATCHES_AHEAD * self._threads]
        span = self._batching.span
        birth_years = [year for end in ends for year in range(end + 1 - span, end + 1)]
        work = partial(_by_birth_year, measuring)
        of_batches = self._batching.each(work, self._everyone, birth_years, self._threads)
        return {born: each for of_batch in of_batches for born, each in of_batch.items()}


def _by_birth_year(measuring: MeasuringBatch, batch: Batch) -> dict[int, _Measured]:
    by_scenario = measuring(batch)
    careers = batch.careers
    return {
        birth_year: _Measured(
            ids=careers.ids[people].to_numpy(),
            years=careers.contribution_years[people],
            quintile=batch.quintile[people],
            by_scenario=_of_people(by_scenario, people),
        )
        for birth_year, people in zip(batch.birth_years.tolist(), batch.columns, strict=True)
    }


def _of_people(each: list[Measures], people: Index) -> list[Measures]:
    return [{name: values[:, people] for name, values in measures.items()} for measures in each]
