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
    """Search for the value of one scenario key at which a lifetime measure meets a target.

    For example, it can find the contribution rate at which people born in 2005 pay in as much as
    they draw. If no value meets the target, it raises an `InputError` that says so.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        parameter: The key to vary, such as "contribution_rate".
        birth_year: The birth year whose mean must meet the target. A list is solved year by year.
        target: A number, or another scenario whose mean is to be matched.
        measure: The measure to aim at.
        quintile: An income quintile from 1 to 5, to aim at its mean instead of everyone's.
        start: The year from which the value applies. By default it is the first projected year.
        between: The lowest and the highest value to try. By default it is the key's whole range.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each birth year. The answer is in the column `value`.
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
