"""Valuing the same people under many reforms."""

import logging
from collections.abc import Callable, Iterable
from functools import partial, reduce
from itertools import islice
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.benefits.whole.kept_totals import MOST_SCENARIOS
from kpension.experiments.blending import blended_sums, blends_among
from kpension.experiments.grids import Grid, StartYear, parameter_columns, points_of, reform_at
from kpension.files.arguments import Year, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import By, Cuts, cuts_of
from kpension.lifetime.idle_changes import why_idle
from kpension.lifetime.membership import Membership
from kpension.lifetime.people import ValuedPeople, part_sums
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import Valuing, value
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.streaming.computing import on_workers
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario

# Reforms are valued many at a time, which shares the work on careers.
_FEWEST_AT_A_TIME = 25
_MOST_AT_A_TIME = 100
_CHUNKS_WANTED = 8
_WHOLE_AT_A_TIME = 8

_Task = tuple[CareerPart, Valuing]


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
    """Work out lifetime values under many reforms of one scenario, in one call.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: The scenario to reform: a `Scenario`, a built-in name or the path of a file.
        grid: The reforms. A dict of lists, such as `{"contribution_rate": [0.13, 0.15]}`, gives
            every combination of the values. A list of dicts gives one reform for each dict. The
            keys and values are those of `Scenario.reform`.
        start: The year from which a number or a shift applies. By default it is the first projected
            year.
        by: The groups within each birth year: one or more of "quintile", "decile", "sex" and
            "member_type", or None for whole birth years.
        birth_years: The birth years to value. By default all are valued.
        irr: If true, the internal rate of return is included, which is slow.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each reform, birth year and group. It has a column for each key
        that varies, and for each measure.
    """
    if birth_years == []:
        raise InputError(message("birth_years: give at least one"))
    points = points_of(grid)
    people = ValuedPeople.of(careers, scenario, Scope.of(options))
    reforms = [reform_at(scenario, point, start, "sweep") for point in points]
    reject_idle_return(points, reforms)
    for words in why_idle(careers, reforms[-1], points[-1]):
        logging.getLogger("kpension").warning("sweep: " + words)
    if birth_years is not None:
        people = people.born_in(birth_years)
    frames, order = [], []
    blends = [] if irr else list(blends_among(points, reforms))
    for blend in blends:
        names = [reforms[place].name for place in blend.places]
        sums = blended_sums(people, blend, cuts_of(by), for_the_fund=len(blends) < MOST_SCENARIOS)
        frames.append(sums.frame(names, people.scope.min_cell_size))
        order += blend.places
    if others := _by_wages(reforms, set(range(len(reforms))) - set(order)):
        frames.append(_cells(people, [reforms[place] for place in others], cuts_of(by), irr))
        order += others

    rows = pd.concat(frames, ignore_index=True)
    reform_of_row = np.repeat(order, len(rows) // len(reforms))
    as_given = np.argsort(reform_of_row, kind="stable")
    rows = rows.take(as_given).reset_index(drop=True)
    reform_of_row = reform_of_row[as_given]
    for position, (key, values) in enumerate(parameter_columns(points).items(), start=1):
        rows.insert(position, key, values.array.take(reform_of_row))
    return people.marked(rows)


def reject_idle_return(points: Iterable[Iterable[str]], reforms: Iterable[Scenario]) -> None:
    if any("fund_return" in point for point in points) and not any(
        reform.economy.discount_rate == "fund_return" for reform in reforms
    ):
        raise InputError(
            message("fund_return: it changes no lifetime value, unless it is the discount rate")
        )


def _by_wages(reforms: list[Scenario], places: set[int]) -> list[int]:
    """These places, with equal wages side by side: those share their incomes within the limits."""
    return sorted(places, key=lambda place: (reforms[place].economy.wage_growth.steps, place))


def _cells(people: ValuedPeople, reforms: list[Scenario], cuts: Cuts, irr: bool) -> pd.DataFrame:
    if any(reform.members.have_whole_lives for reform in reforms):
        return _cells_of_whole_lives(people, reforms, cuts, irr)
    chunks = _chunks(reforms)
    loaders = people.careers.parts.merged()
    tasks = [partial(_task, load, people.valuing(chunk)) for chunk in chunks for load in loaders]
    done = on_workers(partial(_sums, people.membership, cuts, irr), tasks, "Sweeping")
    frames = []
    for chunk in chunks:
        sums = reduce(CellSums.add, islice(done, len(loaders)))
        frames.append(sums.frame([reform.name for reform in chunk], people.scope.min_cell_size))
    return pd.concat(frames, ignore_index=True)


def _cells_of_whole_lives(
    people: ValuedPeople, reforms: list[Scenario], cuts: Cuts, irr: bool
) -> pd.DataFrame:
    """Each needs a society of its own, so only a few are taken at a time."""
    frames = []
    for start in range(0, len(reforms), _WHOLE_AT_A_TIME):
        chunk = reforms[start : start + _WHOLE_AT_A_TIME]
        sums = people.sums(chunk, cuts, partial(value, irr=irr))
        frames.append(sums.frame([reform.name for reform in chunk], people.scope.min_cell_size))
    return pd.concat(frames, ignore_index=True)


def _chunks(reforms: list[Scenario]) -> list[list[Scenario]]:
    """Enough of them to keep the workers busy, whose number must change no digit."""
    size = min(max(len(reforms) // _CHUNKS_WANTED, _FEWEST_AT_A_TIME), _MOST_AT_A_TIME)
    wages_differ = len({reform.economy.wage_growth for reform in reforms}) > 1
    if wages_differ or any(reform.members.basic_pension for reform in reforms):
        # Each such reform takes its own arrays of people by age, and so far more memory.
        size = _FEWEST_AT_A_TIME
    return [reforms[start : start + size] for start in range(0, len(reforms), size)]


def _task(load: Callable[[], CareerPart], reforms: Valuing) -> _Task:
    return load(), reforms


def _sums(membership: Membership, cuts: Cuts, irr: bool, task: _Task) -> CellSums:
    return part_sums(task[0], membership, task[1], cuts, partial(value, irr=irr, by_kind=False))
