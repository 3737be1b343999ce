"""The scheme's income and outgo, and what they cost the state, in nominal won a year."""

from collections.abc import Mapping

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.civil_service.inputs import INPUTS
from kpension.law.schedule import Schedule


def budget_columns(parts: Mapping[str, Floats], years: Integers) -> dict[str, Floats]:
    """Totals and ratios, followed by the `parts` that they are made of, and then GDP.

    income  = members' contributions + the employer's share + back-contributions
    outgo   = retirement pensions + survivor pensions + lump sums
    subsidy = outgo - income
    burden  = the employer's share + subsidy + retirement allowance
    """
    from_members = parts["member_contributions_krw"]
    from_employer = from_members * INPUTS.accounts.employer
    income = from_members + from_employer + from_members * INPUTS.accounts.back_contributions
    pensions = parts["retirement_pensions_krw"] + parts["survivor_pensions_krw"]
    outgo = pensions + parts["lump_sums_krw"]
    subsidy = outgo - income
    burden = from_employer + subsidy + parts["retirement_allowance_krw"]
    totals = {"income": income, "outgo": outgo, "subsidy": subsidy, "government_burden": burden}

    gdp = 1e12 * Schedule.of(INPUTS.accounts.gdp_trillions).grown(years)
    pensioners = parts["retirement_pensioners"] + parts["survivor_pensioners"]
    return {
        "pensioners": pensioners,
        "contributions_krw": income,
        "benefits_krw": outgo,
        "admin_krw": np.zeros(len(years)),
        **{f"{name}_krw": won for name, won in totals.items()},
        **{f"{name}_share_of_gdp": won / gdp for name, won in totals.items()},
        "dependency_ratio": pensioners / parts["insured"],
        "balance_ratio": income / outgo,
        **parts,
        "gdp_krw": gdp,
    }
