"""The people's flows under other wages and mortality, without going through each person again."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Floats
from kpension.fund.ledger import Flows
from kpension.fund.national.subsidy import with_state_subsidy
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
    benefits follow that A value too, but not the number of people. The state's payments for
    credits and for contributions follow those, and its other subsidies stay as they are.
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
    contributions = now * yearly_total(cells.contributions[shown] * (1 + more_people))
    changed = {
        "contributions_krw": contributions,
        "benefits_krw": benefits,
        "admin_krw": now * central.columns["admin_krw"],
    }
    # Where the state pays all that is due, there are no members' contributions to follow.
    paid = central.columns["contributions_krw"]
    contribution_ratio = np.divide(contributions, paid, out=now.copy(), where=paid > 0)
    flows = replace(
        central,
        columns={**central.columns, **changed},
        credit_subsidy=central.credit_subsidy / central.columns["benefits_krw"] * benefits,
        contribution_subsidy=central.contribution_subsidy * contribution_ratio,
    )
    return with_state_subsidy(flows, shocked)
