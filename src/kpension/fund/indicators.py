"""The fund's present values over 70 years, and the rise in the rate that balances them."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.ledger import Flows, keep_ledger
from kpension.scenario.economy import Economy

HORIZON_YEARS = 70


def worth_at_start(economy: Economy, years: Integers) -> Floats:
    """Of a won in each year, at the fund's return, on the day that the first year opens.

    As in the ledger, a year's flows fall at its end.
    """
    assert economy.fund_return
    return np.asarray(1 / np.cumprod(1 + economy.fund_return.at(years)))


def unfunded_of(flows: Flows, economy: Economy) -> float:
    """Over the first 70 of the flows' years, in present value.

    unfunded = benefits + administration - contributions - state subsidy - opening fund
    """
    worth = worth_at_start(economy, flows.years[:HORIZON_YEARS])
    return -float(flows.net[:HORIZON_YEARS] @ worth) - flows.opening_fund


def balance_of(flows: Flows, economy: Economy) -> dict[str, float]:
    """The unfunded amount and its parts."""
    worth = worth_at_start(economy, flows.years[:HORIZON_YEARS])

    def value(won: Floats) -> float:
        return float(won[:HORIZON_YEARS] @ worth)

    return {
        "pv_benefits_krw": value(flows.columns["benefits_krw"]),
        "pv_contributions_krw": value(flows.columns["contributions_krw"]),
        "pv_admin_krw": value(flows.columns["admin_krw"]),
        "pv_state_subsidy_krw": value(flows.subsidy),
        "opening_fund_krw": flows.opening_fund,
        "unfunded_krw": unfunded_of(flows, economy),
        "rate_gap": _rate_gap(flows, economy),
        "mean_discount_rate": float(worth[-1] ** (-1 / len(worth)) - 1),
    }


def _rate_gap(flows: Flows, economy: Economy) -> float:
    """The ledger decides, since its debt bears no interest. It is NaN if no rise will do."""
    from scipy.optimize import brentq

    raised_per_rate = flows.columns["contribution_base_krw"]
    if flows.refunds_per_rate is not None:
        raised_per_rate = raised_per_rate - flows.refunds_per_rate.sum(axis=1)

    def closing_fund(rise: float) -> float:
        contributions = flows.columns["contributions_krw"] + rise * raised_per_rate
        raised = replace(flows, columns={**flows.columns, "contributions_krw": contributions})
        return float(keep_ledger(raised, economy).position[:HORIZON_YEARS][-1])

    if not closing_fund(-1) < 0 < closing_fund(1):
        return np.nan
    return round(float(brentq(closing_fund, -1, 1, xtol=1e-14)), 12) + 0.0
