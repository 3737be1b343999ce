"""The people's flows at other contribution rates, without going through each person again."""

from dataclasses import replace

import numpy as np

from kpension.benefits.whole.recent import what_pensions_rest_on
from kpension.fund.ledger import Flows
from kpension.scenario.scenario import Scenario


def differ_only_in_rates(scenario: Scenario, reform: Scenario) -> bool:
    """Whether `at_other_rates` can give the reform's flows from the scenario's.

    Their returns and the state's subsidy to the fund may differ too.
    """
    law, rates = scenario.law, scenario.law.schedules["contribution_rate"]
    subsidises = any(share for _, share in law.schedules["contribution_subsidy"].steps)
    if law.contribution_phase_in or law.has_funded_accounts or subsidises or scenario.financing:
        return False
    first_change = reform.law.schedules["contribution_rate"].first_difference(rates)
    return (
        (first_change is None or first_change >= scenario.first_projected_year)
        and reform.law.reformed({"contribution_rate": rates}) == law
        and what_pensions_rest_on(reform) == what_pensions_rest_on(scenario)
    )


def at_other_rates(flows: Flows, reform: Scenario) -> Flows:
    """They have no cells by sex and age.

    contributions = before + rise in the rate * contribution base
    refunds       = before + the sum over earlier years of rise * `refunds_per_rate`
    """
    assert flows.refunds_per_rate is not None
    columns = dict(flows.columns)
    rates = reform.law.at("contribution_rate", flows.years)
    rise = rates - columns["contribution_rate"]
    more_refunds = np.einsum("rp,p->r", flows.refunds_per_rate, rise)
    more_paid = rise * columns["contribution_base_krw"]
    columns["contributions_krw"] = np.maximum(columns["contributions_krw"] + more_paid, 0)
    columns["contribution_rate"] = rates
    for name in ("refunds_krw", "benefits_krw"):
        columns[name] = columns[name] + more_refunds
    return replace(flows, columns=columns, cells=None)
