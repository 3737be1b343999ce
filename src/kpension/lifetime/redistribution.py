"""How much the scheme redistributes within each cohort, and what keeps it from doing more."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Unpack

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.arguments import checked
from kpension.lifetime.cells import CellSums
from kpension.lifetime.cuts import QUINTILES
from kpension.lifetime.decomposition import FACTORS, overall_ratio, with_factors
from kpension.lifetime.entitlement import over_ages
from kpension.lifetime.inequality import indices
from kpension.lifetime.membership import Lives, Membership
from kpension.lifetime.population import Population, check_comparable
from kpension.lifetime.scope import Scope, ScopeOptions
from kpension.lifetime.terms import Terms
from kpension.lifetime.valuation import ratio, value
from kpension.panel.careers import CareerPart, Careers
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario


@checked
def redistribution(
    careers: Careers, scenario: AnyScenario, *others: AnyScenario, **options: Unpack[ScopeOptions]
) -> pd.DataFrame:
    """Measures of redistribution, a row for each scenario and cohort.

    They are the quintile ratio, the replacement rate's mean factors, the Gini coefficients of
    lifetime income before and after the scheme with their indices, and how much of the
    Reynolds-Smolensky index is lost to unequal longevity and to unequal career length.
    The options are those of `simulate`.
    """
    check_comparable(scenarios := (scenario, *others))
    population = Population.of(careers, scenario, Scope.of(options))
    rows = pd.concat((_of_one(population, each) for each in scenarios), ignore_index=True)
    return population.marked(rows, scenarios)


def _of_one(population: Population, scenario: Scenario) -> pd.DataFrame:
    sums = population.sums([scenario], ("sex", "quintile"), with_factors)
    whole, min_size = sums.coarsened(()), population.scope.min_cell_size
    work = partial(_transfers, plan=population.plan, scenario=scenario, sums=sums)
    by_cohort = defaultdict(list)
    for found in population.each_part(work):
        for cohort, people in found:
            by_cohort[cohort].append(people)

    columns = {"overall_ratio": overall_ratio(sums)} | {name: whole.mean(name) for name in FACTORS}
    for cohort, parts in by_cohort.items():
        for name, figure in _figures(np.hstack(parts), min_size).items():
            columns.setdefault(name, np.full((1, *whole.weight.shape), np.nan))[0, cohort] = figure
    return whole.frame([scenario.name], min_size, columns)


def _transfers(
    part: CareerPart, plan: Membership, scenario: Scenario, sums: CellSums
) -> list[tuple[int, Floats]]:
    """For each cohort's people: weight, quintile, income, and net transfer in the three worlds."""
    all_terms = Terms.by_cohort([scenario], plan.cohorts, part)
    mean_years = sums.coarsened(()).mean("contribution_years")[0, :, 0]
    found = []
    for lives in plan.lives(part, ()):
        terms = all_terms[lives.cohort]
        worlds = (
            (terms, lives),
            (_equal_longevity(terms, sums.weight[lives.cohort]), lives),
            (terms, _equal_careers(lives, mean_years[lives.cohort])),
        )
        transfers = [value(*world, irr=False)["net_transfer_nominal_krw"] for world in worlds]
        income = over_ages(lives.earnings, terms.income_at_60)
        found.append(
            (lives.cohort, np.vstack([lives.careers.weight, lives.quintile, income, *transfers]))
        )
    return found


def _equal_longevity(terms: Terms, weight: Floats) -> Terms:
    """Everyone gets the mean survival of their sex in their cohort."""
    weight = weight.reshape(-1, QUINTILES)
    totals = (terms.annuity.reshape(-1, *weight.shape) * weight).sum(axis=-1)
    return replace(terms, annuity=np.repeat(ratio(totals, weight.sum(axis=1)), QUINTILES)[None])


def _equal_careers(lives: Lives, years: float) -> Lives:
    """Everyone's density is scaled to the cohort's mean years, keeping its timing and income."""
    scale = years / lives.careers.contribution_years[:, None]
    careers = replace(lives.careers, contribution_years=np.full(len(scale), years))
    return replace(
        lives, careers=careers, density=lives.density * scale, earnings=lives.earnings * scale
    )


def _figures(people: Floats, min_size: int) -> dict[str, float]:
    weight, quintile, income, actual, *switched_off = people
    ends = quintile == QUINTILES, quintile == 1

    def quintile_ratio(transfer: Floats) -> float:
        if any(min(end.sum(), weight[end].sum()) < min_size or not end.any() for end in ends):
            return np.nan
        top, bottom = (np.average(transfer[end], weights=weight[end]) for end in ends)
        return float(ratio(top, bottom))

    figures = {"quintile_ratio": quintile_ratio(actual)} | indices(income, actual, weight)
    for cause, transfer in zip(("longevity", "career_length"), switched_off, strict=True):
        without = indices(income, transfer, weight)["reynolds_smolensky"]
        figures[f"lost_to_{cause}"] = without - figures["reynolds_smolensky"]
        figures[f"quintile_ratio_equal_{cause}"] = quintile_ratio(transfer)
    return figures
