"""How a change of the income limits moves the A value, and with it everyone's pension."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.law.national.a_value import computed_a_value
from kpension.law.national.contributions import LIMIT_FACTORS, standard_income
from kpension.population.korea.people import korean_careers
from kpension.population.korea.tallies import LAST_FULL_YEAR, incomes_by_year
from kpension.scenario.scenario import Scenario


def a_value_ratio(scenario: Scenario, years: Integers) -> Floats:
    """The A value under the scenario's limits, over that under the statutory ones.

    Each is the Act's three-year mean of the built-in members' incomes within those limits.
    """
    law = scenario.law
    factors = (
        factor for rule in LIMIT_FACTORS for _, factor in law.schedules[LIMIT_FACTORS[rule]].steps
    )
    if not law.statutory_limits or all(factor == 1 for factor in factors):
        return np.ones(np.shape(years))

    every_year = np.arange(FIRST_YEAR, max(years.max(), FIRST_YEAR) + 1)
    incomes = incomes_by_year(korean_careers().parts)
    rows = np.minimum(every_year, LAST_FULL_YEAR) - FIRST_YEAR

    def a_value(floor: Floats, ceiling: Floats) -> Floats:
        within = standard_income(incomes.mean[rows], floor=floor[:, None], ceiling=ceiling[:, None])
        mean = np.average(within, axis=1, weights=incomes.weight[rows])
        won = mean * scenario.economy.a_value(every_year)
        return computed_a_value(
            law, every_year, mean_income=won, prices=scenario.economy.price_index(every_year)
        )

    reformed = [scenario.income_limit(rule, every_year) for rule in LIMIT_FACTORS]
    statutory = [
        limit / law.at(LIMIT_FACTORS[rule], every_year)
        for rule, limit in zip(LIMIT_FACTORS, reformed, strict=True)
    ]
    ratio = a_value(*reformed) / a_value(*statutory)
    return np.asarray(np.where(years < FIRST_YEAR, 1, ratio[np.maximum(years - FIRST_YEAR, 0)]))
