"""The built-in people's measures, worked out in the batches that the fund takes.

A valuation asks for one cohort at a time. So each thread keeps its last batch for the next cohorts.
"""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.batching import Batching
from kpension.lifetime.measures import Measures
from kpension.panel.careers import Careers
from kpension.scenario.scenario import Scenario

# Each scenario's measures of all a batch's people.
MeasuringBatch = Callable[[Batch], list[Measures]]

_ROUNDING_YEARS = 1e-12


@dataclass(frozen=True)
class _Measured:
    """Everyone in a batch, in order of id."""

    ids: Integers
    years: Floats
    quintile: Integers
    by_scenario: list[Measures]

    @classmethod
    def of(cls, measuring: MeasuringBatch, batch: Batch) -> "_Measured":
        careers = batch.careers
        return cls(
            careers.ids.to_numpy(), careers.contribution_years, batch.quintile, measuring(batch)
        )


class KoreaBatches:
    """The cohorts of `koreans` must be whole."""

    def __init__(self, koreans: Careers, scenario: Scenario) -> None:
        [self._everyone] = koreans.parts
        self.batching = Batching.of(koreans, scenario)
        self._last_of_thread: dict[int, tuple[Hashable, _Measured]] = {}

    def measures(
        self, cohort: Cohort, measuring: MeasuringBatch, options: Hashable
    ) -> list[Measures] | None:
        """None unless these are built-in people as they are. `options` tell measurings apart."""
        if cohort.careers.birth_year[0] != cohort.birth_year:
            return None
        everyone = self._measured(self.batching.span_of(cohort.birth_year), measuring, options)
        rows = np.searchsorted(everyone.ids, cohort.careers.ids.to_numpy())
        other_years = np.abs(everyone.years[rows] - cohort.service.total_years) > _ROUNDING_YEARS
        if other_years.any() or not np.array_equal(everyone.quintile[rows], cohort.quintile):
            return None
        return [
            {name: values.take(rows, axis=1) for name, values in measures.items()}
            for measures in everyone.by_scenario
        ]

    def _measured(self, span: range, measuring: MeasuringBatch, options: Hashable) -> _Measured:
        thread = threading.get_ident()
        asked_for, measured = self._last_of_thread.get(thread, (None, None))
        if measured is None or asked_for != (span, options):
            work = partial(_Measured.of, measuring)
            [measured] = self.batching.each(work, self._everyone, [span], threads=1)
            self._last_of_thread[thread] = (span, options), measured
        return measured
