import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.mortality import korea as built_in
from tests.support.deaths import INDEX, LEVEL, LOADING, rate_rows


def test_paths_spread_as_a_random_walk_and_repeat_with_their_seed():
    fit = kp.fit_mortality(kp.read_mortality(rate_rows()), "lc")
    first, again, other = (
        fit.forecast(2044, paths=4000, seed=seed, uncertainty="indices") for seed in (1, 1, 2)
    )
    cell = first.to_frame().query("year == 2044 and age == 60").iloc[0]
    half_width = 1.96 * LOADING[0] * np.diff(INDEX).std() * np.sqrt(25)
    assert np.log(cell["mx_high"] / cell["mx_low"]) / 2 == pytest.approx(half_width, 0.04)
    assert (first.paths == again.paths).all() and (first.paths != other.paths).any()


def test_the_bootstrap_has_poisson_errors_and_covers_the_truth(counts):
    fit = kp.fit_mortality(counts, "lc", sex="male")
    level = fit.bootstrap(300, seed=1).query("parameter == 'ax'")
    deaths = (fit.observed.rates * fit.observed.exposure).sum(axis=0)
    assert np.median(level["std_error"] * np.sqrt(deaths)) == pytest.approx(1, abs=0.1)
    assert ((level["low"] < LEVEL) & (level["high"] > LEVEL)).mean() >= 0.85


@pytest.mark.parametrize(("model", "method"), [("lc", "likelihood"), ("cbd", "least_squares")])
def test_refits_and_an_unsure_drift_widen_the_fan(model, method, counts):
    fit = kp.fit_mortality(counts, model, sex="male", method=method)
    plain, refitted = (
        fit.forecast(2100, paths=100, bootstrap=b, uncertainty="indices")
        .life_expectancy(65)
        .iloc[-1]
        for b in (False, True)
    )
    assert refitted["high"] - refitted["low"] > 1.4 * (plain["high"] - plain["low"])


def test_a_back_test_scores_what_a_forecast_missed():
    """The last year's rates are 10% above a straight trend."""
    rows = rate_rows().assign(
        mx=lambda r: 0.01 * 1.1 ** (r["age"] / 2 - 30) * 0.98 ** (r["year"] - 1990)
    )
    rows["mx"] *= np.where(rows["year"] == 2019, 1.1, 1)
    scores = kp.backtest_mortality(kp.read_mortality(rows), ["lc"], origins=[2017], rank_by=None)
    assert list(scores["log_rate_rmse"]) == pytest.approx([0, np.log(1.1)] * 2, abs=1e-9)
    assert (scores["life_expectancy_error"].iloc[-1] > 0, scores["coverage"].iloc[-1]) == (True, 0)


def test_the_default_wins_the_rolling_back_test_on_koreas_tables(korea):
    ranks = kp.backtest_mortality(
        korea,
        ["lc", "lc2", "li_lee", "cbd", "cbd_cubic"],
        ages=(0, 99),
        years=(1983, 2023),
        paths=0,
    )
    both_sexes = ranks.groupby(["model", "jump_off"])["log_rate_rmse"].mean()
    assert both_sexes.idxmin() == (built_in.DEFAULT_MODEL, "observed")


def test_the_built_in_forecast_is_what_the_tables_give(korea):
    stored = pd.read_csv(built_in.PARAMETERS, comment="#", index_col=[0, 1])
    pd.testing.assert_frame_equal(built_in.estimated(korea), stored, rtol=1e-5, atol=1e-9)


def test_the_built_in_forecast_lies_near_the_official_and_un_projections(shared):
    ours = pd.concat(kp.korean_death_rates(sex).life_expectancy(0) for sex in ("male", "female"))
    un = ours.merge(pd.read_csv(shared / "mortality/korea_un_e0_1950_2100.csv")).query(
        "year > 2025"
    )
    assert un["life_expectancy"].between(un["lower_80_years"], un["upper_80_years"]).all()
    # The fifth valuation's, for both sexes.
    official = {2030: 85.7, 2040: 87.4, 2050: 88.9, 2060: 90.1, 2070: 91.2}
    means = ours.groupby("year")["life_expectancy"].mean()[list(official)]
    assert list(means) == pytest.approx(list(official.values()), abs=1)
