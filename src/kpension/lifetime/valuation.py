"""Each member's lifetime measures under some scenarios, whichever lives each of them values."""

from collections.abc import Container, Sequence

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.late_years import has_late_years, with_late_years
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.whole.society import Society
from kpension.lifetime.from_60 import measures_from_60
from kpension.lifetime.measures import Measures, measures_in
from kpension.lifetime.twins import Twins, places_of_twins
from kpension.panel.careers import Careers
from kpension.scenario.scenario import Scenario


class Valuing(SideBySide):
    """Scenarios side by side, with a society for each that values whole lives."""

    def __init__(self, careers: Careers, scenarios: Sequence[Scenario], cohorts: Integers) -> None:
        super().__init__(scenarios, cohorts)
        self.twins = [
            Twins(careers, {place: scenarios[place] for place in places}, cohorts)
            for places in places_of_twins(scenarios)
        ]
        self.from_60 = {
            place: SideBySide([scenario], cohorts)
            for place, scenario in enumerate(scenarios)
            if not scenario.members.have_whole_lives
        }
        self.have_late_years = any(map(has_late_years, scenarios))
        self.have_basic_pension = any(scenario.members.have_basic_pension for scenario in scenarios)

    @property
    def society(self) -> Society | None:
        """That of the first scenario that values whole lives."""
        return self.twins[0].societies[0] if self.twins else None


def value(
    scenarios: Valuing, cohort: Cohort, irr: bool | Container[int] = True, by_kind: bool = True
) -> Measures:
    """In their usual order. Lives from 60 are quicker without the benefits `by_kind`.

    `irr` may list the places of the only scenarios that need it. The others then give zero.
    """
    if isinstance(irr, bool):
        irr = range(len(scenarios.scenarios) * irr)
    basic = scenarios.have_basic_pension
    if scenarios.twins or scenarios.have_late_years:
        measures = _one_at_a_time(scenarios, cohort, irr, basic)
    else:
        measures = measures_from_60(scenarios, cohort, irr=irr, basic=basic, by_kind=by_kind)
    if "pv_basic_pension_krw" in measures:
        with_basic_pension = measures["net_transfer_krw"] + measures["pv_basic_pension_krw"]
        measures["net_transfer_with_basic_krw"] = with_basic_pension
    return {name: measures[name] for name in measures_in(measures)}


def _one_at_a_time(
    scenarios: Valuing, cohort: Cohort, irr: Container[int], basic: bool
) -> Measures:
    by_place: dict[int, Measures] = {}
    for twins in scenarios.twins:
        by_place |= twins.measures(cohort, irr)
    for place, alone in scenarios.from_60.items():
        by_place[place] = _from_60_alone(alone, cohort, place in irr, basic)

    each = [by_place[place] for place in sorted(by_place)]
    zeros = np.zeros((1, len(cohort.quintile)))
    names = {name for measures in each for name in measures}
    return {
        name: np.concatenate([measures.get(name, zeros) for measures in each]) for name in names
    }


def _from_60_alone(alone: SideBySide, cohort: Cohort, irr: bool, basic: bool) -> Measures:
    """Lives from 60 leave out someone whose every year was refunded before 1999."""
    rows = np.flatnonzero(cohort.service.total_years > 0)
    members = with_late_years(alone.scenarios[0], cohort.only(rows))
    measures = measures_from_60(alone, members, irr=range(irr), basic=basic, by_kind=True)

    def of_everyone(name: str) -> Floats:
        values = np.full((1, len(cohort.quintile)), 0.0 if name.endswith("_krw") else np.nan)
        values[:, rows] = measures[name]
        return values

    return {name: of_everyone(name) for name in measures}
