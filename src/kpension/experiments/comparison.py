"""Reforms against a baseline, on the same people."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import By, cuts_of
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import Measures, measures_in, ratio
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.simulation import Result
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
    """What each reform changes: a row for each reform, measure and cell.

    `growth_rate` is `reform` over `baseline`, less one, and is missing where the baseline is not
    positive. `fiscal_effect` is that rate for the whole cohort's mean net transfer. `share_gaining`
    and `share_losing` are of the cell's members, by net transfer. `by` takes "sex", "quintile" and
    "decile", or None for whole cohorts. The other options are those of `simulate`.
    """
    scenarios = [baseline, *listed(reforms)]
    if len(scenarios) < 2:
        raise InputError("compare needs a baseline and at least one reform")
    people = ValuedPeople.to_compare(careers, scenarios, Scope.of(options))
    return _changes(people, people.sums(scenarios, cuts_of(by), _with_winners), scenarios)


def compare_results(careers: Careers, results: Sequence[Result], scope: Scope) -> pd.DataFrame:
    """As `compare`, but it spares the slow IRR by taking it from results of the same careers."""
    scenarios = [result.scenario for result in results]
    people = ValuedPeople.of(careers, scenarios[0], scope)
    if len({scenario.members.lives for scenario in scenarios}) > 1:
        # The results are then of different members.
        return _changes(people, people.sums(scenarios, ("quintile",), _with_winners), scenarios)
    sums = people.sums(scenarios, ("quintile",), partial(_with_winners, irr=False))
    known = [result.sums.coarsened(sums.cuts) for result in results]
    sums.totals["irr"] = np.concatenate([one.totals["irr"] for one in known])
    sums.undefined["irr"] = np.concatenate(
        [one.undefined.get("irr", 0 * one.weight[None]) for one in known]
    )
    return _changes(people, sums, scenarios)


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
    """A row for each scenario, measure and cell, in that order."""
    frames = []
    for measure, its_columns in columns.items():
        frames.append(sums.frame(names, people.scope.min_cell_size, its_columns))
        frames[-1].insert(1, "measure", measure)
    rows = pd.concat(frames, ignore_index=True)
    order = np.argsort(pd.factorize(rows["scenario"])[0], kind="stable")
    return rows.take(order).reset_index(drop=True)


def _growth(means: Floats) -> Floats:
    return ratio(means[1:], means[:1]) - 1


def _with_winners(scenarios: Valuing, lives: Lives, irr: bool = True) -> Measures:
    measures = value(scenarios, lives, irr)
    change = measures["net_transfer_krw"] - measures["net_transfer_krw"][:1]
    gains, loses = change >= _ONE_WON, change <= -_ONE_WON
    return measures | {"gains": gains.astype(float), "loses": loses.astype(float)}
