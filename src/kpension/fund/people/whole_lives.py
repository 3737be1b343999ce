"""What a cohort pays into the people's fund and draws from it, over its whole life."""

from collections.abc import Callable

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits.whole.society import LARGEST_AGE_GAP
from kpension.fund.national.whole_lives import WholeLives, worth_at_60
from kpension.fund.people.model import Sums, Wanted, summed
from kpension.law.national import FIRST_YEAR
from kpension.mortality.gompertz import START_AGE
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.careers import CareerPart, Careers
from kpension.population.korea.axes import COHORTS
from kpension.population.residents import residents
from kpension.scenario.scenario import Scenario


def cohorts_in_fund() -> Integers:
    """Those who were under 60 when the scheme began, and so could pay."""
    return np.arange(FIRST_YEAR - START_AGE + 1, COHORTS[-1] + 1)


def whole_lives_in_fund(koreans: Careers, scenario: Scenario, cohorts: Integers) -> WholeLives:
    """The fund is summed twice: for Korea's population, and for the people by their weights alone.

    The second has no migrants, and is for each person who starts out at 18. Every benefit is in
    the lifetime values, so none is taken out on the way.
    """
    last_year = int(cohorts.max()) + LAST_AGE + LARGEST_AGE_GAP
    of_korea = summed(koreans, scenario, last_year, Wanted(people=False))
    by_weights = summed(koreans, scenario, last_year, Wanted(people=False, as_members=True))

    def value(sums: Sums, figure: str) -> Floats:
        by_year_and_age = sums.by_cell[figure].sum(axis=1)
        ages = np.arange(LAST_AGE + LARGEST_AGE_GAP + 1)
        rows = cohorts[:, None] + ages - FIRST_YEAR
        won = by_year_and_age[np.maximum(rows, 0), ages] * (rows >= 0)
        return np.asarray((won * worth_at_60(scenario, cohorts, ages)).sum(axis=1))

    def total(each: Callable[[CareerPart], Floats | Booleans | int]) -> Floats:
        by_cohort = np.zeros(COHORTS[-1] + 1)
        for part in koreans.parts:
            by_cohort += np.bincount(part.birth_year, part.weight * each(part), len(by_cohort))
        return by_cohort[cohorts]

    alive_at_60 = residents(scenario, last_year)[cohorts + START_AGE - FIRST_YEAR, :, START_AGE]
    net_in_korea = value(of_korea, "benefits_krw") - value(of_korea, "contributions_krw")
    benefits = value(by_weights, "benefits_krw")
    contributions = value(by_weights, "contributions_krw")
    payers = total(lambda part: part.has_paid)
    payers[payers == 0] = np.nan
    return WholeLives(
        net_of_all_flows=net_in_korea / alive_at_60.sum(axis=1),
        net_of_old_age=net_in_korea / alive_at_60.sum(axis=1),
        net_of_those_alive=(benefits - contributions) / total(lambda _: 1),
        net_of_pensioners=(benefits - contributions) / payers,
        benefit_cost_ratio=benefits / np.where(contributions > 0, contributions, np.nan),
        contribution_years=total(lambda part: part.contribution_years) / payers,
    )
