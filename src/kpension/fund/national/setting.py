"""The yearly figures that do not depend on who pays or draws. Both national models show them."""

from kpension.arrays import Floats, Integers
from kpension.fund.national.inputs import COMMON, Inputs
from kpension.law.schedule import Schedule
from kpension.population.bands import band_totals
from kpension.scenario.scenario import Scenario

_TRILLION = 1e12


def columns_around_the_scheme(
    scenario: Scenario, inputs: Inputs, years: Integers, people: Floats
) -> dict[str, Floats]:
    """`people` are year by sex by age, and end in the last of `years`.

    Administration follows wages, and GDP is the official projection's in every scenario.
    """
    economy, law = scenario.economy, scenario.law
    wage_index = economy.a_value(years) / economy.a_value(COMMON.opening.year)
    columns = {
        "admin_krw": COMMON.opening.admin_won * wage_index,
        "gdp_krw": _TRILLION * Schedule.of(inputs.published.paths.gdp_trillions).grown(years),
    }
    for band, total in band_totals(people[-len(years) :]).items():
        columns[f"population_{band}"] = total
    columns["contribution_rate"] = law.at("contribution_rate", years) + law.financing_rate.at(years)
    return columns
