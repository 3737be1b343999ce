import numpy as np
import pytest

import kpension as kp

# The mean pay of 2015, raised by the A values computed in 2015 and 2025.
MEAN_PAY = 4_670_000 * 3_193_511 / 2_105_482


def view(**options):
    options = {"hire_years": [2040], "pay_levels": [1]} | options
    return kp.civil_service_lifetime(**options).set_index("scenario")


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
