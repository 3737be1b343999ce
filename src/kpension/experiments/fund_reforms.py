"""Sweeping and solving on a scheme's finances."""

import logging
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from kpension.experiments.grids import (
    Grid,
    Point,
    StartYear,
    parameter_columns,
    point_in_words,
    points_of,
    reform_at,
)
from kpension.experiments.roots import root, search_range
from kpension.files.arguments import checked
from kpension.files.display import own_table
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.suggestions import advice
from kpension.fund.ledger import Flows
from kpension.fund.models import (
    ProjectedYear,
    check_projectable,
    flows_of,
    flows_sharing,
    honoured_keys,
    is_from_people,
    last_year_of,
)
from kpension.fund.people.rates import at_other_rates, differ_only_in_rates
from kpension.fund.projection import FundResult, depletion_time, milestone_rows, project_fund
from kpension.panel.streaming.progress import tracked
from kpension.scenario.fund_assumptions import SUBSIDIES
from kpension.scenario.keys import KEYS
from kpension.scenario.naming import FundScenario
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import advice_instead_of

MILESTONE_MEASURES = ("depletion_year", "peak_fund_krw")
_OF_THE_LEDGER = (*SUBSIDIES, "fund_return")
_OF_THE_RATES = (*_OF_THE_LEDGER, "contribution_rate")


@checked
def sweep_fund(
    scenario: FundScenario,
    grid: Grid,
    *,
    start: StartYear | None = None,
    year: ProjectedYear | None = None,
    until: ProjectedYear | None = None,
) -> pd.DataFrame:
    """Project the fund under many reforms of one scenario, in one call.

    Args:
        scenario: The scenario to reform: a `Scenario`, a built-in name or the path of a file.
        grid: The reforms, such as `{"contribution_rate": [0.13, 0.15]}`, as in `sweep`.
        start: The year from which a number or a shift applies. By default it is the first projected
            year.
        year: The year whose yearly figures are shown. By default it is the last.
        until: The last year to project, as in `project_fund`.

    Returns:
        A DataFrame with a row for each reform, giving its milestones and that year's figures.
    """
    check_projectable(scenario)
    points = points_of(grid)
    reforms = [reform_at(scenario, point, start, "sweep") for point in points]
    for point, reform in zip(points, reforms, strict=True):
        _reject_idle(point, reform)
    unreformed = project_fund(scenario, until=_reaching(scenario, year, until))
    until = _last_year(unreformed, year)
    year = year or until

    projecting = _Projecting(unreformed)
    turning_points, figures = [], []
    for point, reform in tracked(
        zip(points, reforms, strict=True), message("Projecting"), len(reforms)
    ):
        result = projecting.result_of(reform, point)
        for notice in result.flows.notices:
            logging.getLogger("kpension").warning(notice)
        row = year - result.flows.years[0]
        turning_points.append(result.turning_points)
        figures.append({name: by_year[row] for name, by_year in result.figures_shown.items()})

    marks = unreformed.milestones.drop(columns=["scenario", *turning_points[0]])
    basis = {str(name): column.iloc[0] for name, column in marks.items()}
    milestones = milestone_rows(turning_points).assign(peak_prices=basis.pop("peak_prices"))
    outcomes = pd.concat([milestones, pd.DataFrame(figures)], axis=1).assign(**basis)
    names = pd.Series([reform.name for reform in reforms], name="scenario")
    parameters = parameter_columns(points)
    # The contribution rate and the subsidy in won are both keys and yearly figures.
    outcomes = outcomes.drop(columns=list(parameters), errors="ignore")
    return own_table(pd.concat([names, parameters, outcomes], axis=1))


@checked
def solve_fund(
    scenario: FundScenario,
    parameter: str,
    *,
    measure: str,
    target: float | FundScenario,
    year: ProjectedYear | None = None,
    start: StartYear | None = None,
    between: Sequence[float] | None = None,
    until: ProjectedYear | None = None,
) -> pd.DataFrame:
    """Search for the value of one scenario key at which a figure of the fund meets a target.

    For example, it can find the contribution rate that makes the fund last until 2090.

    Args:
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        parameter: The key to vary, such as "contribution_rate".
        measure: A figure of `FundResult.yearly`, or "peak_fund_krw", or "depletion_year". For a
            depletion year, the search aims at the middle of that year.
        target: A number, or another scenario whose figure is to be matched.
        year: The year in which a yearly figure must meet the target. By default it is the last.
        start: The year from which the value applies. By default it is the first projected year.
        between: The lowest and the highest value to try. By default it is the key's whole range.
        until: The last year to project, as in `project_fund`.

    Returns:
        A DataFrame of one row. The answer is in the column `value`.
    """
    ends = search_range(parameter, between)
    unreformed = project_fund(scenario, until=_reaching(scenario, year, until))
    _reject_idle([parameter], scenario)
    _check_measure(measure, unreformed, year)
    until = _last_year(unreformed, year)
    year = year or until
    projecting = _Projecting(unreformed)
    measure_in_words = (
        measure
        if measure in MILESTONE_MEASURES
        else message("{measure} in {year}", measure=measure, year=year)
    )

    def measured(result: FundResult) -> float:
        if measure == "depletion_year":
            return min(depletion_time(result), float(result.flows.years[-1] + 1))
        if measure == "peak_fund_krw":
            return float(result.flows.at_peak_prices(result.position).max())
        if measure not in result.figures or year not in result.flows.years:
            raise InputError(
                message(
                    "target: {name} has no {measure_in_words}",
                    name=result.scenario.name,
                    measure_in_words=measure_in_words,
                )
            )
        return float(result.figures[measure][year - result.flows.years[0]])

    @cache
    def outcome(value: float) -> float:
        reform = reform_at(scenario, {parameter: value}, start, "solve")
        try:
            return measured(projecting.result_of(reform, {parameter: value}))
        except InputError:
            # Such as migration that empties the country.
            return np.nan

    if isinstance(target, Scenario):
        target = measured(FundResult.of(target, flows_of(target, until)))
    goal = float(target)
    if measure == "depletion_year":
        goal = float(np.floor(goal))
        if goal > until:
            raise InputError(
                message(
                    "target: this depletion year is past {until}; set a later until", until=until
                )
            )
        solution, achieved = _within_the_year(outcome, goal, parameter, ends)
    else:
        solution, achieved = root(outcome, goal, parameter, ends, measure_in_words)
    if measure == "peak_fund_krw":
        reform = reform_at(scenario, {parameter: solution}, start, "solve")
        solved = projecting.result_of(reform, {parameter: solution})
        if np.isnan(solved.turning_points[measure]):
            raise InputError(
                message("no solution: a fund of that size has no peak by {until}", until=until)
            )
    row = {
        "scenario": scenario.name,
        "year": None if measure in MILESTONE_MEASURES else year,
        "parameter": parameter,
        "value": solution,
        "measure": measure,
        "target": goal,
        "achieved": achieved,
        "data_origin": unreformed.origin,
    }
    return own_table(pd.DataFrame([row]))


class _Projecting:
    """Reforms of one scenario, over the same years. Their notices are not logged."""

    def __init__(self, unreformed: FundResult) -> None:
        self._unreformed = unreformed
        # What was summed from people, by the changes that needed it.
        self._summed = {"": (unreformed.scenario, unreformed.flows)}

    def result_of(self, reform: Scenario, point: Point) -> FundResult:
        """`point` has the changes in which it differs from the unreformed."""
        return FundResult.of(reform, self._flows_of(reform, point))

    def _flows_of(self, reform: Scenario, point: Point) -> Flows:
        """A subsidy or a return changes nobody's flows, and a rate changes them in proportion.

        That is not so where the law answers to the fund, as a financed scenario's does. Funded
        accounts do earn the return.
        """
        scenario, flows = self._unreformed.scenario, self._unreformed.flows
        last_year = int(flows.years[-1])
        if scenario.fund.model == "national" and reform.scheme == scenario.scheme:
            of_the_ledger = SUBSIDIES if scenario.law.has_funded_accounts else _OF_THE_LEDGER
            if all(key in of_the_ledger for key in point):
                return flows_sharing(flows, reform)
        if not is_from_people(reform):
            return flows_of(reform, last_year)

        others = point_in_words({key: point[key] for key in point if key not in _OF_THE_RATES})
        if others in self._summed and differ_only_in_rates(self._summed[others][0], reform):
            return flows_sharing(at_other_rates(self._summed[others][1], reform), reform)
        flows = flows_of(reform, last_year)
        self._summed[others] = reform, replace(flows, cells=None)
        return flows


def _within_the_year(
    lasts_until: Callable[[float], float], year: float, parameter: str, ends: tuple[float, float]
) -> tuple[float, float]:
    """Its middle if that can be reached, so that rounding the solution does not move the year."""
    if not KEYS[parameter].is_whole:
        with suppress(InputError):
            solution, _ = root(lasts_until, year + 0.5, parameter, ends, "")
            return solution, year
    return root(lambda value: np.floor(lasts_until(value)), year, parameter, ends, "depletion_year")


def _reaching(scenario: Scenario, year: int | None, until: int | None) -> int | None:
    """The projection goes on to the `year` to be shown, unless `until` was given."""
    check_projectable(scenario)
    if until is None and year is not None and year > scenario.fund.last_year:
        return last_year_of(scenario, year, "year")
    return until


def _last_year(unreformed: FundResult, year: int | None) -> int:
    """Of the projection, which must have the `year` to be shown."""
    first = int(unreformed.flows.years[0])
    last = int(unreformed.flows.years[-1])
    if year is not None and not first <= year <= last:
        raise InputError(
            message(
                "year: {year!r} is not a year from {first} to {last}",
                year=year,
                first=first,
                last=last,
            )
        )
    return last


def _reject_idle(keys: Iterable[str], reform: Scenario) -> None:
    for key in keys:
        if key not in honoured_keys(reform):
            advice = advice_instead_of(reform, key)
            raise InputError(
                message(
                    "{key}: the projection of {base} does not use this{advice}",
                    key=key,
                    base=reform.base,
                    advice=advice,
                )
            )
        if key == "adjustment_floor" and not reform.law.adjustment_start:
            raise InputError(
                message("{key}: it changes nothing without an adjustment_start", key=key)
            )


def _check_measure(measure: str, unreformed: FundResult, year: int | None) -> None:
    if measure in unreformed.turning_points and measure not in MILESTONE_MEASURES:
        raise InputError(
            message(
                "{measure} moves in whole steps; aim balance_krw at 0 in a year instead",
                measure=measure,
            )
        )
    valid = (*MILESTONE_MEASURES, *unreformed.figures)
    if measure not in valid:
        hint = advice(measure, valid, "of the fund's", message("the manual's docs/fund.md"))
        raise InputError(message("unknown measure '{measure}'; {hint}", measure=measure, hint=hint))
    if measure in MILESTONE_MEASURES and year is not None:
        raise InputError(message("year: {measure} is not a yearly figure", measure=measure))
