"""Each member's lifetime measures under some scenarios, whichever lives each of them values."""

from collections.abc import Container, Sequence

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.late_years import has_late_years, with_late_years
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.whole.recent import what_pensions_rest_on
from kpension.benefits.whole.society import Society
from kpension.lifetime.from_60 import measures_from_60
from kpension.lifetime.measures import Measures, measures_in
from kpension.lifetime.whole_lives import whole_measures
from kpension.panel.careers import Careers
from kpension.scenario.scenario import Scenario


class Valuing(SideBySide):
    """Scenarios side by side, with a society for each that values whole lives."""

    def __init__(self, careers: Careers, scenarios: Sequence[Scenario], cohorts: Integers) -> None:
        super().__init__(scenarios, cohorts)
        self.societies: dict[int, Society] = {}
        self.from_60: dict[int, SideBySide] = {}
        # The places of whole lives, in groups that give the same pensions.
        self.twins = _twins(scenarios)
        for place in (place for twins in self.twins for place in twins):
            self.societies[place] = Society(careers, scenarios[place], int(cohorts[-1]))
        for place in set(range(len(scenarios))) - self.societies.keys():
            self.from_60[place] = SideBySide([scenarios[place]], cohorts)


def value(
    scenarios: Valuing, cohort: Cohort, irr: bool | Container[int] = True, by_kind: bool = True
) -> Measures:
    """In their usual order. Lives from 60 are quicker without the benefits `by_kind`.

    `irr` may list the places of the only scenarios that need it. The others then give zero.
    """
    if isinstance(irr, bool):
        irr = range(len(scenarios.scenarios) * irr)
    basic = any(scenario.members.have_basic_pension for scenario in scenarios.scenarios)
    if scenarios.societies or any(map(has_late_years, scenarios.scenarios)):
        measures = _one_at_a_time(scenarios, cohort, irr, basic)
    else:
        measures = measures_from_60(scenarios, cohort, irr=irr, basic=basic, by_kind=by_kind)
    if "pv_basic_pension_krw" in measures:
        with_basic_pension = measures["net_transfer_krw"] + measures["pv_basic_pension_krw"]
        measures["net_transfer_with_basic_krw"] = with_basic_pension
    return {name: measures[name] for name in measures_in(measures)}


def _twins(scenarios: Sequence[Scenario]) -> list[list[int]]:
    groups: list[tuple[object, list[int]]] = []
    for place, scenario in enumerate(scenarios):
        if scenario.members.have_whole_lives:
            basis = what_pensions_rest_on(scenario)
            twins = next((places for other, places in groups if other == basis), [])
            if not twins:
                groups.append((basis, twins))
            twins.append(place)
    return [places for _, places in groups]


def _one_at_a_time(
    scenarios: Valuing, cohort: Cohort, irr: Container[int], basic: bool
) -> Measures:
    by_place: dict[int, Measures] = {}
    for twins in scenarios.twins:
        societies = [scenarios.societies[place] for place in twins]
        measures = whole_measures(societies, cohort, [place in irr for place in twins])
        by_place |= dict(zip(twins, measures, strict=True))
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
