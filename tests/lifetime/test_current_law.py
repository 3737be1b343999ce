"""The population model under today's law. Wages are the discount rate, so values just add up."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import career_rows, steady_career
from tests.support.proposals import on_law2026

NOW = kp.load_scenario("law2026")
# The A value of 2026: that of 2025, grown by 4.1%.
A = 3_193_511 * 1.041


def member(career, scenario=NOW, **options):
    return kp.simulate(kp.read_careers(career), scenario, **options).members.iloc[0]


@pytest.mark.parametrize(
    ("name", "base", "from_60"),
    [("current", "korea2026", "law2026"), ("pre2025", "korea2024", "law2024")],
)
def test_an_undated_name_is_an_alias_of_a_dated_base(name, base, from_60):
    alias = kp.load_scenario(name)
    assert (alias.name, alias.base) == (name, base)
    for dated in map(kp.load_scenario, (base, from_60)):
        assert (alias.law, alias.economy) == (dated.law, dated.economy)


def test_forty_years_at_the_a_value():
    found = member(steady_career(1, 2020, 1.0))
    assert found["monthly_pension_krw"] == pytest.approx(0.43 * A)
    assert found["pv_contributions_krw"] == pytest.approx(480 * 0.13 * A)


def test_income_counts_only_between_the_floor_and_the_ceiling():
    # In 2020 they were 310,000 to 4,860,000 won, and from July 320,000 to 5,030,000.
    for income, limit in ((9.0, 4_945_000), (0.01, 315_000)):
        found = member(steady_career(1, 1990, income, ages=[30]), min_years=0)
        assert found["pv_contributions_krw"] == pytest.approx(12 * 0.09 * limit * A / 2_539_734)


def test_the_cap_is_the_greater_of_the_last_five_years_and_the_whole():
    assert member(steady_career(1, 2020, 0.2))["monthly_pension_krw"] == pytest.approx(0.2 * A)
    rising = steady_career(1, 2020, [0.15] * 35 + [0.22] * 5)
    assert member(rising)["monthly_pension_krw"] == pytest.approx(0.22 * A)


def test_a_short_career_gets_its_contributions_back_with_interest():
    # One year at 58, in 2078; two years' simple interest at 3.2%, while wages grow by 3.6%.
    found = member(steady_career(1, 2020, 1.0, ages=[58]), min_years=0)
    assert found["benefit_cost_ratio"] == pytest.approx(1.064 / 1.036**2)
    assert (found["monthly_pension_krw"], found["irr"]) == (0, pytest.approx(1.064**0.5 - 1))


def test_five_years_earn_the_special_pension_only_for_the_old():
    old, young = (steady_career(1, born, 1.0, ages=range(55, 60)) for born in (1945, 1950))
    assert member(old)["replacement_rate"] == pytest.approx(0.6 * 5 / 40)
    assert member(young, min_years=5)["replacement_rate"] == 0


def test_credits_add_years_and_can_earn_a_pension():
    # Half of 12 + 15 months for two children at A, and 18 months at half of A.
    career = steady_career(1, 2020, 1.5, ages=range(51, 60))
    found = member(career.assign(children=2, military_months=18), min_years=0)
    years = 9 + 13.5 / 12 + 1.5
    b_value = (9 * 1.5 + 13.5 / 12 + 0.75) / years
    assert found["monthly_pension_krw"] == pytest.approx(0.43 * years / 40 * (1 + b_value) / 2 * A)
    by_scenario = member(career, NOW.reform("x", children=2, military_months=18), min_years=0)
    assert by_scenario["pv_benefits_krw"] == pytest.approx(found["pv_benefits_krw"])


@pytest.mark.parametrize(("offset", "factor"), [(-5, 0.7), (3, 1.216)])
def test_early_and_deferred_claims_by_scenario_or_by_column(offset, factor):
    career = steady_career(1, 2020, 1.0)
    by_column = member(career.assign(claim_offset=offset))
    assert by_column["replacement_rate"] == pytest.approx(0.43 * factor)
    assert by_column["irr"] == pytest.approx(
        member(career, NOW.reform("x", claim_offset=offset))["irr"]
    )


def test_the_basic_pension_has_its_own_columns_and_changes_no_other():
    career, layered = (
        steady_career(1, 1961, 0.3, ages=range(48, 60), quintile=2),
        NOW.reform("x", basic_pension=True),
    )
    plain, found = member(career), member(career, layered)
    assert (
        "pv_basic_pension_krw" not in plain
        and found["net_transfer_krw"] == plain["net_transfer_krw"]
    )
    # 349,700 won from 2026, at 65, for 90% of the quintile. Values are taken in 2021.
    [[[_, alive, *_], _]] = NOW.mortality.survival(np.array([1961]))
    years = np.arange(2026, 1961 + 113)
    amounts = 349_700 * np.cumprod(np.where(years == 2026, 1, np.where(years <= 2031, 1.022, 1.02)))
    by_hand = 0.9 * 12 * (amounts * alive[5:] * A / NOW.economy.a_value(years)).sum()
    assert found["pv_basic_pension_krw"] == pytest.approx(by_hand)


def test_scenarios_valued_together_equal_single_runs():
    careers = kp.read_careers(career_rows(people=200))
    reforms = [
        NOW.reform("wages", wage_growth=0.02, children=3),
        NOW.reform("plain", statutory_limits=False, claim_offset=2),
        NOW.reform("layer", basic_pension=[1, 1, 0.5, 0, 0], formula="full_career"),
    ]
    together = kp.compare(careers, NOW, reforms, min_years=0).set_index(["scenario", "measure"])
    for reform in reforms:
        cells = kp.simulate(careers, reform, min_years=0).cells
        for measure in ("net_transfer_krw", "irr", "replacement_rate"):
            np.testing.assert_allclose(
                together["reform"].sort_index(kind="stable")[reform.name, measure], cells[measure]
            )


@pytest.mark.parametrize(
    "name",
    [
        "law2024",
        "automatic_adjustment",
        "rates_by_generation",
        "replacement_50_from_2027",
        "age_68",
        "flat_benefit_from_2027",
    ],
)
def test_each_proposal_reaches_the_young_and_not_the_past(name):
    careers = kp.read_careers(
        pd.concat(steady_career(b, b, 1.5, range(40, 60)) for b in (1948, 1987))
    )
    reform = kp.load_scenario(name) if name == "law2024" else on_law2026(name)
    changes = kp.compare(careers, NOW, reform).set_index(["measure", "birth_year"])
    assert abs(changes["change"]["net_transfer_krw", 1987]) > 10_000
    assert list(
        changes["change"][[("pv_contributions_krw", 1948), ("monthly_pension_krw", 1948)]]
    ) == [0, 0]
