"""The levers on who pays, on the A value, on indexation, on the pension age and on funding."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.benefits import adjustment, readings
from tests.support.made_up import detailed_career, steady_career

CURRENT = kp.load_scenario("current")
FROM_60 = kp.load_scenario("law2026")
A_VALUE = CURRENT.economy.a_value


def member(rows, scenario, **options):
    return kp.simulate(kp.read_careers(rows), scenario, **options).members.iloc[0]


def seen(rows, scenario, year, column):
    """The mean over the person's own rows."""
    rows = kp.snapshot(kp.read_careers(rows), scenario, year).query("not assumed_spouse")
    return np.average(rows[column], weights=rows["weight"])


def at_65(cohort=False):
    """Men's and women's mean life expectancy, by the year in which they are 65."""
    tables = (
        kp.korean_death_rates(sex).life_expectancy(65, cohort=cohort) for sex in ("male", "female")
    )
    return pd.concat(tables).groupby("year")["life_expectancy"].mean()


def men_employed(age):
    return 0.852 + (age - 57) * (0.731 - 0.852) / 5


@pytest.mark.parametrize("base", [FROM_60, CURRENT], ids=["from 60", "whole"])
def test_contributions_to_64_follow_employment_from_their_year(base, few_koreans):
    # He is 62 in 2052, and pays for half of the year at 59.
    rows = steady_career(1, 1990, 1.0, children=0, military_months=0)
    rows.loc[rows["age"] == 59, "density"] = 0.5
    reform = base.reform("to 64", last_contribution_age={2052: 64}, late_employment_ratio=0.8)
    added = sum(0.5 * 0.8 * men_employed(age) / men_employed(59) for age in (62, 63, 64))
    before, after = member(rows, base), member(rows, reform)
    assert after["contribution_years"] == pytest.approx(39.5 + added)
    gain = after["monthly_pension_krw"] - before["monthly_pension_krw"]
    assert gain == pytest.approx(added * 0.43 / 40 * A_VALUE(2026))


@pytest.mark.parametrize(
    ("career", "years"),
    [
        ({"paid": range(20, 59)}, 39),
        ({"paid": range(20, 60), "claim_offset": -3}, 40),
        ({"paid": range(20, 60), "member_type": dict.fromkeys(range(20, 60), "voluntary")}, 40),
        ({"paid": range(55, 60)}, 5),
    ],
    ids=["not at 59", "claims at 62", "voluntary", "refunded before the change"],
)
def test_some_do_not_pay_on(career, years):
    reform = FROM_60.reform("to 64", last_contribution_age={2052: 64})
    rows = detailed_career(1, 1990, **career)
    assert member(rows, reform, min_years=0)["contribution_years"] == years


def test_a_higher_ceiling_raises_the_a_value_by_members_mean_income(few_koreans):
    reform = CURRENT.reform("ceiling", income_ceiling_factor={2040: 2})

    def mean_income(scenario):
        """Over the three years that make up the A value of 2051 (Act art. 51(1))."""
        rows = pd.concat(kp.snapshot(few_koreans, scenario, year) for year in (2049, 2050, 2051))
        rows = rows.query("member_type in ('workplace', 'regional')")
        income = rows["monthly_income_krw"] / A_VALUE(rows["year"].to_numpy())
        return np.average(income, weights=rows["weight"])

    years = np.array([2039, 2040, 2051])
    unmoved, first, later = readings.a_value(reform, years) / A_VALUE(years)
    assert unmoved == 1
    assert later == pytest.approx(mean_income(reform) / mean_income(CURRENT), abs=0.005)
    # The A value is a mean of three years.
    assert first - 1 == pytest.approx((later - 1) / 3, abs=0.01)


def test_it_raises_the_pension_of_someone_who_pays_no_more(few_koreans):
    rows = steady_career(1, 2030, 0.5)
    reform = FROM_60.reform("ceiling", income_ceiling_factor={2030: 2})
    ratio = readings.a_value(reform, np.arange(2050, 2095)) / A_VALUE(np.arange(2050, 2095))
    b_value = np.mean(0.5 / ratio[:40])
    before, after = member(rows, FROM_60), member(rows, reform)
    assert after["pv_contributions_krw"] == pytest.approx(before["pv_contributions_krw"])
    expected = 0.43 * (1 + b_value) / 2 * ratio[-1] * A_VALUE(2026)
    assert after["monthly_pension_krw"] == pytest.approx(expected)


@pytest.mark.parametrize(("key", "income"), [("income_ceiling", 9.0), ("income_floor", 0.01)])
def test_a_limit_moves_what_is_paid_at_it(key, income, few_koreans):
    rows = steady_career(1, 2030, income)
    reform = FROM_60.reform("limit", **{f"{key}_factor": 1.5})
    paid = (member(rows, each)["pv_contributions_krw"] for each in (reform, FROM_60))
    assert next(paid) == pytest.approx(1.5 * next(paid))


def test_automatic_adjustment_follows_the_runs_own_members_and_life_expectancy(few_koreans):
    reform = CURRENT.reform(
        "own", adjustment_start=2036, adjustment_floor=0, inflation=0.04, fertility=1.5
    )
    members = kp.project_fund(reform, until=2060).yearly.set_index("year")["insured"]
    fall = 1 - (members[2059] / members[2056]) ** (1 / 3)

    longer = (at_65()[2059] / at_65()[2056]) ** (1 / 3) - 1
    index = readings.pension_index(reform, np.array([2059, 2060]))
    assert index[1] / index[0] - 1 == pytest.approx(0.04 - fall - longer, abs=5e-5)


def test_the_kept_count_of_members_is_that_of_each_scenario(few_koreans):
    to_64 = CURRENT.reform("64", last_contribution_age={2030: 64})
    fewer = to_64.reform("less work", late_employment_ratio=0)
    for scenario in (CURRENT, CURRENT.reform("68", pension_age={1980: 68}), to_64, fewer):
        kept = adjustment._kept_member_shares(scenario, few_koreans)
        assert np.array_equal(kept, adjustment._member_shares(scenario, few_koreans))


def test_it_can_start_at_the_first_deficit_which_later_reforms_move():
    def deficit(scenario):
        return kp.project_fund(scenario).milestones["first_deficit_year"].item()

    adjusting = FROM_60.reform("at deficit", adjustment_start="first_deficit")
    assert adjusting.law.adjustment_start == deficit(FROM_60)
    later = adjusting.reform("15%", contribution_rate=0.15)
    assert later.law.adjustment_start == deficit(FROM_60.reform("15%", contribution_rate=0.15))
    assert adjusting.reform("2040", adjustment_start=2040).law.adjustment_start == 2040
    with pytest.raises(kp.InputError, match="no fund, and so no first deficit"):
        kp.load_scenario("choi2021").reform("none", adjustment_start="first_deficit")


def test_the_pension_age_follows_life_expectancy():
    by_birth_year = at_65(cohort=True).rename(lambda year: year - 65)
    linked = FROM_60.reform("linked", pension_age_link={1971: 0.5})
    for born in (1970, 1980, 1988):
        assert linked.law.at("pension_age", born) == 65 + int(
            0.5 * (by_birth_year[born] - by_birth_year[1970])
        )
    longer = linked.reform("longer lives", death_rate_ratio={1990: 0.5})
    assert longer.law.at("pension_age", 2000) > linked.law.at("pension_age", 2000)


def test_a_later_pension_age_leaves_an_early_claim_that_was_made(few_koreans):
    # He claimed at 60 in 2025, four years early.
    rows = detailed_career(1, 1965, paid=range(25, 55), claim_offset=-4, refunded=0)
    reform = CURRENT.reform("68", pension_age=68)
    assert seen(rows, reform, 2027, "old_age_krw") == seen(rows, CURRENT, 2027, "old_age_krw") > 0


def test_a_funded_account_gives_a_cohort_back_what_it_paid(few_koreans):
    """One year at 30 under the new pension alone, with a man's and a woman's mean survival."""
    reform = CURRENT.reform("funded", funded_share={2027: 1}, contribution_rate=0.155)
    reform = reform.reform("valued", income_gradient=False, discount_rate="fund_return")
    both = pd.concat(
        [steady_career(n, 2010, 1.0, [30], sex) for n, sex in enumerate(["male", "female"])]
    )
    careers = kp.read_careers(both)
    values = kp.simulate(careers, reform).members
    assert values["pv_benefits_krw"].sum() == pytest.approx(values["pv_contributions_krw"].sum())
    assert values["pv_benefits_krw"].tolist() == pytest.approx(values["pv_old_age_krw"].tolist())
    assert seen(both, reform, 2040, "contribution_krw") == pytest.approx(0.155 * A_VALUE(2040))


def test_the_old_scheme_keeps_what_was_earned_and_gets_nothing_more(few_koreans):
    reform = kp.load_scenario("new_and_old_pension")
    fund = kp.project_fund(reform, until=2130).yearly.set_index("year")
    # Repayments of refunds from before 1999 still come in.
    assert fund["contributions_krw"][2030] < 0.02 * fund["account_contributions_krw"][2030]
    assert fund["benefits_krw"][2130] < 0.002 * fund["account_pensions_krw"][2130]
    rows = kp.snapshot(few_koreans, reform, 2060)
    both = fund.loc[2060, ["old_age_krw", "account_pensions_krw"]].sum()
    assert 12 * rows["weight"] @ rows["old_age_krw"] == pytest.approx(both, rel=1e-4)


def test_funded_accounts_are_refused_where_nothing_would_hold_them():
    with pytest.raises(kp.InputError, match='needs lives = "whole"'):
        FROM_60.reform("funded", funded_share=1)
    with pytest.raises(kp.InputError, match="no funded account"):
        kp.member_pension("1990-01", "new_and_old_pension", monthly_income=3e6, years=20)
