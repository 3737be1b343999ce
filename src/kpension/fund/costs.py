"""What a reform costs the fund and the budget in each year, against its baseline."""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.ledger import Flows


def costs_of(reform: Flows, baseline: Flows) -> dict[str, Floats | Integers]:
    """In nominal won and as shares of GDP, over the years that both have.

        cost to the fund   = change in benefits + administration - contributions - state subsidy
        cost to the budget = change in state subsidy + Basic Pension

    A figure that either model lacks is NaN. The budget then leaves the Basic Pension out.
    """
    years, rows, baseline_rows = np.intersect1d(reform.years, baseline.years, return_indices=True)

    def column(flows: Flows, name: str) -> Floats:
        return flows.columns.get(name, np.full(len(flows.years), np.nan))

    def change(name: str) -> Floats:
        return np.asarray(column(reform, name)[rows] - column(baseline, name)[baseline_rows])

    subsidy = reform.subsidy[rows] - baseline.subsidy[baseline_rows]
    basic_pension = change("basic_pension_krw")
    won = {
        "benefits_change": change("benefits_krw"),
        "contributions_change": change("contributions_krw"),
        "state_subsidy_change": subsidy,
        "basic_pension_change": basic_pension,
        "fund_cost": baseline.net[baseline_rows] - reform.net[rows],
        "budget_cost": subsidy + np.nan_to_num(basic_pension),
    }
    gdp = column(baseline, "gdp_krw")[baseline_rows]
    return {
        "year": years,
        **{f"{name}_krw": amounts for name, amounts in won.items()},
        **{f"{name}_share_of_gdp": amounts / gdp for name, amounts in won.items()},
    }
