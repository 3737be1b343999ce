"""Valuing the same people under many reforms."""

import logging
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from itertools import islice
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.experiments.grids import Grid, StartYear, parameter_columns, points_of, reform_at
from kpension.files.arguments import Year, checked
from kpension.files.errors import InputError
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import By, Cuts, cuts_of
from kpension.lifetime.idle_changes import why_idle
from kpension.lifetime.membership import Membership
from kpension.lifetime.people import ValuedPeople, part_sums
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import value
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.streaming.computing import on_workers
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario

# Reforms are valued this many at a time, which shares the work on careers and bounds memory.
_AT_A_TIME = 50

_Task = tuple[CareerPart, Sequence[Scenario]]


@checked
def sweep(
    careers: Careers,
    scenario: AnyScenario,
    grid: Grid,
    *,
    start: StartYear | None = None,
    by: By = "quintile",
    birth_years: Year | Iterable[Year] | None = None,
    irr: bool = False,
    **options: Unpack[ScopeOptions],
) -> pd.DataFrame:
    """The cells of many reforms of `scenario`, with a column for each parameter that varies.

    `grid` is `{key: values}` for every combination, or a list of `{key: value}`. Values are as in
    `Scenario.reform`; numbers and shifts apply from the year `start`, by default the first
    projected one. The IRR is most of a valuation's work, so it is left out unless asked for. `by`
    is as in `compare`, and the other options as in `simulate`.
    """
    if birth_years == []:
        raise InputError("birth_years: give at least one")
    points = points_of(grid)
    people = ValuedPeople.of(careers, scenario, Scope.of(options))
    reforms = [reform_at(scenario, point, start, "sweep") for point in points]
    reject_idle_return(points, reforms)
    for words in why_idle(careers, reforms[-1], points[-1]):
        logging.getLogger("kpension").warning(f"sweep: {words}")
    if birth_years is not None:
        people = people.born_in(birth_years)
    chunks = [reforms[at : at + _AT_A_TIME] for at in range(0, len(reforms), _AT_A_TIME)]
    loaders = careers.parts.merged()
    tasks = [partial(_task, load, chunk) for chunk in chunks for load in loaders]
    done = on_workers(partial(_sums, people.membership, cuts_of(by), irr), tasks, "Sweeping")
    rows = pd.concat(
        (
            reduce(CellSums.add, islice(done, len(loaders))).frame(
                [reform.name for reform in chunk], people.scope.min_cell_size
            )
            for chunk in chunks
        ),
        ignore_index=True,
    )
    of_row = np.repeat(np.arange(len(reforms)), len(rows) // len(reforms))
    for at, (key, values) in enumerate(parameter_columns(points).items(), start=1):
        rows.insert(at, key, values.array.take(of_row))
    return people.marked(rows)


def reject_idle_return(points: Iterable[Iterable[str]], reforms: Iterable[Scenario]) -> None:
    if any("fund_return" in point for point in points) and not any(
        reform.economy.discount_rate == "fund_return" for reform in reforms
    ):
        raise InputError(
            "fund_return: it changes no lifetime value, unless it is the discount rate"
        )


def _task(load: Callable[[], CareerPart], reforms: Sequence[Scenario]) -> _Task:
    return load(), reforms


def _sums(membership: Membership, cuts: Cuts, irr: bool, task: _Task) -> CellSums:
    return part_sums(task[0], membership, task[1], cuts, partial(value, irr=irr))
