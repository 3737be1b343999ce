import math
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kpension as kp


def test_every_row_of_the_official_table(shared):
    table = pd.read_csv(shared / "nps/check_expected_pension_2026.csv")
    ours = [
        kp.expected_pension(row.monthly_income_won, row.years, row.item)
        for row in table.itertuples()
    ]
    assert ours == table["won"].tolist()


@given(income=st.integers(10_000, 8_000_000), years=st.integers(10, 45))
def test_any_income_in_exact_arithmetic(income, years):
    counted = min(max(income // 1000 * 1000, 400_000), 6_370_000)
    exact = Fraction(129, 100) * (3_193_511 + counted) * years * 12 / 2880
    assert kp.expected_pension(income, years) == math.floor(min(exact, counted) / 10) * 10


def test_years_are_optional_and_the_answer_is_an_int():
    answer = kp.expected_pension(3_000_000, kind="survivor_20_years")
    assert (answer, type(answer)) == (518_900, int)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((3e6, 9), "needs from 10"),
        ((300, 40), "monthly_income: expected won a month"),
        ((3e6, 20, "oldage"), "nearest kind is 'old_age'"),
    ],
)
def test_impossible_questions_are_refused(arguments, message):
    with pytest.raises(kp.InputError, match=message):
        kp.expected_pension(*arguments)
