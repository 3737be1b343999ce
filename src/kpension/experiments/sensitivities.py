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
    """Show how lifetime values change when one assumption at a time is moved down and up.

    The ranges are not probabilities, and they do not cover sampling error.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        discount_rate: How far to move the discount rate. 0.01 is one percentage point.
        wage_growth: How far to move the yearly growth of wages.
        death_rates: The share by which to move death rates. Rates that are 20% lower add about two
            years of life after 60.
        by: The groups within each birth year: one or more of "quintile", "decile", "sex" and
            "member_type", or None for whole birth years.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each `assumption`, `shift`, measure, birth year and group. It
        gives the `baseline` mean, the `moved` mean and the `change`.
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
