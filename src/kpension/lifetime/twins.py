"""Scenarios of whole lives that give the same pensions, so that those are worked out once."""

from collections.abc import Container, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.batch import in_spans, span_for
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.kept_totals import KeptTotals, kept_totals
from kpension.benefits.whole.recent import what_pensions_rest_on
from kpension.benefits.whole.society import Society
from kpension.benefits.whole.totals import totals_of
from kpension.files.errors import InputError
from kpension.lifetime.measures import Measures
from kpension.lifetime.whole_lives import WholeLives
from kpension.panel.careers import Careers
from kpension.panel.people import Index
from kpension.panel.streaming.computing import on_threads, resources
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario

# For each thread.
_BATCHES_AHEAD = 4


def places_of_twins(scenarios: Sequence[Scenario]) -> list[list[int]]:
    """Those of the scenarios that value whole lives, in groups."""
    groups: list[tuple[object, list[int]]] = []
    for place, scenario in enumerate(scenarios):
        if scenario.members.have_whole_lives:
            basis = what_pensions_rest_on(scenario)
            twins = next((places for other, places in groups if other == basis), [])
            if not twins:
                groups.append((basis, twins))
            twins.append(place)
    return [places for _, places in groups]


class Twins:
    """They differ at most in who pays in how much, in their returns and in their discounting."""

    def __init__(self, careers: Careers, by_place: dict[int, Scenario], cohorts: Integers) -> None:
        self.places = list(by_place)
        self.societies = [Society(careers, each, int(cohorts[-1])) for each in by_place.values()]
        self._for_the_fund: tuple[KeptTotals, Floats, int] | None = None
        self._threads = resources().workers

        # The built-in people are valued in the batches that the fund takes, some at a time.
        self._whole: dict[int, Cohort] = {}
        self._spans: list[list[Cohort]] = []
        self._ahead: dict[tuple[int, tuple[bool, ...]], list[Measures]] = {}
        if careers.all_of_korea and (korea := Cohorts.of(careers)).whole:
            self._whole = korea.whole
            span = span_for(korea, self.societies[0].basis.scenario)
            for some in in_spans(korea.whole.values(), span):
                if any(cohort.birth_year in cohorts for cohort in some):
                    self._spans.append(some)

    @property
    def use_threads(self) -> bool:
        """Whether they share out the work themselves."""
        return bool(self._whole)

    def leave_totals(self, careers: Careers) -> None:
        """Has the valuation add up the first scenario's flows too, which its fund will want."""
        society = self.societies[0]
        scenario = society.basis.scenario
        if self._whole and scenario.fund.projection == "people":
            last_year = min(int(society.basis.years[-1]), LATEST_YEAR)
            # Such as a population that does not last so long.
            with suppress(InputError):
                factors = society.headcounts(last_year)
                self._for_the_fund = kept_totals(careers, scenario), factors, last_year

    def measures(self, cohort: Cohort, irr: Container[int]) -> dict[int, Measures]:
        """By place. `irr` has the places of those that need the IRR."""
        with_irr = tuple(place in irr for place in self.places)
        rows = self._rows_in_the_whole(cohort)
        if rows is None:
            each = self._measures(self._lives([cohort], are_whole=False), with_irr)
        else:
            each = _of_people(self._of_whole(cohort.birth_year, with_irr), rows)
        return dict(zip(self.places, each, strict=True))

    def _rows_in_the_whole(self, cohort: Cohort) -> Integers | None:
        """Among the built-in people of that birth year, if these are some of them as they are."""
        whole = self._whole.get(cohort.birth_year)
        if not whole or cohort.careers.birth_year[0] != cohort.birth_year:
            return None
        rows = np.searchsorted(whole.careers.ids.to_numpy(), cohort.careers.ids.to_numpy())
        same_years = np.array_equal(whole.service.total_years[rows], cohort.service.total_years)
        same_quintiles = np.array_equal(whole.quintile[rows], cohort.quintile)
        return rows if same_years and same_quintiles else None

    def _of_whole(self, birth_year: int, with_irr: tuple[bool, ...]) -> list[Measures]:
        """Cohorts are asked for in order, so the next few batches are worked out along with it."""
        ahead = self._ahead
        if (birth_year, with_irr) not in ahead:
            later = [some for some in self._spans if some[-1].birth_year >= birth_year]
            next_few = later[: _BATCHES_AHEAD * self._threads]
            done = on_threads(partial(self._of_batch, with_irr), next_few, self._threads)
            ahead = {(born, with_irr): each for of_batch in done for born, each in of_batch}
            self._ahead = ahead
        return ahead[birth_year, with_irr]

    def _of_batch(
        self, with_irr: Sequence[bool], cohorts: list[Cohort]
    ) -> list[tuple[int, list[Measures]]]:
        lives = self._lives(cohorts, are_whole=True)
        each = self._measures(lives, with_irr)
        by_cohort = zip(cohorts, lives.course.batch.columns, strict=True)
        return [(cohort.birth_year, _of_people(each, people)) for cohort, people in by_cohort]

    def _lives(self, cohorts: list[Cohort], *, are_whole: bool) -> WholeLives:
        flows = WholeFlows.of(Course.of(self.societies[0], cohorts))
        basic = basic_pension_of(flows.course)
        if are_whole and self._for_the_fund:
            kept, factors, last_year = self._for_the_fund
            if not kept.of_batch(cohorts[-1].birth_year, last_year, with_people=True):
                kept.keep(totals_of(flows, basic, factors), last_year)
        return WholeLives.of(flows, basic)

    def _measures(self, lives: WholeLives, with_irr: Sequence[bool]) -> list[Measures]:
        return list(map(lives.measures, self.societies, with_irr))


def _of_people(each: list[Measures], people: Index) -> list[Measures]:
    return [{name: values[:, people] for name, values in measures.items()} for measures in each]
