"""What pages and folders show of indicators, costs, adequacy, later pensions and winners."""

import html
from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import career_rows, detailed_career

LAW = kp.load_scenario("law2026")


def page_in(folder):
    return html.unescape(Path(folder, "report.html").read_text("utf-8"))


def one_person(scenario):
    """He claims at 65, in 2065."""
    careers = kp.read_careers(detailed_career(1, 2000, paid=range(29, 59)))
    return kp.simulate(careers, scenario).members.iloc[0]


@pytest.mark.parametrize("lives", ["from_60", "whole"])
def test_later_pensions_follow_prices_and_fall_behind_wages(few_koreans, lives):
    steady = LAW.reform("steady", lives=lives, wage_growth=0.04, inflation=0.02)
    member = one_person(steady)
    first = member["monthly_pension_krw"]
    assert member["pension_at_75_krw"] == pytest.approx(first * (1.02 / 1.04) ** 10)
    assert member["pension_at_85_krw"] == pytest.approx(first * (1.02 / 1.04) ** 20)

    cut = kp.financed(steady, "benefits")
    paid_at_85 = member["pension_at_85_krw"] * cut.law.financing_factor.at(2085)
    assert one_person(cut)["pension_at_85_krw"] == pytest.approx(paid_at_85)
    assert paid_at_85 < 0.9 * member["pension_at_85_krw"]


def test_a_funded_account_is_in_the_later_pensions(few_koreans):
    economy = {"wage_growth": 0.04, "inflation": 0.02}
    member = one_person(kp.load_scenario("current").reform("funded", funded_share=1, **economy))
    first = member["monthly_pension_krw"]
    assert member["pension_at_75_krw"] == pytest.approx(first * (1.02 / 1.04) ** 10)
    assert first > 0


@pytest.fixture
def careers(tmp_path):
    career_rows(people=40, cohorts=(2000,)).to_csv(tmp_path / "careers.csv", index=False)
    return "careers.csv"


def test_a_run_shows_an_adjustment_and_a_cut_in_the_basic_pension(command, careers):
    shares = "[members]\nbasic_pension = [1, 1, 1, 1, 1]\n"
    Path("old.toml").write_text(f'base = "law2026"\n{shares}')
    Path("cut.toml").write_text('base = "old.toml"\n[law]\nbasic_pension_amount = {2027 = 2e5}')
    Path("slow.toml").write_text('base = "old.toml"\n[law]\nadjustment_start = 2036')
    scenarios = ("old.toml", "cut.toml", "slow.toml")
    status, _, errors = command("run", *scenarios, "--careers", careers, "--out", "a")
    assert status == 0, errors

    changes = pd.read_csv("a/changes.csv").set_index(["scenario", "measure"]).sort_index()
    assert not changes.loc["cut", "net_transfer_krw"]["change"].any()
    assert (changes.loc["cut"]["share_losing"] == 1).all()
    assert not changes.loc["slow", "monthly_pension_krw"]["change"].round(3).any()
    assert (changes.loc["slow", "pension_at_75_krw"]["change"] < 0).all()

    page = page_in("a")
    assert "net transfer with the Basic Pension falls by" in page
    assert "Nobody is charged here for the taxes" in page
    assert "all of them lose, counting the Basic Pension" in page
    assert "Monthly pension at 85" in page
    assert "slow: yearly cost against “old”" in page
    assert set(pd.read_csv("a/costs.csv")["scenario"]) == {"cut", "slow"}
    assert not Path("a/indicators.csv").exists()


@pytest.mark.parametrize(
    ("lang", "rate", "cost"),
    [("en", "Mean discount rate", "Cost to the fund"), ("ko", "평균 할인율", "기금 순비용")],
)
def test_the_fund_writes_indicators_and_costs(command, lang, rate, cost):
    assert command("fund", "law2024", "law2026", "--lang", lang, "--out", "a")[0] == 0
    assert pd.read_csv("a/indicators.csv")["scenario"].tolist() == ["law2024", "law2026"]
    assert set(pd.read_csv("a/costs.csv")["baseline"]) == {"law2024"}
    assert rate in page_in("a")
    assert cost in page_in("a")


def test_a_definition_asks_for_indicators_and_adequacy(command, careers, few_koreans):
    tables = "[fund]\nindicators = true\n[adequacy]\nline = 700000\nyears = [2070]\n"
    start = f'scenarios = ["law2026"]\n{tables}[data]\ncareers = "{careers}"\n'
    Path("mine.toml").write_text(start)
    status, _, errors = command("report", "mine.toml", "--out", "a")
    assert status == 0, errors
    assert pd.read_csv("a/adequacy.csv")["sex"].tolist() == ["male", "female", "all"]
    assert len(pd.read_csv("a/indicators.csv")) == 1
    assert "The line is 700,000 won a month in 2026" in page_in("a")

    Path("mine.toml").write_text(f"{start}min_cell_size = 5")
    status, _, errors = command("report", "mine.toml", "--out", "b")
    assert status == 2
    assert "[adequacy]" in errors
