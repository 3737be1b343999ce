import numpy as np
import pandas as pd
import pytest

import kpension as kp
from tests.support.proposals import on_law2026

LAW2026 = kp.load_scenario("law2026")


def projected(**changes):
    return kp.project_fund(LAW2026.reform("x", **changes))


def test_a_sweep_is_its_projections():
    grid = {"contribution_rate": [0.13, 0.15], "pension_age": [65, 67]}
    last = kp.sweep_fund(LAW2026, grid, start=2035, year=2060).iloc[-1]
    alone = projected(contribution_rate={2035: 0.15}, pension_age={1970: 67})
    assert (last["contribution_rate"], last["pension_age"]) == (0.15, 67)
    assert last["depletion_year"] == alone.milestones["depletion_year"][0]
    assert last["fund_krw"] == alone.yearly.set_index("year")["fund_krw"][2060]


def test_the_rate_that_leaves_a_years_spending():
    aim = {"measure": "reserve_ratio", "year": 2093, "target": 1, "start": 2030}
    rate = kp.solve_fund(LAW2026, "contribution_rate", **aim)["value"][0]
    rows = projected(contribution_rate={2030: rate}).yearly.set_index("year")
    assert rows["fund_krw"][2092] == pytest.approx(rows.eval("benefits_krw + admin_krw")[2093])


def test_solving_for_a_depletion_year_or_a_scenarios():
    for target, year in ((2085, 2085), (on_law2026("age_68"), None)):
        found = kp.solve_fund(LAW2026, "contribution_rate", measure="depletion_year", target=target)
        year = year or kp.project_fund(target).milestones["depletion_year"][0]
        assert (
            projected(contribution_rate=found["value"][0]).milestones["depletion_year"][0] == year
        )


def test_the_rate_that_ends_the_civil_servants_subsidy():
    base = kp.load_scenario("kdi2016")
    aim = {"measure": "subsidy_krw", "target": 0, "until": 2020}
    last = kp.project_fund(base, until=2020).yearly.iloc[-1]
    rate = kp.solve_fund(base, "civil_contribution_rate", **aim)["value"][0]
    assert rate == pytest.approx(0.09 * last["outgo_krw"] / last["income_krw"])


@pytest.mark.parametrize(
    ("parameter", "aim", "message"),
    [
        ("contribution_rate", {"between": (0.09, 0.1)}, "no solution"),
        ("contribution_rate", {"measure": "peak_fund_krw", "target": 5e16}, "no peak by 2100"),
        ("discount_rate", {}, "does not use"),
        ("contribution_rate", {"measure": "reserve"}, "reserve_ratio"),
        ("contribution_rate", {"measure": "peak_year"}, "whole steps"),
        ("contribution_rate", {"measure": "depletion_year", "target": 2150}, "later until"),
        ("contribution_rate", {"year": 2000}, "year: 2000"),
    ],
)
def test_what_cannot_be_solved(parameter, aim, message):
    with pytest.raises(kp.InputError, match=message):
        kp.solve_fund(LAW2026, parameter, **{"measure": "reserve_ratio", "target": 1} | aim)


def test_the_two_models_are_reconciled(small_sample):
    rows = kp.reconcile(small_sample, LAW2026).set_index("birth_year")
    lifetime = kp.simulate(small_sample, LAW2026).table(by=None).iloc[:, 0]
    np.testing.assert_allclose(rows["lifetime_net_transfer_krw"], lifetime[rows.index])
    won = rows.filter(like="_krw")
    np.testing.assert_allclose(won.iloc[:, :-1].sum(axis=1), won.iloc[:, -1])

    # A cohort that lives wholly within a projection has the same account there.
    result = kp.project_fund(LAW2026, until=2140)
    account = result.accounts.dropna().set_index("birth_year")["pv_net_krw"][2020]
    alive = result.population.query("year == 2080 and age == 60")["persons"].sum()
    in_2026 = -account * 1.041 / alive
    assert rows["fund_net_transfer_krw"][2020] == pytest.approx(in_2026, rel=1e-9)


def test_cohorts_with_a_blank_cell_are_not_reconciled(small_sample):
    cells = kp.simulate(small_sample, LAW2026, min_cell_size=8).cells
    blank = cells["birth_year"][cells["members"].isna()]
    rows = kp.reconcile(small_sample, LAW2026, min_cell_size=8)
    assert (blank >= 1962).any() and not pd.Index(rows["birth_year"]).isin(blank).any()


def test_a_measure_that_comes_to_rest_gives_the_least_value():
    aim = {"year": 2093, "target": 0}
    flat, falling = (
        kp.solve_fund(LAW2026, "contribution_rate", measure=measure, **aim)["value"][0]
        for measure in ("shortfall_krw", "fund_krw")
    )
    assert flat == pytest.approx(falling)


def test_a_peak_beside_funds_that_never_peak():
    rate = kp.solve_fund(LAW2026, "contribution_rate", measure="peak_fund_krw", target=5e15)[
        "value"
    ][0]
    assert projected(contribution_rate=rate).milestones["peak_fund_krw"][0] == pytest.approx(5e15)


def test_a_start_that_would_be_ignored_is_refused():
    with pytest.raises(kp.InputError, match="goes by birth year"):
        kp.sweep_fund(LAW2026, {"death_rate_ratio": [0.8]}, start=2040)
