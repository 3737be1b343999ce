import numpy as np
import pytest
from scipy.optimize import brentq

from kpension.lifetime.irr import internal_rate_of_return


def rates(paid, drawn, **options):
    """What is drawn starts in the year after what is paid."""
    paid_ages, drawn_ages = np.arange(-paid.shape[1], 0), np.arange(drawn.shape[1])
    return internal_rate_of_return(paid, paid_ages, drawn, drawn_ages, **options)


def rate(paid, drawn, **options):
    return rates(np.array([paid], float), np.array([drawn], float), **options)[0]


def test_the_ages_set_the_timing_even_where_the_columns_overlap():
    paid, drawn = np.array([[100.0, 0, 0]]), np.array([[0, 0, 133.1]])
    rate = internal_rate_of_return(paid, np.array([59, 60, 61]), drawn, np.array([60, 61, 62]))
    assert rate == pytest.approx([0.1])
    with pytest.raises(ValueError, match="stop paying before"):
        internal_rate_of_return(drawn, np.array([59, 60, 61]), paid, np.array([60, 61, 62]))


@pytest.mark.parametrize("newton_steps", [25, 1, 0], ids=["newton", "cut short", "bisection"])
@pytest.mark.parametrize(
    ("paid", "drawn", "expected"),
    [
        ([100], [110], 0.1),
        ([100, 0], [121], 0.1),
        ([100], [0, 25], -0.5),
        ([100, 100], [231], 0.1),
        ([100], [50, 50], 0.0),
        ([1], [1000], 999.0),
    ],
)
def test_cases_worked_by_hand(paid, drawn, expected, newton_steps):
    assert rate(paid, drawn, newton_steps=newton_steps) == pytest.approx(expected, abs=1e-10)


def test_the_fallback_takes_over_where_newton_overflows():
    assert rate([0] * 41 + [1e-30], [1] + [0] * 39) == pytest.approx(1e30, rel=1e-9)


def test_a_near_empty_record_does_not_settle_where_the_slope_overflows():
    """For a few of these, Newton lands where the value is finite but its slope is not."""
    paid, drawn = np.full((400, 1), 100_000.0), np.zeros((400, 100))
    drawn[:, 0] = np.geomspace(1, 100, 400)
    drawn[:, -1] = drawn[:, 0] / 1000

    def balance(rate, first, last):
        return first / (1 + rate) + last / (1 + rate) ** 100 - 100_000

    expected = [brentq(balance, -0.5, 0, (first, last)) for first, last in drawn[:, [0, -1]]]
    np.testing.assert_allclose(rates(paid, drawn), expected, rtol=1e-9)


@pytest.mark.parametrize(("paid", "drawn"), [([0, 0], [1]), ([1], [0, 0]), ([0], [0])])
def test_no_rate_exists_when_one_side_is_empty(paid, drawn):
    assert np.isnan(rate(paid, drawn))


def test_wild_cash_flows_all_balance_at_their_rate():
    random = np.random.default_rng(1)
    paid = random.lognormal(0, 4, (5000, 42)) * (random.random((5000, 42)) < 0.3)
    drawn = random.lognormal(0, 4, (5000, 40)) * (random.random((5000, 40)) < 0.5)
    growth = 1 + rates(paid, drawn)[:, None]
    cost = (paid * growth ** np.arange(42, 0, -1)).sum(axis=1)
    np.testing.assert_allclose((drawn * growth ** -np.arange(40.0)).sum(axis=1), cost, rtol=1e-9)
