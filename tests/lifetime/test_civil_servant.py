import numpy as np
import pytest

import kpension as kp
from kpension.benefits.civil_servant import members_mean_pay

# The notice of 2026, at today's A value, which is a year's wage growth of 4.1% lower.
MEAN_PAY = 5_950_000 / 1.041


def view(**options):
    options = {"hire_years": [2040], "pay_levels": [1]} | options
    return kp.civil_service_lifetime(**options).set_index("scenario")


def test_mean_pay_is_the_notice_and_follows_the_a_value_only_beyond_them():
    before_the_first = 3_950_000 * 1_824_109 / 1_891_771
    mean_pay = members_mean_pay(kp.load_scenario("current"), [2010, 2015, 2020, 2026, 2027])
    assert mean_pay == pytest.approx([before_the_first, 4.67e6, 5.39e6, 5.95e6, 5.95e6 * 1.041])
    # Choi (2021) projects from 2019, at 3.5%, and so knows no later notice.
    assert members_mean_pay(kp.load_scenario("choi2021"), 2020) == pytest.approx(5.3e6 * 1.035)


def test_one_year_served_in_2020_by_hand():
    """On that year's 5,390,000 won, at the A values computed in 2020 and 2025."""
    row = view(hire_years=2020, exit_age=29).loc["kdi2016"]
    pay = 5_390_000 * 3_193_511 / 2_539_734
    assert row["pv_contributions_krw"] == pytest.approx(12 * 2 * 0.09 * pay)
    assert row["retirement_allowance_krw"] == pytest.approx(0.65 * 0.1 * pay)


def test_a_later_hire_by_hand():
    rows = view()
    for name, rate, accrual in (("kdi2016_pre_reform", 0.07, 0.019), ("kdi2016", 0.09, 0.017)):
        row = rows.loc[name]
        assert row["pv_contributions_krw"] == pytest.approx(12 * 2 * rate * 32 * MEAN_PAY)
        assert row["monthly_pension_krw"] == pytest.approx(32 * accrual * MEAN_PAY)
        assert row["net_transfer_krw"] == pytest.approx(
            row["pv_benefits_krw"] - row["pv_contributions_krw"]
        )
    # Both pensions start at 65, so one annuity serves them.
    annuities = rows["pv_benefits_krw"] / rows["monthly_pension_krw"]
    np.testing.assert_allclose(annuities, annuities["current"], rtol=1e-9)


def test_discounting_at_the_irr_leaves_nothing():
    at_irr = kp.load_scenario("current").reform("x", discount_rate=view()["irr"]["kdi2016"])
    assert view(national=at_irr)["benefit_cost_ratio"]["kdi2016"] == pytest.approx(1)


def test_the_member_beside_is_the_calculators():
    rows = view(pay_levels=[5])
    member = kp.member_pension("2011-12", monthly_income=3e7, years=32).steps.loc["current"]
    assert rows["net_transfer_krw"]["current"] == pytest.approx(member["net_transfer"])


def test_fifteen_years_earn_a_pension_only_since_2015():
    rows = view(exit_age=43)
    assert (rows["monthly_pension_krw"] > 0).tolist() == [False, True, True]
    assert rows["pv_benefits_krw"]["kdi2016_pre_reform"] > 0


@pytest.mark.parametrize(
    "options",
    [
        {"hire_years": [1970]},
        {"pay_levels": [4e6]},
        {"exit_age": 20},
        {"sex": "x"},
        {"hire_years": []},
    ],
    ids=str,
)
def test_bad_options(options):
    with pytest.raises(kp.InputError):
        view(**options)
