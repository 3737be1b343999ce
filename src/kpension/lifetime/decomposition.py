"""The replacement rate's three factors, and the net transfer's two parts."""

from typing import Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.benefits.entitlement import accrued_by_paying
from kpension.files.arguments import checked
from kpension.law.national.act import STATUTORY
from kpension.law.national.old_age import FULL_CAREER_YEARS
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import By, cuts_of
from kpension.lifetime.lives import Lives
from kpension.lifetime.measures import Measures, ratio
from kpension.lifetime.member_rows import member_rows
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.valuation import Valuing, value
from kpension.panel.careers import Careers
from kpension.scenario.naming import AnyScenario

FACTORS = ("statutory_factor", "progressive_factor", "regressive_factor")


@checked
def decompose(
    careers: Careers, scenario: AnyScenario, *, by: By = "quintile", **options: Unpack[ScopeOptions]
) -> pd.DataFrame:
    """Explain people's replacement rates and net transfers by splitting them into parts.

    Args:
        careers: The people, such as those from `korean_careers`.
        scenario: A `Scenario`, a built-in name or the path of a scenario file.
        by: The groups within each birth year, as in `compare`, or "member" for each person.
        **options: `extend_from`, `min_years` and `min_cell_size`, as in `simulate`.

    Returns:
        A DataFrame with a row for each birth year and group. A person's replacement rate is the
        product of the `statutory_factor` (the law's rate), the `progressive_factor` (higher for low
        incomes) and the `regressive_factor` (years paid over 40). Their net transfer is the sum of
        two parts. `between_generations_krw` is what they would get at their birth year's overall
        benefit/cost ratio. `within_generation_krw` is the rest, which adds up to zero over a birth
        year.
    """
    people = ValuedPeople.to_compare(careers, [scenario], Scope.of(options))
    sums = people.sums([scenario], () if by == "member" else cuts_of(by), with_factors)
    overall = overall_ratio(sums)
    if by != "member":
        columns = _split({name: sums.mean(name) for name in sums.totals}, overall)
        return people.marked(sums.frame([scenario.name], people.scope.min_cell_size, columns))
    rows = member_rows(people, scenario, with_factors)
    of_own_cohort = overall[0, np.searchsorted(sums.cohorts, rows["birth_year"]), 0]
    columns = _split({name: rows[name].to_numpy() for name in sums.totals}, of_own_cohort)
    return people.marked(rows.loc[:, :"quintile"].assign(**columns, weight=rows["weight"]))


def with_factors(scenarios: Valuing, lives: Lives) -> Measures:
    """The usual measures without the IRR, and the FACTORS.

        replacement rate = statutory factor * progressive factor * regressive factor

    They describe the Act's formula, so under any other they are NaN.
    """
    measures = value(scenarios, lives, irr=False)
    follows_the_act = [[scenario.law.formula == STATUTORY] for scenario in scenarios.scenarios]
    regressive = np.where(follows_the_act, lives.service.total_years / FULL_CAREER_YEARS, np.nan)
    accrued = accrued_by_paying(scenarios, lives.service, lives.years)
    statutory = ratio(accrued.on_a + accrued.on_b, regressive)
    return measures | {
        "statutory_factor": statutory,
        "progressive_factor": ratio(measures["replacement_rate"], statutory * regressive),
        "regressive_factor": regressive,
    }


def overall_ratio(sums: CellSums) -> Floats:
    """Each cohort's total benefits over its total contributions."""
    whole = sums.coarsened(()).totals
    return ratio(whole["pv_benefits_krw"], whole["pv_contributions_krw"])


def _split(measures: Measures, overall: Floats) -> Measures:
    """The replacement rate with its factors, and the net transfer with its two parts."""
    columns = {name: measures[name] for name in ("replacement_rate", *FACTORS, "net_transfer_krw")}
    between_generations = (overall - 1) * measures["pv_contributions_krw"]
    columns["between_generations_krw"] = between_generations
    columns["within_generation_krw"] = measures["net_transfer_krw"] - between_generations
    return columns
