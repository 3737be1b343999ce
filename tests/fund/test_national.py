import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.fund.national.histories import Histories
from tests.support.proposals import on_law2026

LAW2026 = kp.load_scenario("law2026")


def yearly(base=LAW2026, until=None, **changes):
    rows = kp.project_fund(base.reform("x", **changes), until=until).yearly
    return rows.set_index("year").select_dtypes("number")


def depletion(base, **changes):
    year = kp.project_fund(base.reform("x", **changes)).milestones["depletion_year"][0]
    return 9999 if pd.isna(year) else year


@pytest.mark.parametrize("base", ["law2026", "nabo2019", "kihasa2001"])
def test_a_higher_rate_or_return_never_brings_depletion_forward(base):
    base = kp.load_scenario(base)
    for years in (
        [depletion(base, contribution_rate=rate) for rate in np.linspace(0.03, 0.2, 12)],
        [depletion(base, fund_return={"shift": by}) for by in np.linspace(-0.03, 0.03, 12)],
    ):
        assert years == sorted(years) and years[0] + 10 < years[-1]


@pytest.mark.parametrize("change", [{"contribution_rate": 0.2}, {"fund_return": 0.07}])
def test_rates_and_returns_leave_benefits_alone(change):
    assert yearly(**change)["benefits_krw"].equals(yearly()["benefits_krw"])


@pytest.mark.parametrize(
    ("change", "first"),
    [
        ({"contribution_rate": {2040: 0.15}}, 2040),
        ({"target_replacement": {2040: 0.5}}, 2040),
        ({"earnings_weight": {2040: 0}}, 2040),
        # Those born in 1980 could have claimed early at 60.
        ({"pension_age": {1980: 67}}, 2040),
        ({"adjustment_start": 2040}, 2040),
        ({"wage_growth": {2040: 0.05}}, 2040),
        ({"inflation": {2040: 0.04}}, 2041),
        ({"fund_return": {2040: 0.03}}, 2040),
        ({"fertility": {2040: 2}}, 2040),
        ({"net_migration": {2040: 0}}, 2040),
        ({"death_rate_ratio": {1980: 0.8}}, 2040),
    ],
    ids=str,
)
def test_a_reform_changes_no_year_before_it_starts(change, first):
    old, new = yearly().fillna(0), yearly(**change).fillna(0)
    changed = ~np.isclose(old, new, rtol=1e-12, atol=0).all(axis=1)
    assert old.index[changed][0] == first


def test_no_year_depends_on_how_far_the_projection_runs():
    pd.testing.assert_frame_equal(yearly(until=2060), yearly(until=2130).loc[:2060], rtol=1e-12)


def test_once_everyone_has_served_under_it_pensions_follow_the_replacement_rate():
    old, new = (yearly(until=2150, target_replacement=rate).loc[2150] for rate in (0.4, 0.5))
    assert new["old_age_krw"] / old["old_age_krw"] == pytest.approx(0.5 / 0.4)
    assert new["old_age_pensioners"] == old["old_age_pensioners"]


def test_contributions_are_the_rate_times_the_base_and_generations_phase_in():
    rates = yearly().eval("contributions_krw / contribution_base_krw")
    np.testing.assert_allclose(rates[[2026, 2030, 2033, 2100]], [0.095, 0.115, 0.13, 0.13])
    by_generation = yearly(on_law2026("rates_by_generation"))
    phased = by_generation.eval("contributions_krw / contribution_base_krw")
    assert 0.095 + 4 * 0.0025 < phased[2030] < 0.095 + 4 * 0.01 and phased[2034] < 0.129
    assert phased[2045] == pytest.approx(0.13)


def test_service_against_every_possible_history():
    paying = np.array([[[0.2, 0.5, 0.9, 0.4]]])
    histories, enough = Histories(paying, persistence=0.4, type_count=9), np.arange(5) >= 2
    chances, distribution = histories.chances, histories.distribution
    weighted = histories.paid_and(enough[None, None] * 1.0)
    expected, by_age = np.zeros(5), np.zeros(4)
    for paid in map(np.array, np.ndindex(2, 2, 2, 2)):
        chance = np.where(paid[:, None], chances[:, 0, 0], 1 - chances[:, 0, 0]).prod(0).mean()
        expected[paid.sum()] += chance
        by_age += chance * paid * enough[paid.sum()]
    np.testing.assert_allclose(distribution[0, 0], expected)
    np.testing.assert_allclose(weighted[0, 0], by_age)


def test_each_cohorts_service_adds_up_to_everyone():
    shares = kp.project_fund(LAW2026).service.groupby(["birth_year", "sex"])["share"].sum()
    np.testing.assert_allclose(shares, 1)


@pytest.mark.parametrize(
    ("base", "changes", "message"),
    [
        ("choi2021", {}, "has no fund"),
        ("law2026", {"formula": "full_career"}, "formula: .* cannot honour"),
        ("law2026", {"life_table": "study"}, "life_table: .* cannot honour"),
        ("law2026", {"collection_rate": 0.9}, "collection_rate: .* does not use"),
        ("law2026", {"reform_freeze": False}, "reform_freeze: .* does not use"),
        ("kihasa2001", {"target_replacement": 0.4}, "target_replacement: .* cannot honour"),
        (
            "kdi2016",
            {"contribution_rate": 0.2},
            "contribution_rate: .* use civil_contribution_rate",
        ),
    ],
)
def test_a_key_that_cannot_be_honoured_is_an_error(base, changes, message):
    with pytest.raises(kp.InputError, match=message):
        kp.project_fund(kp.load_scenario(base).reform("x", **changes))


def test_lifetime_keys_are_passed_over_with_a_notice(caplog):
    assert yearly(children=2, discount_rate=0.03).equals(yearly())
    assert caplog.messages == ["x: the projection passes over children."]


def test_a_later_rate_leaves_an_earlier_phase_in_alone():
    phased = on_law2026("rates_by_generation")
    old, new = yearly(phased), yearly(phased, contribution_rate={2056: 0.15})
    assert new.loc[:2055].equals(old.loc[:2055])
    # By then everyone who pays has the youngest's step.
    assert (new / old)["contributions_krw"][2056] == pytest.approx(0.1325 / 0.13)


@pytest.mark.parametrize("age", [60, 70])
def test_a_pension_age_reaches_no_pension_already_in_payment(age):
    base = kp.load_scenario("nabo2019")
    old, new = (kp.project_fund(one) for one in (base, base.reform("x", pension_age=age)))
    opening, now = (result.flows.cells.old_age for result in (old, new))
    np.testing.assert_allclose(now[0], opening[0])
    np.testing.assert_allclose(now[12, :, 74:], opening[12, :, 74:])


def test_a_population_that_dies_out_is_an_error():
    with pytest.raises(kp.InputError, match="nobody is left"):
        yearly(net_migration=-500_000)


def test_a_change_to_the_past_gets_a_notice(caplog):
    yearly(contribution_rate={2020: 0.13})
    assert "contribution_rate changes from 2020" in caplog.text


def test_a_change_of_the_survivors_shares_says_what_it_rests_on(caplog):
    kp.project_fund(LAW2026.reform("x", survivor_share_middle=0.6), until=2030)
    assert "share of a long record" in caplog.text
