"""The replacement rate's three factors, and the net transfer's two parts."""

from typing import Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.law.old_age import FULL_CAREER_YEARS
from kpension.law.statute import STATUTORY
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import By, cuts_of
from kpension.lifetime.entitlement import over_ages
from kpension.lifetime.membership import Lives
from kpension.lifetime.population import Population
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.simulation import member_rows
from kpension.lifetime.terms import Terms
from kpension.lifetime.valuation import Measures, ratio, value
from kpension.panel.careers import Careers
from kpension.scenario.naming import AnyScenario

FACTORS = ("statutory_factor", "progressive_factor", "regressive_factor")


@checked
def decompose(
    careers: Careers, scenario: AnyScenario, *, by: By = "quintile", **options: Unpack[ScopeOptions]
) -> pd.DataFrame:
    """Factor the replacement rate and split the net transfer, by cell or with `by="member"`.

    A member's replacement rate is the product of the statutory rate over their years, a progressive
    factor and the regressive factor N/40. Their net transfer is `between_generations_krw`, which
    they would get at their cohort's overall benefit/cost ratio, plus `within_generation_krw`, which
    adds up to zero over the cohort. The other options are those of `simulate`.
    """
    population = Population.of(careers, scenario, Scope.of(options))
    sums = population.sums([scenario], () if by == "member" else cuts_of(by), with_factors)
    overall = overall_ratio(sums)
    if by != "member":
        columns = _split({name: sums.mean(name) for name in sums.totals}, overall)
        return population.marked(
            sums.frame([scenario.name], population.scope.min_cell_size, columns)
        )
    rows = member_rows(population, scenario, with_factors)
    of_cohort = overall[0, np.searchsorted(sums.cohorts, rows["birth_year"]), 0]
    parts = _split({name: rows[name].to_numpy() for name in sums.totals}, of_cohort)
    return population.marked(rows.loc[:, :"quintile"].assign(**parts, weight=rows["weight"]))


def with_factors(terms: Terms, lives: Lives) -> Measures:
    """The factors describe the Act's formula, so under any other they are NaN."""
    measures, years = value(terms, lives, irr=False), lives.careers.contribution_years
    applies = np.array([[1 if law.formula == STATUTORY else np.nan] for law in terms.laws])
    regressive = applies * years / FULL_CAREER_YEARS
    statutory = over_ages(lives.density, terms.flat_accrual + terms.earnings_accrual) / regressive
    progressive = ratio(measures["replacement_rate"], statutory * regressive)
    return measures | dict(zip(FACTORS, (statutory, progressive, regressive), strict=True))


def overall_ratio(sums: CellSums) -> Floats:
    """Each cohort's total benefits over its total contributions."""
    whole = sums.coarsened(()).totals
    return ratio(whole["pv_benefits_krw"], whole["pv_contributions_krw"])


def _split(measures: Measures, overall: Floats) -> Measures:
    between = (overall - 1) * measures["pv_contributions_krw"]
    return {name: measures[name] for name in ("replacement_rate", *FACTORS, "net_transfer_krw")} | {
        "between_generations_krw": between,
        "within_generation_krw": measures["net_transfer_krw"] - between,
    }
