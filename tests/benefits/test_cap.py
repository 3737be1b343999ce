"""The cap comes last (Act art. 53), for one member and for a cohort."""

import pytest

import kpension as kp
from tests.support.made_up import steady_career
from tests.support.members import A, steps

# Forty years from 2026 earn 43% x (3,193,511 + 600,000) / 2 = 815,605 won. The cap is 600,000.
LOW_PAID = {"monthly_income": 600_000, "years": 40}


@pytest.mark.parametrize(
    ("options", "won"),
    [
        ({"claim_age": 60}, 570_920),
        ({"claim_age": 65}, 600_000),
        ({"claim_age": 70}, 600_000),
        # 570,923 and a spouse's 306,630 / 12 are still under the cap, and a dependant's passes it.
        ({"claim_age": 60, "spouse": True}, 596_470),
        ({"claim_age": 60, "spouse": True, "dependants": 1}, 600_000),
    ],
)
def test_one_members_pension(options, won):
    assert steps("2006-01", **LOW_PAID, **options)["monthly_pension"] == won


def test_disability_and_survivor_pensions_with_their_allowances():
    # 60% of 815,605 is 489,363, and seven dependants would add 7 x 204,360 / 12 = 119,210.
    before_retiring = steps("2006-01", **LOW_PAID, dependants=7)
    assert before_retiring[["disability_3", "survivor"]].tolist() == [600_000, 600_000]
    assert steps("2006-01", **LOW_PAID, dependants=7, event_month="2080-01")["survivor"] == 600_000


@pytest.mark.parametrize(("offset", "share_of_a"), [(-5, 0.7 * 0.43 * 1.2 / 2), (0, 0.2), (5, 0.2)])
def test_a_cohorts_pension(offset, share_of_a):
    careers = kp.read_careers(steady_career(1, 2020, 0.2).assign(claim_offset=offset))
    [pension] = kp.simulate(careers, "law2026").members["monthly_pension_krw"]
    assert pension == pytest.approx(share_of_a * A * 1.041)


@pytest.mark.parametrize(("excess", "paid"), [(2_000_000, 600_000), (3_000_000, 515_600)])
def test_the_earnings_test_comes_before_it(excess, paid):
    # The test takes 150,000 or 300,000 won off the 815,605 that were earned.
    member = steps("2006-01", **LOW_PAID, earnings=A + excess)
    assert member["while_earning"] == paid
    assert member["earnings_cut"] == pytest.approx(600_000 - paid, abs=10)
