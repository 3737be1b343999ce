"""Scenarios of whole lives that give the same pensions, so that those are worked out once."""

from collections.abc import Container, Sequence
from contextlib import suppress

import numpy as np

from kpension.arrays import Floats
from kpension.benefits.cohort import Cohort
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.whole.basic_pension import BasicPension, basic_pension_of
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.flows import WholeFlows
from kpension.benefits.whole.kept_totals import KeptTotals, kept_totals
from kpension.benefits.whole.recent import what_pensions_rest_on
from kpension.benefits.whole.society import Society
from kpension.benefits.whole.totals import totals_of
from kpension.files.errors import InputError
from kpension.lifetime.measures import Measures
from kpension.lifetime.whole_lives import whole_measures
from kpension.panel.careers import Careers
from kpension.panel.people import Index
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

    def __init__(self, careers: Careers, by_place: dict[int, Scenario], last_cohort: int) -> None:
        self.places = list(by_place)
        self.societies = [Society(careers, each, last_cohort) for each in by_place.values()]
        self._whole_cohorts = Cohorts.of(careers).whole if careers.all_of_korea else {}
        self._for_the_fund: tuple[KeptTotals, Floats, int] | None = None

    def leave_totals(self, careers: Careers) -> None:
        """Has the valuation add up the first scenario's flows too, which its fund will want."""
        society = self.societies[0]
        scenario = society.basis.scenario
        if self._whole_cohorts and scenario.fund.projection == "people":
            last_year = min(int(society.basis.years[-1]), LATEST_YEAR)
            # Such as a population that does not last so long.
            with suppress(InputError):
                factors = society.headcounts(last_year)
                self._for_the_fund = kept_totals(careers, scenario), factors, last_year

    def measures(self, cohort: Cohort, irr: Container[int]) -> dict[int, Measures]:
        """By place. `irr` has the places of those that need the IRR."""
        whole, rows = self._whole_of(cohort)
        flows = WholeFlows.of(Course.of(self.societies[0], whole))
        basic = basic_pension_of(flows.course)
        if whole is not cohort:
            self._add_up(flows, basic)
        each = whole_measures(self.societies, flows, basic, [place in irr for place in self.places])
        return {
            place: {name: values[:, rows] for name, values in measures.items()}
            for place, measures in zip(self.places, each, strict=True)
        }

    def _whole_of(self, cohort: Cohort) -> tuple[Cohort, Index]:
        """All the built-in people of that birth year, if these are some of them as they are."""
        whole = self._whole_cohorts.get(cohort.birth_year)
        if whole and cohort.careers.birth_year[0] == cohort.birth_year:
            rows = np.searchsorted(whole.careers.ids.to_numpy(), cohort.careers.ids.to_numpy())
            same_years = np.array_equal(whole.service.total_years[rows], cohort.service.total_years)
            if same_years and np.array_equal(whole.quintile[rows], cohort.quintile):
                return whole, rows
        return cohort, slice(None)

    def _add_up(self, flows: WholeFlows, basic: BasicPension) -> None:
        if self._for_the_fund:
            kept, factors, last_year = self._for_the_fund
            if not kept.of_cohort(flows.course.cohort.birth_year, last_year, with_people=True):
                kept.keep(totals_of(flows, basic, factors), last_year)
