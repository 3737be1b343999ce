"""What the state pays into the National Pension's fund."""

from dataclasses import replace

from kpension.fund.ledger import Flows
from kpension.scenario.scenario import Scenario


def with_state_subsidy(flows: Flows, scenario: Scenario) -> Flows:
    """The flows with their column of it worked out anew.

    subsidy = the part for credits + the part for contributions + a share of GDP + a sum in won
    """
    of_gdp = scenario.fund.state_subsidy.at(flows.years) * flows.columns["gdp_krw"]
    in_won = scenario.fund.state_subsidy_krw.at(flows.years)
    subsidy = flows.credit_subsidy + flows.contribution_subsidy + of_gdp + in_won
    return replace(flows, columns={**flows.columns, "state_subsidy_krw": subsidy})
