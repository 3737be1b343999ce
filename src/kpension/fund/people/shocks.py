"""The people's flows under other wages and mortality, without going through each person again."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Floats
from kpension.fund.ledger import Flows
from kpension.population.ages import AGES, yearly_total
from kpension.population.residents import residents
from kpension.scenario.scenario import Scenario


def shocked_flows(
    central: Flows, scenario: Scenario, shocked: Scenario, mortality_shock: Floats | float
) -> Flows:
    """Each year, sex and age is scaled. Only the won that the ledger needs are changed.

        contributions = central * A value ratio of the year * ratio of people
        old-age       = central * A value ratio of the year before the award * ratio of people

    It takes every award to be at the pension age, or in the year itself for someone younger. Other
    benefits follow that A value too, but not the number of people.
    """
    cells, years = central.cells, central.years
    assert cells
    shown = slice(-len(years), None)
    ages = np.arange(cells.benefits.shape[-1])
    birth_years = years[:, None] - ages
    pension_years = birth_years + scenario.law.at("pension_age", birth_years).astype(np.int64)
    award_years = np.minimum(pension_years, years[:, None])

    every_year = np.arange(award_years.min() - 1, years[-1] + 1)
    wage_ratio = shocked.economy.a_value(every_year) / scenario.economy.a_value(every_year)
    now = wage_ratio[years - every_year[0]]
    at_award = wage_ratio[award_years - 1 - every_year[0]][:, None]

    people = residents(scenario, int(years[-1]), mortality_shock)[shown]
    more_people = np.zeros(cells.benefits[shown].shape)
    more_people[..., : len(AGES)] = people / np.maximum(cells.people[shown], 1e-9) - 1
    benefits = yearly_total((cells.benefits[shown] + cells.old_age[shown] * more_people) * at_award)
    subsidy_share = central.columns["state_subsidy_krw"] / central.columns["benefits_krw"]
    changed = {
        "contributions_krw": now * yearly_total(cells.contributions[shown] * (1 + more_people)),
        "benefits_krw": benefits,
        "state_subsidy_krw": subsidy_share * benefits,
        "admin_krw": now * central.columns["admin_krw"],
    }
    return replace(central, columns={**central.columns, **changed})
