"""Reforms against a baseline, on the same people."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import By, cuts_of
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import ALL_MEASURES, Measures, measures_in, ratio
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.simulation import Keep, Result, result_of, summed_in_every_cut
from kpension.lifetime.valuation import Valuing, value
from kpension.panel.careers import Careers
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario

# A smaller change in a net transfer is rounding.
_ONE_WON = 1.0


@checked
def compare(
    careers: Careers,
    baseline: AnyScenario,
    *reforms: AnyScenario | Iterable[AnyScenario],
    by: By = "quintile",
    **options: Unpack[ScopeOptions],
) -> pd.DataFrame:
    """Show who gains and who loses over a lifetime from one or more reforms.

    Args:
        careers: The people, such as those from `korean_careers`.
        baseline: The scenario to compare with: a `Scenario`, a built-in name or the path of a file.
        *reforms: One or more other scenarios.
        by: The groups within each birth year: one or more of "quintile", "decile", "sex" and
            "member_type", or None for whole birth years.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each reform, measure, birth year and group. It gives the group's
        mean under the `baseline` and the `reform`, and the `change`. `growth_rate` is the change as
        a share of the baseline, and is missing unless the baseline is positive. `fiscal_effect` is
        the growth rate of the whole birth year's mean net transfer. `share_gaining` and
        `share_losing` are the shares of the group whose net transfer rises and falls, counting the
        Basic Pension if the results have it.
    """
    scenarios = [baseline, *listed(reforms)]
    if len(scenarios) < 2:
        raise InputError(message("compare needs a baseline and at least one reform"))
    return changes_of(ValuedPeople.to_compare(careers, scenarios, Scope.of(options)), scenarios, by)


def changes_of(people: ValuedPeople, scenarios: Sequence[Scenario], by: By) -> pd.DataFrame:
    """As `compare`, for these people."""
    return _changes(people, people.sums(scenarios, cuts_of(by), _with_winners), scenarios)


@dataclass(frozen=True)
class Compared:
    """Some scenarios' results, and what `compare` gives against the first if there are several."""

    results: list[Result]
    changes: pd.DataFrame | None


def valued_together(
    careers: Careers, groups: Sequence[Sequence[Scenario]], scope: Scope, keeps: Sequence[Keep]
) -> list[Compared]:
    """In one pass over the people, so all the scenarios must value the same members.

    Only the first group gets the IRR and notices, and only its members go to `keeps`.
    """
    scenarios = [scenario for group in groups for scenario in group]
    ends = np.cumsum([len(group) for group in groups]).tolist()
    places = [range(end - len(group), end) for end, group in zip(ends, groups, strict=True)]
    baselines = [of_group[0] for of_group in places for _ in of_group]
    people = ValuedPeople.of(careers, scenarios[0], scope)
    measuring = partial(_with_winners, irr=places[0], baselines=baselines)
    sums = summed_in_every_cut(people, scenarios, measuring, keeps)

    def compared(group: Sequence[Scenario], of_group: range) -> Compared:
        is_first = of_group is places[0]
        measures = [name for name in ALL_MEASURES if is_first or name != "irr"]
        results = [
            result_of(people, scenarios[place], sums.only([place], measures), notices=is_first)
            for place in of_group
        ]
        if len(group) < 2:
            return Compared(results, None)
        together = sums.only(of_group, [*measures, "gains", "loses"]).coarsened(("quintile",))
        return Compared(results, _changes(people, together, group))

    return [compared(group, of_group) for group, of_group in zip(groups, places, strict=True)]


def _changes(people: ValuedPeople, sums: CellSums, scenarios: Sequence[Scenario]) -> pd.DataFrame:
    # A blank cell could be worked out from the others and the whole cohort's figure.
    telling = sums.blank(people.scope.min_cell_size).any(axis=1, keepdims=True)
    whole = np.where(telling, np.nan, sums.coarsened(()).mean("net_transfer_krw"))
    shared = {
        "fiscal_effect": _growth(whole),
        "share_gaining": sums.mean("gains")[1:],
        "share_losing": sums.mean("loses")[1:],
    }
    columns = {
        measure: against_first(sums.mean(measure)) | shared for measure in measures_in(sums.totals)
    }
    names = [scenario.name for scenario in scenarios[1:]]
    return people.marked(by_measure(people, sums, names, columns), scenarios)


def listed(scenarios: Iterable[Scenario | Iterable[Scenario]]) -> list[Scenario]:
    return [one for each in scenarios for one in (each if isinstance(each, Iterable) else [each])]


def against_first(means: Floats) -> Measures:
    return {
        "baseline": means[:1],
        "reform": means[1:],
        "change": means[1:] - means[:1],
        "growth_rate": _growth(means),
    }


def by_measure(
    people: ValuedPeople, sums: CellSums, names: list[str], columns: dict[str, Measures]
) -> pd.DataFrame:
    """A row for each scenario, measure and cell, in that order. The measures share columns."""
    cells = sums.weight.shape

    def of_every_measure(column: str) -> Floats:
        each = [np.broadcast_to(own[column], (len(names), *cells)) for own in columns.values()]
        return np.stack(each, axis=1).reshape(-1, *cells)

    scenario, measure = zip(*product(names, columns), strict=True)
    stacked = {column: of_every_measure(column) for column in columns[measure[0]]}
    rows = sums.frame(scenario, people.scope.min_cell_size, stacked)
    rows.insert(1, "measure", pd.Index(measure).repeat(len(rows) // len(measure)))
    return rows


def _growth(means: Floats) -> Floats:
    return ratio(means[1:], means[:1]) - 1


def _with_winners(
    scenarios: Valuing, lives: Lives, irr: bool | range = True, baselines: list[int] | None = None
) -> Measures:
    """`baselines` has the place of each scenario's own. By default it is the first."""
    measures = value(scenarios, lives, irr)
    net_transfer = measures.get("net_transfer_with_basic_krw", measures["net_transfer_krw"])
    net_transfer = np.broadcast_to(net_transfer, (len(scenarios.scenarios), net_transfer.shape[1]))
    change = net_transfer - net_transfer[baselines or [0]]
    gains, loses = change >= _ONE_WON, change <= -_ONE_WON
    return measures | {"gains": gains.astype(float), "loses": loses.astype(float)}
