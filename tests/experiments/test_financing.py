"""Who pays when the fund is empty."""

import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import steady_career

WAYS = ["contributions", "benefits", "both"]
LAW = kp.load_scenario("law2026")


def yearly(scenario, until=2200):
    return kp.project_fund(scenario, until=until).yearly.set_index("year")


@pytest.mark.parametrize(
    ("name", "by"),
    [*(("law2026", way) for way in WAYS), ("nabo2019", "both"), ("current", "both")],
)
def test_the_fund_stays_at_zero_and_nothing_changes_before(name, by, few_koreans):
    unpaid = kp.project_fund(name, until=2200)
    paying = kp.project_fund(kp.financed(name, by=by), until=2200)
    year = unpaid.milestones["depletion_year"].item()
    assert paying.milestones["depletion_year"].item() == year

    before, after = (r.yearly.set_index("year").select_dtypes("number") for r in (unpaid, paying))
    pd.testing.assert_frame_equal(before.loc[: year - 1], after.loc[: year - 1], rtol=1e-12)
    assert (after["fund_krw"].loc[year:] == 0).all()
    later = after.loc[year + 1 :]
    income = later["contributions_krw"] + later["state_subsidy_krw"]
    assert income.tolist() == pytest.approx((later["benefits_krw"] + later["admin_krw"]).tolist())


def test_other_korean_people_are_financed_by_their_own_gap_and_so_is_a_reform(small_korea):
    paying = kp.financed("current", "both", careers=small_korea)
    for scenario in (paying, paying.reform("later", pension_age={1980: 67})):
        rows = kp.project_fund(scenario, careers=small_korea).yearly.set_index("year").loc[2085:]
        income = rows["contributions_krw"] + rows["state_subsidy_krw"]
        assert income.tolist() == pytest.approx((rows["benefits_krw"] + rows["admin_krw"]).tolist())


def test_only_a_fund_of_korean_people_takes_careers(small_korea, small_sample):
    for scenario, careers in (("current", small_sample), (LAW, small_korea)):
        with pytest.raises(kp.InputError, match="careers: a gap is found only from korean_careers"):
            kp.financed(scenario, careers=careers)


def test_each_way_closes_its_own_share_of_the_gap():
    unpaid = yearly(LAW).loc[2090]
    gap = unpaid["benefits_krw"] + unpaid["admin_krw"] - unpaid["contributions_krw"]
    for by, share in zip(WAYS, (1, 0, 0.5), strict=True):
        paying = yearly(kp.financed(LAW, by)).loc[2090]
        rate = 0.13 + share * gap / unpaid["contribution_base_krw"]
        assert paying["contribution_rate"] == pytest.approx(rate)
        assert paying["benefits_krw"] == pytest.approx(unpaid["benefits_krw"] - (1 - share) * gap)


@pytest.mark.parametrize("lives", ["from_60", "whole"])
def test_lifetime_values_bear_it(lives, few_koreans):
    """Someone born in 2050 pays from 2080, long after the fund has run out."""
    scenario = LAW.reform("lives", lives=lives)
    careers = kp.read_careers(steady_career(1, 2050, 1.0, ages=[30]))

    def values(each):
        return kp.simulate(careers, each, min_years=0).members.iloc[0]

    unpaid, paying = values(scenario), values(kp.financed(scenario))
    rate = yearly(kp.financed(LAW))["contribution_rate"][2080]
    assert paying["pv_contributions_krw"] == pytest.approx(
        unpaid["pv_contributions_krw"] * rate / 0.13
    )
    assert paying["financing"] == "contributions"

    cut = values(kp.financed(scenario, by="benefits"))
    assert cut["pv_contributions_krw"] == unpaid["pv_contributions_krw"]
    assert cut["pv_benefits_krw"] < 0.6 * unpaid["pv_benefits_krw"]


def test_the_2025_reform_costs_the_young_unless_they_would_pay_the_gap(few_koreans):
    def change(*scenarios):
        rows = kp.compare(few_koreans, *scenarios, by=None).set_index(["measure", "birth_year"])
        return rows["change"]["net_transfer_krw"].loc[2015:2025].mean()

    assert change("pre2025", "current") < 0 < change(kp.financed("pre2025"), kp.financed("current"))


def test_a_reform_of_a_financed_scenario_is_financed_again():
    first = kp.financed(LAW).reform("later", pension_age=68)
    second = kp.financed(LAW.reform("later", pension_age=68))
    assert first.law == second.law != kp.financed(LAW).law
    assert kp.financed(kp.financed(LAW), "benefits") == kp.financed(LAW, "benefits")


def test_a_phase_in_does_not_hold_back_the_rate():
    paying = kp.financed(LAW.reform("slowly", contribution_phase_in=0.0025))
    assert yearly(paying)["fund_krw"].min() == 0


def test_a_fund_that_lasts_is_left_as_it_is():
    lasting = LAW.reform("30%", contribution_rate=0.3)
    paying = kp.financed(lasting)
    assert paying.law == lasting.law
    assert kp.project_fund(paying).milestones["depletion_year"].isna().all()


def test_a_rate_of_zero_is_made_up_by_contributions_and_cannot_be_by_cuts():
    free = LAW.reform("free", contribution_rate=0)
    assert yearly(kp.financed(free))["fund_krw"].min() == 0
    with pytest.raises(kp.InputError, match="would not even cover administration"):
        kp.financed(free, by="benefits")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("choi2021", "has no fund"), ("kdi2016", "another model"), ("kihasa2001", "another model")],
)
def test_only_the_national_pensions_fund_can_be_financed(name, cause):
    with pytest.raises(kp.InputError, match=cause):
        kp.financed(name)


def test_a_subsidy_that_would_make_the_rate_negative_is_refused():
    generous = LAW.reform("generous", state_subsidy={2100: 0.15})
    with pytest.raises(kp.InputError, match="would fall below zero"):
        kp.financed(generous)
