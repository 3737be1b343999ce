from dataclasses import replace

import numpy as np
import pytest

import kpension as kp
from kpension.fund.ledger import Flows, keep_ledger, milestones
from kpension.law.schedule import Schedule


def test_a_small_ledger_by_hand():
    years, zeros = np.arange(2030, 2035), np.zeros(5)
    columns = {"contributions_krw": zeros + 10, "admin_krw": zeros + 1}
    flows = Flows(years, columns | {"benefits_krw": np.array([9, 29, 59, 89, 19.0])}, 100)
    economy = replace(kp.load_scenario("law2026").economy, fund_return=Schedule.of({2030: 0.1}))
    ledger = keep_ledger(flows, economy)
    np.testing.assert_allclose(ledger.investment, [10, 11, 10.1, 6.11, 0])
    np.testing.assert_allclose(ledger.position, [110, 101, 61.1, -12.79, -22.79])
    assert milestones(flows, ledger) == {
        "peak_year": 2030,
        "peak_fund_krw": 110,
        "first_deficit_year": 2031,
        "depletion_year": 2033,
    }

    # The lower return starts in the year that would have had the first deficit anyway.
    cut = replace(economy, deficit_cut=Schedule.of({2030: 0.05}))
    np.testing.assert_allclose(keep_ledger(flows, cut).investment[:3], [10, 5.5, 4.775])


@pytest.mark.parametrize("name", ["law2026", "nabo2019", "kihasa2001", "kihasa2001_structural"])
def test_every_year_balances(name):
    rows = kp.project_fund(kp.load_scenario(name)).yearly
    position = rows["fund_krw"].fillna(-rows["shortfall_krw"])
    flows = rows.eval("contributions_krw + investment_krw - benefits_krw - admin_krw")
    np.testing.assert_allclose(position.diff()[1:], flows[1:], rtol=0, atol=20)
    np.testing.assert_allclose(rows["balance_krw"], flows, rtol=0, atol=20)
    assert not rows["investment_krw"][position.shift() < 0].any()


def test_the_kinds_add_up_and_the_first_year_starts_from_the_actual_fund():
    rows = kp.project_fund(kp.load_scenario("law2026")).yearly
    for total, parts in {
        "insured": "insured_workplace + insured_regional + insured_voluntary",
        "pensioners": "old_age_pensioners + disability_pensioners + survivor_pensioners",
        "benefits_krw": "old_age_krw + disability_krw + survivor_krw + refunds_krw",
    }.items():
        np.testing.assert_allclose(rows[total], rows.eval(parts), rtol=1e-12)
    assert rows["investment_krw"][0] == pytest.approx(1458e12 * 0.049)
    assert rows["year"][0] == 2026 and len(rows) >= 70


@pytest.mark.parametrize("discount", ["wage_growth", "fund_return", 0.03])
@pytest.mark.parametrize("rate", [0.09, 0.25])
def test_generational_accounts_add_up_to_the_closing_position(discount, rate):
    reform = kp.load_scenario("law2026").reform("x", discount_rate=discount, contribution_rate=rate)
    result = kp.project_fund(reform)
    net = result.accounts.groupby("account")["pv_net_krw"].sum()
    assert net.drop("closing_position").sum() == pytest.approx(net["closing_position"], rel=1e-11)
    if discount == 0.03:
        rows = result.yearly
        paid = (rows["contributions_krw"] / 1.03 ** (rows["year"] - 2025)).sum()
        assert result.accounts["pv_contributions_krw"].sum() == pytest.approx(paid, rel=1e-12)
    if (discount, rate) == ("fund_return", 0.25):
        assert net["excess_returns"] == pytest.approx(0, abs=1e3)


def test_a_rise_in_2030_reaches_no_account_of_anyone_over_59_by_then():
    base = kp.load_scenario("law2026")
    old, new = (
        kp.project_fund(one).accounts.dropna().set_index("birth_year")["pv_net_krw"]
        for one in (base, base.reform("x", contribution_rate={2030: 0.2}))
    )
    assert (new - old).loc[lambda change: change != 0].index[0] == 2030 - 59
