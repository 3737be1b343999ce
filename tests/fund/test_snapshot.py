"""One year's cross-section of small careers, worked by hand."""

import math

import pandas as pd
import pytest

import kpension as kp
from kpension.benefits.whole.assumptions import ASSUMED
from tests.support import one_person
from tests.support.made_up import detailed_career
from tests.support.one_person import ACTUAL_A

# Ten years on the A value before 1999 earn 10 * 2.4 * (1 + 0.75) / 240 of it.
TEN_EARLY_YEARS = 0.175
# The allowance of 2016, in won a month. Prices rose by 1%, 1.9% and 1.5% in 2016 to 2018.
ALLOWANCE = 249_600 / 12
TO_2019 = 1.01 * 1.019 * 1.015
STUDY = kp.load_scenario("law2026").reform(
    "study's lifespans", life_table="study", basic_pension=[0.9, 0.8, 0.7, 0.6, 0.5]
)


def snapshot(rows, year, scenario="law2026"):
    return kp.snapshot(kp.read_careers(rows), scenario, year)


def singles(rows, year, scenario="law2026"):
    """Careers that name no partners get assumed families, so a couple joins these for the call."""
    couple = [detailed_career(98 + n, 1990, paid=[30], partner_id=99 - n) for n in (0, 1)]
    usual = {"weight": 1, "quintile": 1, "member_type": None}
    couple = pd.concat(couple).assign(**{name: usual[name] for name in usual if name in rows})
    return snapshot(pd.concat([rows, couple]), year, scenario).query("person_id < 98")


def of_each(seen, column):
    """Its one value for each person, in their rows without a disability pension."""
    values = seen[seen["disability_krw"] == 0].drop_duplicates(["person_id", column])
    return values[column].tolist()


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
    assert of_each(singles(rows, 1960 + age), "service_years") == [years]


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
    seen = singles(rows, 2015).drop_duplicates("person_id")
    # From July 2015 the ceiling was 4,210,000 won and the floor 270,000.
    incomes = [4_210_000, ACTUAL_A[2015], 270_000, ACTUAL_A[2015], 0, 0]
    assert seen["monthly_income_krw"].tolist() == pytest.approx(incomes)
    # A year's contribution is on its mean limits, and those to June were 4,080,000 and 260,000.
    paid = [0.09 * 4_145_000, 0.09 * ACTUAL_A[2015] / 2, 0.09 * 265_000, 0, 0, 0]
    assert seen["contribution_krw"].tolist() == pytest.approx(paid)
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
    assert of_each(singles(rows, year), "old_age_krw") == pytest.approx([TEN_EARLY_YEARS * share])


def test_no_pension_is_drawn_while_paying_or_on_too_few_years():
    goes_on = detailed_career(1, 1955, paid=range(53, 63))
    too_short = detailed_career(2, 1955, paid=range(53, 60))
    rows = pd.concat([goes_on, too_short])
    assert of_each(singles(rows, 2017), "old_age_krw") == [0, 0]
    accrued = sum(1.5 - 0.015 * year for year in range(10)) * 2 / 240
    assert of_each(singles(rows, 2018), "old_age_krw") == pytest.approx(
        [accrued * ACTUAL_A[2017], 0]
    )


def alive(sex, quintile, born, age):
    """From 1988: by the population's death rates to 60, and then by the study's curves."""
    rates = kp.korean_death_rates(sex).to_frame().set_index(["year", "age"])["mx"]
    hazard = 0
    for year in range(1988, born + min(age, 60)):
        hazard += (rates[year, year - born] + rates[year + 1, year + 1 - born]) / 2
    return math.exp(-hazard) * one_person.survival(sex, quintile)[max(age - 60, 0)]


@pytest.mark.parametrize("age", [40, 60, 75])
def test_a_persons_rows_share_out_their_weight_times_their_survival(age):
    member = detailed_career(1, 1955, paid=range(33, 43), weight=100, quintile=4)
    outsider = detailed_career(2, 1955, paid=[], sex="female", weight=10, quintile=1)
    seen = singles(pd.concat([member, outsider]), 1955 + age, STUDY)
    # Someone who never paid has the mean survival of their sex.
    of_women = sum(alive("female", quintile, 1955, age) for quintile in range(1, 6))
    expected = [100 * alive("male", 4, 1955, age), 10 * of_women / 5]
    assert seen.groupby("person_id")["weight"].sum().tolist() == pytest.approx(expected)


def test_the_disabled_have_a_row_of_their_own():
    rows = detailed_career(1, 1955, paid=[33], weight=100, quintile=3)
    well, disabled = singles(rows, 1989, STUDY).itertuples()
    # He can only have become disabled at 34. The chance is NABO's, in logs, at the early level.
    chance = ASSUMED.disability.level[2008] * 0.00000828 * (0.0013115 / 0.00000828) ** (16 / 41)
    assert disabled.weight == pytest.approx(100 * alive("male", 3, 1955, 34) * chance)
    # His one year counts as twenty, and the grades pay 100%, 80% and 60% of that.
    mean_share = 0.177 + 0.354 * 0.8 + 0.469 * 0.6
    assert disabled.disability_krw == pytest.approx(
        2 * TEN_EARLY_YEARS * mean_share * ACTUAL_A[1988]
    )
    assert well.disability_krw == 0


def test_those_who_pass_the_means_test_have_a_row_of_their_own():
    rows = detailed_career(1, 1955, paid=[], sex="female", quintile=1)
    seen = singles(rows, 2021, STUDY)
    assert seen["basic_pension_krw"].tolist() == pytest.approx([0, 300_000])
    assert (seen["weight"] / seen["weight"].sum()).tolist() == pytest.approx([0.1, 0.9])


def test_a_wife_may_be_married_widowed_or_divorced():
    husband = detailed_career(1, 1955, paid=range(33, 43), partner_id=2, weight=100, quintile=2)
    wife = detailed_career(2, 1957, paid=[31], sex="female", partner_id=1, weight=100, quintile=5)
    seen = snapshot(pd.concat([husband, wife]), 2019, STUDY).query("disability_krw == 0")
    his, hers = (seen[seen["person_id"] == person] for person in (1, 2))

    # All his years were paid while married, so a former wife of pension age takes half.
    pension = TEN_EARLY_YEARS * ACTUAL_A[2015] * TO_2019
    amounts = [pension + ALLOWANCE * TO_2019, pension, pension / 2, pension]
    assert his["old_age_krw"].tolist() == pytest.approx(amounts)
    assert (his["survivor_krw"] > 0).tolist() == [False, True, False, False]
    assert hers["old_age_krw"].tolist() == pytest.approx([0, 0, pension / 2, 0])
    assert hers["spouse_old_age_krw"].tolist() == pytest.approx([pension, 0, 0, 0])
    assert (hers["survivor_krw"] > 0).tolist() == [False, True, False, False]

    # Of the couples in which the younger was born in 1957, 7% + 0.7 * 6% divorce.
    he_lives = alive("male", 2, 1955, 64)
    married, _, divorced, _ = hers["weight"] / hers["weight"].sum()
    assert [married, divorced] == pytest.approx([0.888 * he_lives, 0.112 * he_lives])


def test_assumed_survivors_come_last_and_are_not_the_members_own_weight():
    rows = detailed_career(1, 1955, paid=range(33, 43), weight=100, quintile=2)
    seen = snapshot(rows, 2019, STUDY)
    own, widow = seen[:-1], seen.iloc[-1]
    assert own["weight"].sum() == pytest.approx(100 * alive("male", 2, 1955, 64))
    assert not own["survivor_krw"].any() and widow["survivor_krw"] > 0
    assert widow[["person_id", "sex", "member_type"]].tolist() == [1, "female", "none"]
    assert 0 < widow["weight"] < 100 - own["weight"].sum()
