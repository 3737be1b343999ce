"""The A value, as the projected members' incomes move it."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.members import Membership
from kpension.law.national.a_value import at_least_the_lowest, computed_a_value, in_force_next_year
from kpension.population.ages import yearly_total
from kpension.scenario.scenario import Scenario


def a_values(
    scenario: Scenario, years: Integers, *, people: Floats, members: Membership, wage: Floats
) -> Floats:
    """In won a month, by the year of the awards to which each applies.

    They are actual up to the projection, and then grow as the A value of the model's own members
    does. `wage` is workplace members' mean monthly income, and `people` is year by sex by age.
    """
    economy = scenario.economy
    total_income = wage * yearly_total(people * members.income_declared)
    mean_income = total_income / yearly_total(people * members.with_income)
    modelled = computed_a_value(
        scenario.law, years, mean_income=mean_income, prices=economy.price_index(years)
    )

    last_actual_year = scenario.first_projected_year - 1
    growth = modelled / modelled[years == last_actual_year]
    projected = at_least_the_lowest(economy.a_value(last_actual_year) * growth, years)
    computed = np.where(years > last_actual_year, projected, economy.a_value(years))
    return in_force_next_year(computed)
