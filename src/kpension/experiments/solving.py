"""Solving for the parameter at which a cohort's measure hits a target."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.experiments.grids import StartYear, reform_at
from kpension.experiments.roots import root, search_range
from kpension.files.arguments import Year, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.lifetime.comparable import check_comparable
from kpension.lifetime.cuts import Quintile
from kpension.lifetime.measures import check_measure
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import value
from kpension.panel.careers import Careers
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario


@checked
def solve(
    careers: Careers,
    scenario: AnyScenario,
    parameter: str,
    *,
    birth_year: Year | Iterable[Year],
    target: float | AnyScenario = 0.0,
    measure: str = "net_transfer_krw",
    quintile: Quintile | None = None,
    start: StartYear | None = None,
    between: Sequence[float] | None = None,
    **options: Unpack[ScopeOptions],
) -> pd.DataFrame:
    """The `value` of one parameter at which a mean `measure` hits `target`, a row a birth year.

    The mean is the whole cohort's, or one `quintile`'s. A scenario as the target stands for its own
    mean. The value applies from the year `start`, as in `sweep`, and is sought `between` two ends,
    by default the parameter's whole range. If none lies there, an InputError says so.
    """
    check_measure(measure)
    years = list(birth_year) if isinstance(birth_year, Iterable) else [birth_year]
    if not years:
        raise InputError(message("birth_year: give at least one"))
    ends = search_range(parameter, between)
    everyone = ValuedPeople.of(careers, scenario, Scope.of(options))
    if isinstance(target, Scenario):
        check_comparable([replace(scenario, name=f"{target.name} "), target])

    def solved(year: int) -> dict[str, object]:
        cohort = everyone.born_in(year)
        mean = partial(_mean, cohort, measure, quintile)

        def outcome(point: float) -> float:
            return mean(reform_at(scenario, {parameter: point}, start, "solve"))

        goal = mean(target) if isinstance(target, Scenario) else float(target)
        within = message(", quintile {quintile},", quintile=quintile) if quintile else ""
        what = message(
            "{measure} of birth year {year}{within}", measure=measure, year=year, within=within
        )
        solution, achieved = root(outcome, goal, parameter, ends, what)
        cell = {"scenario": scenario.name, "birth_year": year, "quintile": quintile}
        found = {"parameter": parameter, "value": solution, "measure": measure}
        return cell | found | {"target": goal, "achieved": achieved}

    return everyone.marked(pd.DataFrame([solved(year) for year in years]))


def _mean(cohort: ValuedPeople, measure: str, quintile: int | None, scenario: Scenario) -> float:
    cuts, cell = (("quintile",), quintile - 1) if quintile else ((), 0)
    sums = cohort.sums([scenario], cuts, partial(value, irr=measure == "irr"))
    check_measure(measure, tuple(sums.totals))
    if np.minimum(sums.heads, sums.weight)[0, cell] < max(cohort.scope.min_cell_size, 1e-300):
        raise InputError(
            message(
                "birth year {year}: the cell has too few people", year=cohort.membership.cohorts[0]
            )
        )
    return float(sums.mean(measure)[0, 0, cell])
