"""One year's cross-section of small careers, worked by hand."""

import pandas as pd
import pytest

import kpension as kp
from tests.support import one_person
from tests.support.made_up import detailed_career
from tests.support.one_person import ACTUAL_A

# Ten years on the A value before 1999 earn 10 * 2.4 * (1 + 0.75) / 240 of it.
TEN_EARLY_YEARS = 0.175


def snapshot(rows, year, scenario="law2026"):
    return kp.snapshot(kp.read_careers(rows), scenario, year)


@pytest.mark.parametrize(
    ("age", "years"),
    [(31, 1), (36, 4.5), (37, 0), (46, 1), (50, 5), (51, 10.5), (53, 12.5), (54, 15.5), (70, 16.5)],
)
def test_service_is_the_record_before_the_year(age, years):
    rows = detailed_career(
        1,
        1960,
        paid=[*range(30, 35), *range(45, 55)],
        density={34: 0.5},
        refunded={36: 1},
        repaid={50: 1},
        bought_years={53: 2},
    )
    assert snapshot(rows, 1960 + age)["service_years"].tolist() == [years]


def test_income_is_within_the_limits_of_july():
    states = [
        ("workplace", 1, 5.0),
        ("workplace", 0.5, 1.0),
        ("voluntary", 1, 0.01),
        ("regional", 0, 1.0),
        ("exempt", 0, 1.0),
        ("none", 0, 1.0),
    ]
    rows = pd.DataFrame(states, columns=["member_type", "density", "relative_income"])
    rows = rows.assign(person_id=rows.index, birth_year=1980, sex="male", age=35)
    seen = snapshot(rows, 2015)
    # From July 2015 the ceiling was 4,210,000 won and the floor 270,000.
    incomes = [4_210_000, ACTUAL_A[2015], 270_000, ACTUAL_A[2015], 0, 0]
    assert seen["monthly_income_krw"].tolist() == pytest.approx(incomes)
    assert seen["months_paid"].tolist() == [12, 6, 12, 0, 0, 0]
    assert seen["member_type"].tolist() == rows["member_type"].tolist()


@pytest.mark.parametrize(
    ("offset", "year", "share"),
    [
        (0, 2015, 0),
        (0, 2016, ACTUAL_A[2015]),
        (0, 2018, ACTUAL_A[2015] * 1.01 * 1.019),
        (-5, 2010, 0),
        (-5, 2011, 0.7 * ACTUAL_A[2010]),
        (-5, 2012, 0.7 * ACTUAL_A[2010] * 1.04),
        (2, 2017, 0),
        (2, 2018, (1 + 24 * 0.006) * ACTUAL_A[2015] * 1.01 * 1.019),
    ],
)
def test_a_pension_starts_from_last_years_a_value_and_follows_prices(offset, year, share):
    # He is 61 in 2016. Prices rose by 4% in 2011, 1% in 2016 and 1.9% in 2017.
    rows = detailed_career(1, 1955, paid=range(33, 43), claim_offset=offset, refunded=0)
    assert snapshot(rows, year)["old_age_krw"].tolist() == pytest.approx([TEN_EARLY_YEARS * share])


def test_no_pension_is_drawn_while_paying_or_on_too_few_years():
    goes_on = detailed_career(1, 1955, paid=range(53, 63))
    too_short = detailed_career(2, 1955, paid=range(53, 60))
    rows = pd.concat([goes_on, too_short])
    assert snapshot(rows, 2017)["old_age_krw"].tolist() == [0, 0]
    accrued = sum(1.5 - 0.015 * year for year in range(10)) * 2 / 240
    assert snapshot(rows, 2018)["old_age_krw"].tolist() == pytest.approx(
        [accrued * ACTUAL_A[2017], 0]
    )


@pytest.mark.parametrize("age", [40, 60, 75])
def test_a_weight_falls_with_survival_from_60(age):
    member = detailed_career(1, 1955, paid=range(33, 43), weight=100, quintile=4)
    outsider = detailed_career(2, 1955, paid=[], sex="female", weight=10, quintile=1)
    seen = snapshot(pd.concat([member, outsider]), 1955 + age, "choi2021")
    since_60 = max(age - 60, 0)
    # Someone who never paid has the mean survival of their sex.
    of_women = sum(one_person.survival("female", quintile)[since_60] for quintile in range(1, 6))
    expected = [100 * one_person.survival("male", 4)[since_60], 10 * of_women / 5]
    assert seen["weight"].tolist() == pytest.approx(expected)


def test_a_pensioners_spouse_has_a_row_with_them_and_one_without():
    husband = detailed_career(1, 1955, paid=range(33, 43), partner_id=2, weight=100, quintile=2)
    wife = detailed_career(2, 1958, paid=[40], sex="female", partner_id=1, weight=120, quintile=5)
    scenario = kp.load_scenario("law2026").reform("study's lifespans", life_table="study")
    seen = snapshot(pd.concat([husband, wife]), 2019, scenario)

    he_lives, she_lives = one_person.survival("male", 2)[4], one_person.survival("female", 5)[1]
    couples = 100 * he_lives * she_lives
    pension = TEN_EARLY_YEARS * ACTUAL_A[2015] * 1.01 * 1.019 * 1.015
    assert seen["person_id"].tolist() == [1, 2, 2]
    assert seen["weight"].tolist() == pytest.approx(
        [100 * he_lives, couples, 120 * she_lives - couples]
    )
    assert seen["old_age_krw"].tolist() == pytest.approx([pension, 0, 0])
    assert seen["spouse_old_age_krw"].tolist() == pytest.approx([0, pension, 0])
