"""Generational accounts: the National Pension's flows within the projection, by birth cohort."""

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.fund.ledger import CellFlows, Flows, Ledger, at_start_of_year
from kpension.scenario.economy import Economy


def accounts(flows: Flows, cells: CellFlows, ledger: Ledger, economy: Economy) -> pd.DataFrame:
    """Present values in won at the end of the year before the projection, a row for each account.

        closing position = cohorts' (contributions - benefits) + opening fund
                           - administration + state subsidy + excess returns

    Excess returns are investment income less what the position would earn at the discount rate.
    """
    years = flows.years
    discount_index = economy.discount_index(np.append(years[0] - 1, years))
    discount_factor = discount_index[0] / discount_index[1:]
    discount_rate = discount_index[1:] / discount_index[:-1] - 1

    birth_years = years[:, None] - np.arange(cells.benefits.shape[-1])
    cohorts = np.arange(birth_years.min(), birth_years.max() + 1)

    def present_value_by_cohort(won: Floats) -> Floats:
        by_year_and_age = won[-len(years) :].sum(axis=1) * discount_factor[:, None]
        sums = np.bincount((birth_years - cohorts[0]).ravel(), by_year_and_age.ravel())
        return np.asarray(sums, np.float64)

    paid = present_value_by_cohort(cells.contributions)
    drawn = present_value_by_cohort(cells.benefits)
    cohort_rows = pd.DataFrame(
        {
            "account": "cohort",
            "birth_year": pd.array(cohorts, "Int64"),
            "pv_contributions_krw": paid,
            "pv_benefits_krw": drawn,
            "pv_net_krw": paid - drawn,
        }
    )

    excess_returns = ledger.investment - discount_rate * at_start_of_year(flows, ledger)
    others = {
        "opening_fund": flows.opening_fund,
        "administration": -flows.columns["admin_krw"] @ discount_factor,
        "state_subsidy": flows.subsidy @ discount_factor,
        "excess_returns": excess_returns @ discount_factor,
        "closing_position": ledger.position[-1] * discount_factor[-1],
    }
    if not flows.subsidy.any():
        del others["state_subsidy"]
    other_rows = pd.DataFrame(others.items(), columns=["account", "pv_net_krw"])
    return pd.concat([cohort_rows[paid + drawn > 0], other_rows], ignore_index=True)
