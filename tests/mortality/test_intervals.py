"""The default intervals: their parts against hand calculations, and the whole against history."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.mortality.backtesting import interval_scores
from kpension.mortality.departures import Departures
from tests.support.deaths import count_rows

YEARS = np.arange(1990, 2021)
ELAPSED = (YEARS - 1990)[:, None]


def data_of(log_changes, ages=(60, 61, 62, 63), step=1):
    """`log_changes` are year by age, from a Gompertz curve."""
    rates = np.exp(-5 + 0.1 * (np.array(ages) - 60) + log_changes)
    table = pd.DataFrame(rates, pd.Index(YEARS, name="year"), pd.Index(ages, name="age"))[::step]
    return kp.read_mortality(table.stack().rename("mx").reset_index().assign(sex="male"))


def spread_of(forecast, year):
    return np.log(forecast.paths[:, list(forecast.years).index(year)]).std(axis=0)


@pytest.mark.parametrize("step", [1, 5])
def test_an_ages_pace_may_become_that_of_a_nearby_age(step):
    """Straight trends of 1% and 3% a year differ from their mean by 1%, or 10% in ten years."""
    fit = kp.fit_mortality(data_of(ELAPSED * [-0.01, -0.03, -0.01, -0.03], step=step), "lc")
    assert spread_of(fit.forecast(2030, paths=2000), 2030) == pytest.approx([0.1] * 4, rel=0.05)


def test_a_change_of_pace_lasts_ten_years():
    fit = kp.fit_mortality(data_of(ELAPSED * [-0.01, -0.03, -0.01, -0.03]), "lc")
    forecast = fit.forecast(2070, paths=2000)
    # Sums of the squared years for which each shock acts: 10 x 1, 2 x 285 + 100, and 40 x 100 more.
    expected = 0.1 * np.sqrt(np.array([10, 670, 4670]) / 670)
    spreads = [spread_of(forecast, year)[0] for year in (2021, 2030, 2070)]
    assert spreads == pytest.approx(expected, rel=0.05)


def test_a_pace_that_has_changed_may_change_again_and_counts_once():
    """Under a steady acceleration, paces after and before any year differ by 0.001 x 30 years."""
    fit = kp.fit_mortality(data_of(-0.001 * ELAPSED**2), "lc")
    assert spread_of(fit.forecast(2030, paths=2000), 2030) == pytest.approx([0.3] * 4, rel=0.05)


def test_noise_widens_the_next_year_and_does_not_build_up():
    noise = 0.05 * np.random.default_rng(0).standard_normal((len(YEARS), 40))
    fit = kp.fit_mortality(data_of(-0.02 * ELAPSED + noise, ages=range(55, 95)), "lc")
    forecast = fit.forecast(2060, paths=300)
    # The noise of the last year and that of the next.
    assert spread_of(forecast, 2021).mean() == pytest.approx(0.05 * np.sqrt(2), rel=0.1)
    # A random walk of the same yearly changes would reach 0.45.
    assert spread_of(forecast, 2060).mean() < 0.2


def test_a_fitted_jump_off_allows_for_the_residual_that_it_leaves_out():
    bumps = 0.2 * np.array([1, -1, -1, 1])
    fit = kp.fit_mortality(data_of(-0.02 * ELAPSED + bumps), "cbd")
    fitted, observed = (fit.forecast(2021, paths=2000, jump_off=j) for j in ("fitted", "observed"))
    assert spread_of(fitted, 2021) == pytest.approx([0.2] * 4, rel=0.05)
    assert spread_of(observed, 2021).max() < 0.001


def test_nearby_ages_wander_together():
    """Ages 20 years apart share 21 of the 41 shocks that each has."""
    ages, later = np.arange(101), np.zeros((2000, 1, 101))
    Departures(ages, np.zeros(101), np.ones(101)).add_to(later, np.random.default_rng(0))
    assert np.corrcoef(later[:, 0].T)[25, [45, 75]] == pytest.approx([21 / 41, 0], abs=0.06)


@pytest.mark.parametrize("model", ["lc2", "li_lee", "m7"])
def test_the_variance_of_the_indices_is_that_of_their_paths(model, counts):
    factors = kp.fit_mortality(counts, model, sex="male", ages=(60, 74)).factors
    paths = factors.path(10, 4000, np.random.default_rng(0), unsure_drift=True)
    assert paths[:, -1].var(axis=0) == pytest.approx(factors.variance(10), rel=0.08)


@pytest.mark.parametrize("bootstrap", [False, True])
def test_paths_leave_the_past_and_the_central_forecast_alone(bootstrap):
    rows = count_rows(exposure=500).query("sex == 'male'")
    fit = kp.fit_mortality(kp.read_mortality(rows), "lc")
    assert (fit.observed.rates == 0).any()
    forecast, again = (fit.forecast(2030, paths=5, bootstrap=bootstrap) for _ in range(2))
    assert (forecast.rates == fit.forecast(2030).rates).all()
    assert (forecast.paths == again.paths).all()
    is_known = fit.observed.rates > 0
    np.testing.assert_allclose(forecast.paths[0, :30][is_known], fit.observed.rates[is_known])
    assert fit.forecast(2019, paths=2).paths.shape == (2, 30, 40)


def test_an_interval_scores_its_width_and_its_misses():
    """The 80% interval of 0 to 100 is 10 to 90, and a miss costs 10 times its size."""
    scores = interval_scores(np.arange(101.0)[:, None], np.array([50, 7, 95, np.nan]), 0.8)
    np.testing.assert_allclose(scores["coverage"], [1, 0, 0, np.nan])
    np.testing.assert_allclose(scores["interval_width"], [80, 80, 80, np.nan])
    np.testing.assert_allclose(scores["interval_score"], [80, 110, 130, np.nan])


def test_intervals_do_not_see_the_years_after_their_origin():
    rows = count_rows()
    plague = rows.assign(deaths=rows["deaths"] * np.where(rows["year"] > 2009, 2, 1))
    usual, struck = (
        kp.backtest_mortality(kp.read_mortality(deaths), "li_lee", origins=[2009], rank_by=None)
        for deaths in (rows, plague)
    )
    pd.testing.assert_frame_equal(usual.filter(like="width"), struck.filter(like="width"))
    assert usual["life_expectancy_coverage"].all() and not struck["life_expectancy_coverage"].any()


def test_ranking_by_the_interval_score_needs_paths(counts):
    with pytest.raises(kp.InputError, match="interval_score needs simulated paths"):
        kp.backtest_mortality(counts, paths=0, rank_by="interval_score")


@pytest.mark.parametrize(
    ("country", "model", "origins"),
    [
        ("korea", "li_lee", range(1988, 2014, 5)),
        ("england", "lc", range(1976, 2002, 5)),
    ],
)
def test_the_default_intervals_held_ten_years_ahead_and_score_better(
    country, model, origins, request
):
    """benchmarks/mortality_intervals.py does this for every model and country."""
    data = request.getfixturevalue(country)
    options = {"ages": (0, 99), "origins": origins, "paths": 100, "rank_by": None}
    default, narrow = (
        kp.backtest_mortality(data, model, **options, **chosen)
        .query("jump_off == 'observed' and year - origin == 10")
        .mean(numeric_only=True)
        for chosen in ({}, {"uncertainty": "indices"})
    )
    assert 0.8 <= default["coverage"] <= 0.99
    assert default["interval_score"] < narrow["interval_score"]


def test_the_built_in_paths_spread_as_a_forecast_of_the_tables_does(korea):
    fit = kp.fit_mortality(korea, sex="female", years=(1983, 2023), extend_to=112)
    built_in = kp.korean_death_rates("female", paths=100, seed=3)
    forecast = fit.forecast(2100, paths=100, seed=3)
    np.testing.assert_allclose(
        built_in.paths / built_in.rates, forecast.paths / forecast.rates, 1e-4
    )


def test_one_seed_gives_men_and_women_much_the_same_fortune():
    men, women = (
        kp.korean_death_rates(sex, paths=100).simulated(lambda t: t.expectancies(65, False))[:, -1]
        for sex in ("male", "female")
    )
    assert np.corrcoef(men, women)[0, 1] > 0.8
