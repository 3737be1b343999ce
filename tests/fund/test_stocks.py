import numpy as np

from kpension.fund.national.lexis import by_cohort, by_year
from kpension.fund.stocks import starting_from, widowed
from kpension.population.ages import AGES, MEN, WOMEN


def test_a_stock_of_won_by_hand():
    """100 at the first age, half surviving with a rise of 10%, and 7 awarded in each later year."""
    awards = np.array([[7, 0, 0.0]] * 3)
    won = starting_from(np.array([100, 0, 0.0]), awards, np.full((3, 3), 0.5), np.full(3, 0.1))
    np.testing.assert_allclose(won, [[100, 0, 0], [7, 55, 0], [7, 3.85, 30.25]])


def test_a_widow_is_three_years_younger_and_a_widower_three_older():
    deaths = np.zeros((2, len(AGES)))
    deaths[MEN, 70] = 5
    deaths[WOMEN, 70] = 2
    spouses = widowed(deaths)
    assert (spouses[WOMEN, 67], spouses[MEN, 73], spouses.sum()) == (5, 2, 7)


def test_a_cohort_meets_each_year_at_its_own_age():
    years = np.arange(2000, 2010)
    yearly = np.broadcast_to(years[:, None, None] * 1.0, (10, 2, len(AGES)))
    lives = by_cohort(yearly, first_year=2000, cohorts=np.array([1980, 1981]))
    assert lives[0, MEN, [19, 20, 25, 40]].tolist() == [0, 2000, 2005, 2009]
    back = by_year(lives, first_cohort=1980, years=np.array([2005]))
    assert back[0, WOMEN, [24, 25, 26]].tolist() == [2005, 2005, 0]
