"""Scenarios of whole lives that give the same pensions, so that those are worked out once."""

from collections.abc import Container, Sequence
from contextlib import suppress
from functools import partial

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.basic_pension import basic_pension_of
from kpension.benefits.whole.batch import Batch
from kpension.benefits.whole.by_year import row_by_row
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.kept_totals import KeptTotals, kept_totals
from kpension.benefits.whole.recent import what_pensions_rest_on
from kpension.benefits.whole.society import Society
from kpension.benefits.whole.totals import totals_of
from kpension.files.errors import InputError
from kpension.lifetime.korea_batches import KoreaBatches
from kpension.lifetime.measures import Measures
from kpension.lifetime.whole_lives import WholeLives
from kpension.panel.careers import Careers
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario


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
        self._korea: KoreaBatches | None = None
        if careers.all_of_korea and Cohorts.of(careers).are_whole:
            self._korea = KoreaBatches(careers, self.societies[0].basis.scenario)

    @property
    def span_length(self) -> int:
        """How many birth years are worked out together."""
        return self._korea.batching.span_length if self._korea else 1

    def leave_totals(self, careers: Careers) -> None:
        """Has the valuation add up the first scenario's flows too, which its fund will want."""
        society = self.societies[0]
        scenario = society.basis.scenario
        if self._korea and scenario.fund.projection == "people":
            last_year = min(int(society.basis.years[-1]), LATEST_YEAR)
            # Such as a population that does not last so long.
            with suppress(InputError):
                factors = society.headcounts(last_year)
                self._for_the_fund = kept_totals(careers, scenario), factors, last_year

    def measures(self, cohort: Cohort, irr: Container[int]) -> dict[int, Measures]:
        """By place. `irr` has the places of those that need the IRR."""
        with_irr = tuple(place in irr for place in self.places)
        of_whole_cohorts = partial(self._of_batch, with_irr=with_irr, are_whole=True)
        each = self._korea.measures(cohort, of_whole_cohorts, with_irr) if self._korea else None
        if each is None:
            batch = Batch.of(self.societies[0].basis.scenario, [cohort])
            each = self._of_batch(batch, with_irr=with_irr, are_whole=False)
        return dict(zip(self.places, each, strict=True))

    @row_by_row()
    def _of_batch(
        self, batch: Batch, *, with_irr: Sequence[bool], are_whole: bool
    ) -> list[Measures]:
        lives = self._lives(batch, are_whole=are_whole)
        return list(map(lives.measures, self.societies, with_irr))

    def _lives(self, batch: Batch, *, are_whole: bool) -> WholeLives:
        flows = WholeFlows.of(Course.of(self.societies[0], batch))
        basic = basic_pension_of(flows.course)
        if are_whole and self._korea and self._for_the_fund:
            kept, factors, last_year = self._for_the_fund
            span = self._korea.batching.span_of(int(batch.birth_year[0]))
            if not kept.of_batch(span, last_year, with_people=True):
                kept.keep(span, totals_of(flows, basic, factors), last_year)
        return WholeLives.of(flows, basic)
