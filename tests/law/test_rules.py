import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.law.basic.amount import basic_pension
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.national.b_value import revaluation_rate
from kpension.law.national.contributions import contribution_rates, limit_following_a_value
from kpension.law.national.credits import child_credit_months, military_credit_months
from kpension.law.national.earnings_test import earnings_cut
from kpension.law.national.indexation import pension_rises

NOW, BEFORE = (kp.load_scenario(name) for name in ("current", "pre2025"))


def test_the_official_revaluation_rates(shared):
    rates, a_value = pd.read_csv(shared / "nps/revaluation_rates.csv"), ACTUAL_A_VALUES.at
    ours = revaluation_rate(a_value(rates["pension_start_year"] - 1), a_value(rates["income_year"]))
    assert ours.tolist() == rates["rate"].tolist()


def test_the_constants_before_and_after_the_reform(shared):
    table = pd.read_csv(shared / "nps/benefit_constants.csv")
    for scenario, column in ((NOW, "constant"), (BEFORE, "constant_before_2025_reform")):
        law, years = scenario.law, table["from_year"]
        ours = 6 * law.at("target_replacement", years) / (1 + law.at("earnings_weight", years))
        assert list(ours) == pytest.approx(list(table[column]))


def test_the_decrees_rule_gives_every_limit_since_2010():
    for name in ("income_floor", "income_ceiling"):
        notices = NOW.law.schedules[name]
        ours = limit_following_a_value(notices, ACTUAL_A_VALUES.at, last_notice_year=2009)
        assert ours.before(202700) == notices


@pytest.mark.parametrize(
    ("births", "now", "before"),
    [
        ([2005, 2007], 0, 0),
        ([2010, 2012, 2014], 30, 30),
        ([2010, 2012, 2014, 2016, 2018], 50, 50),
        ([2020, 2026], 12, 12),
        ([2026], 12, 0),
        ([2026, 2027, 2028, 2030, 2032], 81, 50),
    ],
)
def test_credits_for_children(births, now, before):
    assert child_credit_months(NOW.law, births, children=len(births)) == now
    assert child_credit_months(BEFORE.law, births, children=len(births)) == before


def test_credits_for_military_service():
    years = [2007, 2025, 2026, 2027]
    assert list(military_credit_months(NOW.law, years, months_served=18)) == [0, 6, 12, 18]
    assert list(military_credit_months(NOW.law, years, months_served=5)) == [0, 0, 0, 5]
    assert list(military_credit_months(BEFORE.law, years, months_served=18)) == [0, 6, 6, 6]


@pytest.mark.parametrize(
    ("year", "over", "cut"),
    [
        (2024, 1_500_000, 100_000),
        (2025, 1_999_999, 0),
        (2025, 2_000_000, 150_000),
        (2026, 3_500_000, 400_000),
        (2026, 4_400_000, 600_000),
        (2026, 9_000_000, 750_000),
        (2020, -5, 0),
    ],
)
def test_the_earnings_test(year, over, cut):
    assert earnings_cut(NOW.law, year, pension=1_500_000, over_a_value=over) == pytest.approx(cut)


@pytest.mark.parametrize(
    ("pension", "a_based", "expected"),
    [
        (450, 400, 300),
        (500, 300, 300 - 200 + 150),
        (550, 450, 200),
        (900, 270, 270),
        (900, 600, 150),
    ],
)
def test_the_basic_pensions_offset(pension, a_based, expected):
    assert basic_pension(
        NOW.law, 2026, standard=300, national_pension=pension, a_based_part=a_based
    ) == pytest.approx(expected)


def test_a_couple_on_the_full_basic_pension_in_2022():
    standard = NOW.law.at("basic_pension_standard", 202201)
    assert 2 * basic_pension(
        NOW.law, 2022, standard=standard, national_pension=0, a_based_part=0, couple=True
    ) == pytest.approx(492_000)


def test_pensions_rose_as_announced():
    assert list(
        pension_rises(
            NOW.law, np.array([2022, 2026]), inflation=NOW.economy.inflation, members=np.ones_like
        )
    ) == [
        0.025,
        0.021,
    ]


def test_automatic_adjustment_takes_off_the_fall_in_members_down_to_its_floor():
    law, years = kp.load_scenario("automatic_adjustment").law, np.array([2035, 2036])
    for fall, rise in ((0.01, 0.02 - 0.01 - 0.0036), (0.03, 0.0034), (-0.01, 0.02)):
        rises = pension_rises(
            law,
            years,
            inflation=NOW.economy.inflation,
            members=lambda y, f=fall: (1 - f) ** (y - 2000),
        )
        assert list(rises) == pytest.approx([0.02, rise])


def test_each_generation_reaches_thirteen_percent_at_its_own_pace():
    law, years = kp.load_scenario("rates_by_generation").law, [2025, 2026, 2027, 2030, 2040]
    assert list(contribution_rates(law, years, 1972)) == pytest.approx(
        [0.09, 0.095, 0.105, 0.13, 0.13]
    )
    assert list(contribution_rates(law, years, 2000)) == pytest.approx(
        [0.09, 0.095, 0.0975, 0.105, 0.13]
    )
