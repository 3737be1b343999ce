"""The fund that is summed from people: against its snapshots, and against the official figures."""

import pandas as pd
import pytest

import kpension as kp
from kpension.fund.models import flows_and_long_run
from kpension.fund.projection import FundResult
from tests.support.made_up import career_rows
from tests.support.misses import known_miss

CURRENT = kp.load_scenario("current")
BENEFITS = {
    "old_age_krw": "old_age_pensioners",
    "disability_krw": "disability_pensioners",
    "survivor_krw": "survivor_pensioners",
    "basic_pension_krw": "basic_pensioners",
}


def yearly(scenario, **options):
    return kp.project_fund(scenario, **options).yearly.set_index("year")


def assert_adds_up(rows, figures):
    """Two chances that hardly ever meet are taken as exclusive in one and not in the other."""
    for won, people in BENEFITS.items():
        assert 12 * rows["weight"] @ rows[won] == pytest.approx(figures[won], rel=1e-4)
        assert rows["weight"] @ (rows[won] > 0) == pytest.approx(figures[people], rel=1e-4)
    paid = 12 * rows["weight"] @ rows["contribution_krw"]
    assert paid == pytest.approx(figures["contributions_krw"])
    members = rows["weight"] @ (rows["member_type"] != "none")
    assert members == pytest.approx(figures["insured"])


def test_the_snapshots_add_up_to_the_funds_flows(few_koreans):
    fund = yearly(CURRENT, until=2130)
    for year in (2026, 2065, 2130):
        rows = kp.snapshot(few_koreans, CURRENT, year)
        assert_adds_up(rows, fund.loc[year])
        population = fund.loc[year].filter(like="population_").sum()
        assert rows["weight"].sum() == pytest.approx(population)
    kinds = fund[["old_age_krw", "disability_krw", "survivor_krw", "refunds_krw"]]
    assert kinds.sum(axis=1).tolist() == pytest.approx(fund["benefits_krw"].tolist())


def test_so_do_those_of_careers_with_assumed_families(few_koreans, caplog):
    careers = kp.read_careers(career_rows())
    fund = yearly(CURRENT, careers=careers)
    assert "Nobody else joins" in caplog.text
    assert "name no partners" in caplog.text
    assert_adds_up(kp.snapshot(careers, CURRENT, 2040), fund.loc[2040])
    assert fund["paygo_cost_rate"].loc[2070:].isna().all()


def test_other_careers_are_refused_by_the_cohort_model(small_sample):
    with pytest.raises(kp.InputError, match='needs projection = "people"'):
        kp.project_fund("law2026", careers=small_sample)


@pytest.fixture(scope="module")
def valuation():
    return kp.project_fund(kp.load_scenario("valuation2023").reform("people", projection="people"))


def test_it_comes_near_the_fifth_valuation_without_being_fitted_to_it(valuation, shared):
    ours = valuation.yearly.set_index("year")
    won = 1e9 * pd.read_csv(shared / "population/valuation2023_fund.csv", index_col="year")
    heads = 1e3 * pd.read_csv(shared / "population/valuation2023_headcounts.csv", index_col="year")
    for column, published, aim in (
        ("contributions_krw", won["contributions_billion_krw"], 0.03),
        ("benefits_krw", won["benefits_billion_krw"], 0.1),
        ("old_age_pensioners", heads["old_age_pensioners_thousand"].loc[:2088], 0.07),
    ):
        assert ours[column][published.index].tolist() == pytest.approx(published.tolist(), rel=aim)
    assert abs(valuation.milestones["depletion_year"].item() - 2055) <= 2


@known_miss("92% of those over 64 have a pension by then, where the valuation stays near 86%")
def test_its_last_years_pensioners_are_within_the_aim(valuation):
    # The fifth valuation has 10,300,000 old-age pensioners in 2093.
    assert valuation.yearly["old_age_pensioners"].iloc[-1] == pytest.approx(10_300_000, rel=0.07)


def test_early_pensioners_are_within_the_aim(valuation):
    # NPS monthly statistics: 921,308 in August 2024, with a mean of 755,479 won in April 2026.
    ours = valuation.yearly.set_index("year")
    assert ours["early_pensioners"][2024] == pytest.approx(921_308, rel=0.15)
    mean = ours["early_krw"][2026] / ours["early_pensioners"][2026] / 12
    assert mean == pytest.approx(755_479, rel=0.15)


def test_the_accounts_add_up_and_each_cohorts_service_is_a_distribution(valuation):
    accounts = valuation.accounts["pv_net_krw"]
    assert accounts.iloc[:-1].sum() == pytest.approx(accounts.iloc[-1])
    shares = valuation.service.groupby(["birth_year", "sex"])["share"].sum()
    assert shares.tolist() == pytest.approx([1] * len(shares))
    assert set(valuation.yearly["data_origin"]) == {"synthetic"}


def test_reconcile_leaves_nothing_unexplained(few_koreans):
    rows = kp.reconcile(few_koreans, CURRENT).set_index("birth_year")
    cells = kp.simulate(few_koreans, CURRENT).cells_by(None).set_index("birth_year")
    assert len(rows) > 100
    assert (rows["unexplained_krw"].abs() < 1e-9 * cells["pv_benefits_krw"][rows.index]).all()
    steps = rows.loc[:, "fund_net_transfer_krw":"unexplained_krw"].sum(axis=1)
    assert steps.tolist() == pytest.approx(cells["net_transfer_krw"][rows.index].tolist())


def test_a_flat_benefit_moves_the_fund_and_the_lifetimes_alike(few_koreans, caplog):
    """Weighted by service, incomes are near the A value, so it changes little in either."""
    flat = CURRENT.reform("flat", earnings_weight={1988: 0})
    caplog.clear()
    in_fund = yearly(flat)["old_age_krw"] / yearly(CURRENT)["old_age_krw"]
    assert "NABO" not in caplog.text
    changes = kp.compare(few_koreans, CURRENT, flat, by=None).query("measure == 'pv_old_age_krw'")
    of_those_drawing = changes[changes["birth_year"].between(2000, 2025)]
    in_lifetimes = of_those_drawing["reform"].sum() / of_those_drawing["baseline"].sum()
    assert in_fund[2090] == pytest.approx(in_lifetimes, abs=0.01)


def test_a_users_own_formula_reaches_the_fund_even_when_it_changes(few_koreans):
    multiple = [1.0]

    def scaled(members):
        return multiple[0] * members.statutory_pension

    scenario = CURRENT.reform("own", formula=scaled)
    before = yearly(scenario, until=2040)["old_age_krw"]
    multiple[0] = 0.5
    # Allowances stay, and more widows give up their own pension.
    assert (yearly(scenario, until=2040)["old_age_krw"] / before).between(0.48, 0.52).all()


def test_the_state_pays_for_a_credit_in_the_shares_of_the_law(few_koreans):
    """All of one for military service. It also lifts a few over ten years, which the fund pays."""
    more = CURRENT.reform("longer", military_credit_income={2026: 1})
    change = (yearly(more) - yearly(CURRENT).select_dtypes("number")).loc[2090]
    assert 0.6 < change["state_subsidy_krw"] / change["old_age_krw"] <= 1.01


def test_a_reform_dated_2045_changes_no_figure_before_it(few_koreans):
    dated = {
        "contribution_rate": 0.2,
        "target_replacement": 0.6,
        "earnings_weight": 0,
        "survivor_share_long": 0.9,
        "survivor_share_kept": 0.8,
        "disability_share_2": 0.5,
        "earnings_test_from": 0,
        "cover_regular_record": 2,
        "first_child_credit": 60,
        "basic_pension_exempt": 0.5,
        "wage_growth": 0.06,
    }
    reform = CURRENT.reform("later", **{key: {2045: value} for key, value in dated.items()})
    before, after = (yearly(each, until=2047).select_dtypes("number") for each in (CURRENT, reform))
    pd.testing.assert_frame_equal(before.loc[:2044], after.loc[:2044], rtol=1e-12)
    for kind in ("contributions_krw", *BENEFITS):
        assert before[kind][2047] != pytest.approx(after[kind][2047])


def test_a_population_with_more_births_has_more_payers_and_the_same_pensioners(few_koreans):
    usual = yearly(CURRENT)
    more = yearly(CURRENT.reform("births", fertility=2.1))
    assert more["insured"][2070] > 1.3 * usual["insured"][2070]
    assert more["old_age_krw"][2070] == pytest.approx(usual["old_age_krw"][2070])


def test_the_start_of_a_long_run_is_the_short_one(few_koreans):
    scenario = CURRENT.reform("subsidised", state_subsidy=0.01)
    shown, long_run = flows_and_long_run(scenario, until=2060)
    from_long, short = FundResult.of(scenario, shown), kp.project_fund(scenario, until=2060)
    pd.testing.assert_frame_equal(from_long.yearly, short.yearly, rtol=1e-12)
    pd.testing.assert_frame_equal(from_long.accounts, short.accounts, rtol=1e-12)
    assert long_run.years[-1] == 2200
