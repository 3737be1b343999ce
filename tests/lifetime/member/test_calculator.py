from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import steady_career
from tests.support.members import A, spells, steps

NOW, BEFORE = (kp.load_scenario(name) for name in ("current", "pre2025"))
STATEMENT = Path(__file__).parents[3] / "panel_data/examples/statement.csv"


def test_the_ministrys_cohort_examples(shared):
    """It takes 3.09 million won for both A and B, and benefits as 19.75 first yearly pensions."""
    published = pd.read_csv(shared / "nps/check_published_examples.csv")
    published = published[
        published["case"].str.startswith("born") & ~published["law"].str.contains("auto")
    ]
    for row in published.itertuples():
        both = kp.member_pension(
            f"{row.case[5:9]}-01", BEFORE, NOW, monthly_income=3_090_000, years=40
        ).steps
        monthly = both["earned"] * 2 * 3_090_000 / (A + both["b_value"])
        paid = both["pv_contributions"]
        ours = {
            "first_monthly_pension_won": monthly,
            "total_contributions_won": paid,
            "total_benefits_won": (drawn := 19.75 * 12 * monthly),
            "rise_in_contributions_won": paid.diff(),
            "rise_in_benefits_won": drawn.diff(),
            "benefit_contribution_ratio": drawn / paid,
            "mean_contribution_rate_pct": 100 * paid / (480 * 3_090_000),
            "mean_replacement_rate_pct": 100 * monthly / 3_090_000,
        }[row.measure]
        assert ours["pre2025" if "before" in row.law else "current"] == pytest.approx(
            row.value, 0.005
        )


def test_a_past_career_by_hand():
    """Born in June 1962, and so first paid in July 2025, on the A value and rates of that year."""
    statement = spells(
        ("1988-01", "1988-12", 1_000_000),
        ("2022-01", "2022-12", 2_000_000),
        ("2008-01", "2015-12", 1_500_000),
    )
    rates = [1.764, 1.724, 1.693, 1.633, 1.596, 1.559, 1.511, 1.467]
    a_value, b_value = (
        3_089_062,
        (8.249 * 1_000_000 + 1.080 * 2_000_000 + sum(rates) * 1_500_000) / 10,
    )
    later = sum(1.5 - 0.015 * year for year in range(8)) + 1.29
    exact = (2.4 * (a_value + 0.75 * b_value) + later * (a_value + b_value)) * 12 / 2880
    found = steps("1962-06-03", statement=statement)
    assert (found["first_payment"], found["monthly_pension"]) == (202507, exact // 10 * 10)


def test_a_million_won_of_1988_counts_as_the_ministry_said():
    years = kp.member_pension("1963-01", statement=spells(("1988-01", "1998-12", 1_000_000))).years
    assert years["revalued_income_krw"][0] == pytest.approx(8_528_000)


def test_it_agrees_with_the_population_model():
    career = kp.read_careers(steady_career(1, 2006, 1.5, quintile=4, claim_offset=2))
    many = kp.simulate(career, "law2026").members.iloc[0]
    one = steps("2006-01", monthly_income=1.5 * A, years=40, sex="M", quintile=4, claim_age=67)

    # Paid from February, this member draws a twelfth of each year's pension in the year after.
    def later(rate):
        return 11 / 12 + 1.02 / (1 + rate) / 12

    ratio, growth = many["benefit_cost_ratio"], 1 + many["irr"]
    assert one["benefit_cost_ratio"] == pytest.approx(ratio * later(0.0355), 1e-4)
    # Pensions come about 40 years after contributions.
    assert 1 + one["irr"] == pytest.approx(growth * later(many["irr"]) ** (1 / 40), 1e-5)


FULL = 1.29 * (A + 3_000_000) / 12


@pytest.mark.parametrize(
    ("options", "step", "won"),
    [
        ({}, "monthly_pension", FULL),
        ({"claim_age": 60}, "monthly_pension", 0.7 * FULL),
        ({"claim_age": 64.5}, "monthly_pension", 0.97 * FULL),
        (
            {"claim_age": 70, "spouse": True, "dependants": 1},
            "monthly_pension",
            1.36 * FULL + (306_630 + 204_360) / 12,
        ),
        ({"claim_age": 70, "deferred_share": 0.5}, "monthly_pension", 1.18 * FULL),
        ({"claim_age": 70, "deferred_share": 0.5}, "while_deferring", 0.5 * FULL),
        ({"earnings": A + 2_500_000}, "while_earning", FULL - 225_000),
        ({"children": [2027]}, "monthly_pension", 1.29 * (21 * A + 20 * 3_000_000 + A) / 240),
        (
            {"military_months": 18, "military_end": 2009},
            "monthly_pension",
            1.29 * (20.5 * A + 20 * 3_000_000 + A / 4) / 240,
        ),
        ({}, "disability_2", 0.8 * FULL),
        ({}, "disability_4", 27 * FULL),
        ({"event_month": "2038-12"}, "survivor", 0.5 * FULL),
        ({"years": 10, "claim_age": 60, "event_month": "2060-01"}, "survivor", 0.35 * FULL),
    ],
)
def test_each_rule_by_hand(options, step, won):
    assert steps(**options)[step] == won // 10 * 10


def test_short_careers_get_a_refund_or_the_special_pension():
    five_years = spells(("1999-04", "2004-03", 1_000_000))
    assert steps("1945-01", statement=five_years)["share_for_years"] == pytest.approx(0.25)
    refunded = steps("1950-01", statement=five_years)
    assert refunded["monthly_pension"] == 0 and refunded["refund"] > 60 * 90_000
    assert "not_covered" in steps(years=2)


def test_a_statement_as_it_is_printed(command):
    years = kp.member_pension("1972-05", statement=STATEMENT).years.set_index("year")
    assert (years["months"].sum(), years["months"][2002]) == (349, 6)
    printed = pd.read_csv(STATEMENT, skiprows=1)["금액"].str.replace(r"\D", "", regex=True)
    assert years["contributions_krw"].sum() == pd.to_numeric(printed).sum()
    status, out, _ = command(
        "pension",
        "pre2025",
        "current",
        "--birth-date",
        "19720510",
        "--statement",
        STATEMENT,
        "--lang",
        "ko",
    )
    assert (status, "법 제51조" in out, "현행법" in out) == (0, True, True)


def test_footers_and_totals_in_a_statement_do_no_harm(tmp_path):
    lines = STATEMENT.read_text("utf-8").splitlines()
    text = "\n".join([*lines[:4], "- 1 / 2 -", *lines[4:], '합계,,349개월,"91,602,900원"'])
    (tmp_path / "s.csv").write_text(text, "cp949")
    assert steps("1972-05", statement=tmp_path / "s.csv").equals(
        steps("1972-05", statement=STATEMENT)
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"statement": spells(("2010-01", "2012-06", 2e6), ("2012-06", "2020-01", 2e6))},
            "row 2: this paid spell overlaps row 1, from 2012-06",
        ),
        (
            {"statement": spells(("2012-01", "2010-06", 2e6))},
            "row 1: last_month '2010-06' ends before it starts",
        ),
        ({"statement": spells(("2010-01", "2020-06", 200))}, "if they are in 만원"),
        ({"statement": spells(("1990-01", "2020-06", 2e6))}, "1990-01 is before 1988 or age 15"),
        ({"claim_age": 59}, "59 is 6 years from the pension age, which is 65"),
        ({"claim_age": 60, "years": 22}, "paid after the early claim"),
        ({"claim_age": 62, "earnings": 4e6}, "early pension allows at most"),
        ({"years": 30}, "past age 65"),
        ({"monthly_income": 300}, "expected won a month"),
        ({"children": [2]}, "their birth years"),
        ({"deferred_share": 0.5}, "needs a claim_age above 65"),
        ({"years": None}, "give a statement, or else"),
    ],
)
def test_impossible_input_is_refused(options, message):
    with pytest.raises(kp.InputError, match=message):
        steps(**options)


def test_past_pensions_are_indexed_to_the_month_shown():
    """Awarded in April 2019. Pensions then rose by 0.4, 0.5, 2.5, 5.1, 3.6, 2.3 and 2.1%."""
    past = {"first_month": None, "years": 25}
    to_2024 = 1.004 * 1.005 * 1.025 * 1.051 * 1.036
    deferred = steps("1957-03", claim_age=67, **past)
    assert deferred["monthly_pension"] == pytest.approx(deferred["earned"] * 1.36 * to_2024, abs=10)
    found = steps("1957-03", event_month="2026-06", **past)
    today = found["earned"] * to_2024 * 1.023 * 1.021
    assert list(found[["pension_today", "survivor"]]) == pytest.approx([today, 0.6 * today], abs=10)


def test_the_earnings_test_follows_each_years_rule_and_a_partial_deferral():
    past = {"first_month": None, "years": 25}
    free, tested = (steps("1962-11", earnings=won, **past) for won in (0, 4_000_000))
    assert tested["pv_benefits"] == free["pv_benefits"]
    half = steps(claim_age=70, deferred_share=0.5, earnings=9_000_000)
    assert half["while_earning"] == FULL / 4 // 10 * 10


def test_a_future_refund_is_at_todays_a_value():
    # Paid in 2078 and refunded in 2080: interest of 3.2%, against wage growth of 3.6%.
    refund = steps("2020-01", years=1, first_month="2078-01")["refund"]
    assert refund == pytest.approx(12 * 390_000 * 1.064 / 1.036**2, abs=10)


def test_a_spell_noted_as_exempt_is_unpaid():
    statement = spells(("2010-01", "2017-12", 2e6), ("2018-01", "2025-12", 2e6))
    assert steps(statement=statement.assign(비고=["", "납부예외"]))["paid_months"] == 96


def test_a_month_between_births_moves_the_ratio_little():
    months = ["1989-11", "1989-12", "1990-01", "1990-06", "1990-12"]
    ratios = [steps(born, years=20, first_month="2028-01")["benefit_cost_ratio"] for born in months]
    assert max(ratios) / min(ratios) < 1.02
