"""Expected values are by hand, or from the tables of KDI (2016)."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp

NEW, OLD = (kp.load_scenario(n).civil_service.law for n in ("kdi2016", "kdi2016_pre_reform"))


def test_the_rules_by_year(shared):
    rows = pd.read_csv(shared / "kdi2016/rules_by_year.csv").set_index("year")
    for name, law in {"2009": OLD, "2015": NEW}.items():
        for rule in ("contribution", "accrual"):
            ours = 100 * law.at(f"{rule}_rate", rows.index)
            np.testing.assert_allclose(ours, rows[f"{rule}_{name}_law_pct"])
    for year, (early, later) in rows.filter(like="pension_age").iterrows():
        assert NEW.pension_age(1995, year) == early
        assert NEW.pension_age(1996, year) == (60 if np.isnan(later) else later)
    assert OLD.pension_age(np.array([2009, 2010]), 2040).tolist() == [60, 65]


def test_the_redistribution_ratios(shared):
    rows = pd.read_csv(shared / "kdi2016/redistribution_ratios.csv")
    for low, ratio in zip(rows["relative_income_from"], rows["ratio_pct"], strict=True):
        share = min(0.007 + 0.01 * ratio / 100, 0.019) * 30
        assert NEW.pension(2040, 30, 1, 1, low) == pytest.approx(share, rel=1e-4)
    assert NEW.pension(2040, 36, 1, 1, 1.6) == pytest.approx(30 * 0.015125 + 6 * 0.017)


def test_the_service_cap_goes_by_service_before_2016():
    served = np.array([21, 20, 17, 16, 15, 14, 0, -10])
    assert NEW.service_cap(2016 - served).tolist() == [33, 34, 34, 35, 35, 36, 36, 36]
    assert OLD.service_cap(2030) == 33


def test_a_pension_of_three_periods():
    # Hired in 1987 with 35 years: 23 to 2009, 6 to 2015, and 4 more up to the cap of 33.
    old, middle = 5e6 * 0.617 * (20 * 0.025 + 3 * 0.02), 4e6 * 6 * 0.019
    latest = 4e6 * (0.01878 + 0.01856 + 0.01834 + 0.01812)
    assert NEW.pension(1987, 35, 5e6, 4e6) == pytest.approx(old + middle + latest)
    assert OLD.pension(1987, 35, 5e6, 4e6) == pytest.approx(old + 4e6 * 10 * 0.019)


def test_lump_sums_and_the_allowance():
    assert NEW.lump_sum(2014, 4, 1) == pytest.approx(2 * 0.78 + 2 * 0.975)
    assert OLD.lump_sum(2008, 4, 1) == pytest.approx(2 * 1.2 * 0.617 + 2 * 0.78)
    base = 0.4 * 0.617 + 0.6 * 0.65
    assert NEW.lump_sum(2000, 25, 1) == pytest.approx(base * 25 * 1.7)
    assert NEW.commutation(2000, 25, 1) == pytest.approx((base * 5 * 1.55, 0.8))
    assert NEW.allowance(2000, 25, 1) == pytest.approx(base * 25 * 0.6)
    assert NEW.allowance(2020, 36, 1) == pytest.approx(0.65 * 33 * 0.6)


def test_pay_had_no_cap_before_2010():
    assert NEW.capped(2, 1, [2009, 2010, 2016]).tolist() == [2, 1.8, 1.6]


def test_commuting_takes_years_and_not_a_share_of_the_pension():
    first, second = 30 * 20 / 33, 3 * 20 / 33
    expected = 0.617 * 0.025 * first + 0.019 * second
    assert NEW.pension(1980, 33, 1, 1, kept=20 / 33) == pytest.approx(expected)
