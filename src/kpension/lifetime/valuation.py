"""Each member's lifetime measures under some scenarios, whichever lives each of them values."""

from collections.abc import Sequence

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohort import Cohort
from kpension.benefits.side_by_side import SideBySide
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
        for place, scenario in enumerate(scenarios):
            if scenario.members.have_whole_lives:
                self.societies[place] = Society(careers, scenario, int(cohorts[-1]))
            else:
                self.from_60[place] = SideBySide([scenario], cohorts)


def value(scenarios: Valuing, cohort: Cohort, irr: bool = True, by_kind: bool = True) -> Measures:
    """In their usual order. Lives from 60 are quicker without the benefits `by_kind`."""
    if scenarios.societies:
        places = range(len(scenarios.scenarios))
        each = [_under_one(scenarios, place, cohort, irr) for place in places]
        measures = {name: np.concatenate([one[name] for one in each]) for name in each[0]}
    else:
        with_basic = any(scenario.members.have_basic_pension for scenario in scenarios.scenarios)
        measures = measures_from_60(scenarios, cohort, irr=irr, basic=with_basic, by_kind=by_kind)
    if "pv_basic_pension_krw" in measures:
        with_basic_pension = measures["net_transfer_krw"] + measures["pv_basic_pension_krw"]
        measures["net_transfer_with_basic_krw"] = with_basic_pension
    return {name: measures[name] for name in measures_in(measures)}


def _under_one(scenarios: Valuing, place: int, cohort: Cohort, irr: bool) -> Measures:
    if place in scenarios.societies:
        return whole_measures(scenarios.societies[place], cohort, irr)

    # Lives from 60 leave out someone whose every year was refunded before 1999.
    rows = np.flatnonzero(cohort.service.total_years > 0)
    alone = scenarios.from_60[place]
    measures = measures_from_60(alone, cohort.only(rows), irr=irr, basic=True, by_kind=True)

    def of_everyone(name: str) -> Floats:
        values = np.full((1, len(cohort.quintile)), 0.0 if name.endswith("_krw") else np.nan)
        values[:, rows] = measures[name]
        return values

    return {name: of_everyone(name) for name in measures}
