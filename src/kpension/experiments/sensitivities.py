"""Uncertainty about assumptions: moving one at a time."""

from typing import Unpack

import pandas as pd

from kpension.experiments.comparison import against_first, by_measure
from kpension.files.arguments import checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.schedule import Schedule
from kpension.lifetime.cuts import By, cuts_of
from kpension.lifetime.measures import measures_in
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import value
from kpension.panel.careers import Careers
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario, reformed


@checked
def sensitivity(
    careers: Careers,
    scenario: AnyScenario,
    *,
    discount_rate: float = 0.01,
    wage_growth: float = 0.01,
    death_rates: float = 0.2,
    by: By = "quintile",
    **options: Unpack[ScopeOptions],
) -> pd.DataFrame:
    """Every measure with one assumption moved down and up by the given amount.

    `death_rates` is a share: 20% lower death rates add about two years of life after 60. This
    covers uncertainty about the assumptions, and none about the sample; its ranges are not
    probabilities. `by` is as in `compare`, and the other options as in `simulate`.
    """
    people = ValuedPeople.to_compare(careers, [scenario], Scope.of(options))
    amounts = {
        "discount_rate": discount_rate,
        "wage_growth": wage_growth,
        "death_rates": death_rates,
    }
    moves = {
        f"{name} {sign * amount:+g}": (name, sign * amount)
        for name, amount in amounts.items()
        for sign in (-1, 1)
        if amount
    }
    if not moves:
        raise InputError(message("sensitivity: every amount is zero"))
    variants = [_moved(scenario, *move) for move in moves.values()]
    sums = people.sums([scenario, *variants], cuts_of(by), value)
    columns = {measure: against_first(sums.mean(measure)) for measure in measures_in(sums.totals)}
    rows = by_measure(people, sums, list(moves), columns).rename(columns={"reform": "moved"})
    for at, column in enumerate(("assumption", "shift")):
        rows.insert(at + 1, column, rows["scenario"].map({k: v[at] for k, v in moves.items()}))
    return people.marked(rows.assign(scenario=scenario.name))


def _moved(scenario: Scenario, assumption: str, amount: float) -> Scenario:
    change: dict[str, object] = {assumption: {"shift": amount}}
    if assumption == "death_rates":
        ratios: Schedule = scenario.setting("death_rate_ratio")
        change = {"death_rate_ratio": {year: ratio * (1 + amount) for year, ratio in ratios.steps}}
    # Wages move only after the base year, so that every variant is in the same won.
    start = max(scenario.base_year + 1, scenario.first_projected_year)
    return reformed(scenario, assumption, "", change, "sensitivity", start)
