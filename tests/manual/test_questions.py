"""Each question of the manual changes what it should, in lifetimes and in the fund.

The signs follow from what each lever is, and are not taken from a run.
"""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import kpension as kp
from tests.manual.test_examples import ROOT, blocks
from tests.support.cohorts import some_cohorts

pytestmark = pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning:.*means_test")

PAGE = ROOT / "docs/questions.md"
NAMES = re.findall(r"^Built in: `(\w+)`", PAGE.read_text("utf-8"), re.MULTILINE)
FILES = {code.split()[1]: code for language, code in blocks(PAGE) if language == "toml"}

UP, DOWN, SAME = 1, -1, 0
PAID, DRAWN, NET = "pv_contributions_krw", "pv_benefits_krw", "net_transfer_krw"
BASIC = "pv_basic_pension_krw"
INCOME, SPENDING, BALANCE = "contributions_krw", "benefits_krw", "balance_krw"
SUBSIDY, BASIC_COST = "state_subsidy_krw", "basic_pension_krw"

MORE_BENEFITS = {DRAWN: UP, PAID: SAME}, {SPENDING: UP, INCOME: SAME}
LESS_BENEFITS = {DRAWN: DOWN, PAID: SAME}, {SPENDING: DOWN, INCOME: SAME}
MORE_OF_BOTH = {DRAWN: UP, PAID: UP}, {SPENDING: UP, INCOME: UP}
# Taxes pay for the Basic Pension, so the scheme's own accounts stay as they were.
MORE_BASIC = {BASIC: UP, NET: SAME}, {BASIC_COST: UP, BALANCE: SAME}
# Lifetime values charge a subsidy to nobody.
STATE_PAYS = {NET: SAME}, {SUBSIDY: UP, BALANCE: UP, SPENDING: SAME}

EXPECTED = {
    "pre2025": ({DRAWN: DOWN, PAID: DOWN}, {SPENDING: DOWN, INCOME: DOWN}),
    "rate_15.toml": ({PAID: UP, "pv_old_age_krw": SAME}, {INCOME: UP, "old_age_krw": SAME}),
    # Most who still pay are young enough for a slower rise than today's.
    "rates_by_generation": ({PAID: DOWN}, {INCOME: DOWN}),
    "replacement_50_from_2027": MORE_BENEFITS,
    "age_68": LESS_BENEFITS,
    "age_follows_longevity": LESS_BENEFITS,
    "automatic_adjustment": LESS_BENEFITS,
    "adjust_at_deficit.toml": LESS_BENEFITS,
    "contribute_to_64": MORE_OF_BOTH,
    "to_64_with_less_work.toml": MORE_OF_BOTH,
    "higher_ceiling": MORE_OF_BOTH,
    "higher_floor.toml": MORE_OF_BOTH,
    # The state pays what the members no longer do.
    "help_for_low_pay.toml": ({PAID: DOWN, DRAWN: SAME}, {SUBSIDY: UP, BALANCE: SAME}),
    "larger_credits.toml": ({DRAWN: UP, PAID: SAME}, {SPENDING: UP, SUBSIDY: UP}),
    "state_pays_credits.toml": STATE_PAYS,
    "minimum_pension_20": MORE_BENEFITS,
    "five_years.toml": (
        {"pv_old_age_krw": UP, "pv_refund_krw": DOWN},
        {"old_age_pensioners": UP, "refunds_krw": DOWN},
    ),
    "no_earnings_test.toml": MORE_BENEFITS,
    "claim_factors.toml": LESS_BENEFITS,
    "survivors.toml": ({"pv_survivor_krw": UP}, {"survivor_krw": UP, SPENDING: UP}),
    "basic_pension_400k": MORE_BASIC,
    "basic_follows_wages.toml": MORE_BASIC,
    "basic_targeted.toml": (
        {"basic_pension_share": DOWN, NET: SAME},
        {"basic_pensioners": DOWN, BALANCE: SAME},
    ),
    "basic_without_cuts.toml": MORE_BASIC,
    "state_subsidy_1_percent": STATE_PAYS,
    "subsidy_in_won.toml": STATE_PAYS,
    # Neither returns nor births enter anybody's pension.
    "higher_returns.toml": ({NET: SAME}, {"investment_krw": UP, SPENDING: SAME}),
    "more_births.toml": ({NET: SAME}, {"insured": UP, INCOME: UP}),
    # 15.5% is more than today's rate, and none of it goes to the old scheme.
    "new_and_old_pension": ({PAID: UP}, {INCOME: DOWN, SPENDING: DOWN}),
}


@pytest.fixture(autouse=True)
def _with_the_pages_files(tmp_path, monkeypatch):
    people = some_cohorts()
    monkeypatch.setattr("kpension.population.korea.people._usual_people", lambda: people)
    monkeypatch.chdir(tmp_path)
    for name, code in FILES.items():
        Path(name).write_text(code, encoding="utf-8")


@cache
def totals(scenario):
    """Of lifetime values over everyone, and of the fund's columns over the years."""
    cells = kp.simulate(some_cohorts(), scenario, members=False).cells
    yearly = kp.project_fund(scenario, until=2085, careers=some_cohorts()).yearly
    lifetimes = cells.select_dtypes(float).mul(cells["members"], axis=0)
    return lifetimes.sum(), yearly.select_dtypes(float).sum()


def direction(old, new):
    return SAME if np.isclose(new, old, rtol=1e-9, atol=0) else np.sign(new - old)


def test_every_question_has_an_expected_answer():
    assert sorted(EXPECTED) == sorted([*NAMES, *FILES])


@pytest.mark.parametrize("reference", EXPECTED)
def test_a_question_changes_what_it_should(reference, small_korea, monkeypatch):
    # A few cohorts would never bring Korea's fund to its first deficit.
    with monkeypatch.context() as patch:
        patch.setattr("kpension.population.korea.people._usual_people", lambda: small_korea)
        scenario = kp.load_scenario(reference)
    answers = zip(EXPECTED[reference], totals("current"), totals(scenario), strict=True)
    for expected, old, new in answers:
        assert {name: direction(old[name], new[name]) for name in expected} == expected


def test_the_measures_answer_their_questions(monkeypatch):
    monkeypatch.setattr(kp, "korean_careers", lambda **_: some_cohorts(), raising=False)
    found = {}
    for language, code in blocks(PAGE):
        if language == "python":
            exec(code, found)

    assert found["paying"].financed_by == "contributions"
    assert found["gap"].notna().all(axis=None)
    cost = found["cost"].set_index("year").loc[2030]
    assert cost["budget_cost_krw"] > 0 == cost["fund_cost_krw"]
    assert set(found["enough"]["sex"]) == {"male", "female", "all"}
    assert found["later"]["measure"].nunique() == 2
    won = found["later"]["change"].round()
    assert won.max() <= 0 > won.min()
    assert found["winners"]["share_losing"].max() > 0
    assert 0 < found["subsidy"]["value"].item() < 0.2
