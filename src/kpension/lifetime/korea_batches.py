"""The built-in people's measures, worked out in the batches that the fund takes.

A valuation asks for one cohort at a time. It is quicker to do several batches at once, on threads.
"""

from collections.abc import Callable, Hashable

import numpy as np

from kpension.arrays import Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.batch import columns_of, in_spans, span_for
from kpension.lifetime.measures import Measures
from kpension.panel.people import Index
from kpension.panel.streaming.computing import on_threads, resources
from kpension.scenario.scenario import Scenario

# From a batch's cohorts, each scenario's measures of all their people.
MeasuringBatch = Callable[[list[Cohort]], list[Measures]]

# For each thread.
_BATCHES_AHEAD = 4


class KoreaBatches:
    """Those that have any of the `birth_years`. `korea` must have its cohorts `whole`."""

    def __init__(self, korea: Cohorts, scenario: Scenario, birth_years: Integers) -> None:
        self._whole = korea.whole
        self._batches = [
            batch
            for batch in in_spans(korea.whole.values(), span_for(korea, scenario))
            if any(cohort.birth_year in birth_years for cohort in batch)
        ]
        self._threads = resources().workers
        self._ahead: dict[tuple[int, Hashable], list[Measures]] = {}

    def measures(
        self, cohort: Cohort, measuring: MeasuringBatch, options: Hashable
    ) -> list[Measures] | None:
        """None unless these are built-in people as they are. `options` tell measurings apart."""
        rows = self._rows_in_the_whole(cohort)
        if rows is None:
            return None
        ahead = self._ahead
        if (cohort.birth_year, options) not in ahead:
            by_birth_year = self._next_few(cohort.birth_year, measuring)
            ahead = {(born, options): each for born, each in by_birth_year.items()}
            self._ahead = ahead
        return _of_people(ahead[cohort.birth_year, options], rows)

    def _rows_in_the_whole(self, cohort: Cohort) -> Integers | None:
        whole = self._whole.get(cohort.birth_year)
        if not whole or cohort.careers.birth_year[0] != cohort.birth_year:
            return None
        rows = np.searchsorted(whole.careers.ids.to_numpy(), cohort.careers.ids.to_numpy())
        same_years = np.array_equal(whole.service.total_years[rows], cohort.service.total_years)
        same_quintiles = np.array_equal(whole.quintile[rows], cohort.quintile)
        return rows if same_years and same_quintiles else None

    def _next_few(self, birth_year: int, measuring: MeasuringBatch) -> dict[int, list[Measures]]:
        """Cohorts are asked for in order, so the next batches are done along with this one's."""
        later = [batch for batch in self._batches if batch[-1].birth_year >= birth_year]
        batches = later[: _BATCHES_AHEAD * self._threads]
        return {
            cohort.birth_year: _of_people(each, people)
            for batch, each in zip(
                batches, on_threads(measuring, batches, self._threads), strict=True
            )
            for cohort, people in zip(batch, columns_of(batch), strict=True)
        }


def _of_people(each: list[Measures], people: Index) -> list[Measures]:
    return [{name: values[:, people] for name, values in measures.items()} for measures in each]
