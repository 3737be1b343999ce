"""The yearly figures that follow from a model's flows and the ledger."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.ledger import Flows, Ledger, at_start_of_year

# Every scheme's table starts with these.
LEADING_COLUMNS = (
    "insured",
    "pensioners",
    "contributions_krw",
    "benefits_krw",
    "investment_krw",
    "admin_krw",
    "fund_krw",
)
_AT_2000_PRICES = ("contributions", "benefits", "investment", "balance", "fund")
_AS_SHARE_OF_GDP = ("benefits", "fund")


def figures_of_any_scheme(flows: Flows, ledger: Ledger) -> dict[str, Floats]:
    """The model's own columns with the ledger's, the leading ones first."""
    columns = {**flows.columns, "investment_krw": ledger.investment, "fund_krw": ledger.position}
    return {name: columns[name] for name in LEADING_COLUMNS} | columns


def figures_of_funded_scheme(flows: Flows, ledger: Ledger) -> dict[str, Floats]:
    """The same with a fund's measures, and then amounts at constant prices or as shares of GDP.

    pay-as-you-go rate = benefits / contribution base
    reserve ratio      = the fund at the year's start / outgo
    dependency ratio   = old-age pensioners / members
    """
    columns = figures_of_any_scheme(flows, ledger)
    columns["balance_krw"] = flows.net + ledger.investment
    columns["shortfall_krw"] = np.maximum(-ledger.position, 0)
    columns["paygo_cost_rate"] = _over(columns["benefits_krw"], columns["contribution_base_krw"])
    columns["reserve_ratio"] = at_start_of_year(flows, ledger) / flows.outgo
    columns["dependency_ratio"] = _over(columns["old_age_pensioners"], columns["insured"])

    if flows.deflator is None:
        for name in _AS_SHARE_OF_GDP:
            columns[f"{name}_share_of_gdp"] = columns[f"{name}_krw"] / columns["gdp_krw"]
    else:
        for name in _AT_2000_PRICES:
            columns[f"{name}_2000_prices_krw"] = columns[f"{name}_krw"] / flows.deflator
    return columns


def _over(numerator: Floats, divisor: Floats) -> Floats:
    """Blank once the last of a user's careers has stopped paying."""
    return np.asarray(numerator / np.where(divisor > 0, divisor, np.nan))
