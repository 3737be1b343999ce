from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from tests.support.deaths import count_rows, pensioner_rows
from tests.support.made_up import steady_career

CAREERS = pd.concat(steady_career(q, 2000, 1.0, quintile=q) for q in range(1, 6))


def annuities(scenario):
    """By quintile. Discounting at inflation makes benefits the first pension times years paid."""
    real = scenario.reform("real", discount_rate=0.02)
    members = kp.simulate(kp.read_careers(CAREERS), real).members
    # The first pension is set by the A value of age 64, and values are taken at 60.
    return (
        members["pv_benefits_krw"] / (12 * members["monthly_pension_krw"]) * 1.02**5 / 1.035**4
    ).to_numpy()


def test_a_cohort_forecast_pays_along_the_cohorts_own_life_table(base):
    alive = kp.korean_death_rates("male").life_table(birth_year=1985)["lx"]
    flat = base.reform("flat", life_table="forecast", income_gradient=False)
    np.testing.assert_allclose(
        flat.mortality.survival(np.array([1985]))[0, 0, 2], alive.loc[60:] / alive[60]
    )


def test_the_gradient_moves_years_to_the_rich_and_keeps_the_total(base):
    graded = base.reform("graded", life_table="forecast")
    with_it, without = annuities(graded), annuities(graded.reform("flat", income_gradient=False))
    assert (np.diff(with_it) > 0).all() and np.ptp(without) < 1e-9
    assert with_it.mean() == pytest.approx(without[0])
    assert (with_it > annuities(base) + 5).all()
    assert (annuities(graded.reform("select", pensioner_adjustment=True)) > with_it).all()


def test_a_users_gompertz_fit_is_used_from_a_file_or_from_python(base, command):
    rows = pd.concat(pensioner_rows(0, 2000, 0.01, 0.1).assign(sex=sex) for sex in "MF")
    rows.to_csv("records.csv", index=False)
    assert command("mortality", "records.csv", "--model", "gompertz", "--out", "fit")[0] == 0
    text = 'base = "choi2021"\n[mortality]\nlife_table = "gompertz.csv"\nincome_gradient = false'
    Path("fit/own.toml").write_text(text, encoding="utf-8")
    fit = kp.fit_gompertz(rows)
    level, slope = fit.curves.loc[0, ["level", "slope"]]
    by_hand = np.exp(-level / slope * np.expm1(slope * np.arange(5, 53))).sum()
    in_python = base.reform("own", life_table=fit, income_gradient=False)
    for scenario in (kp.load_scenario("fit/own.toml"), in_python):
        assert annuities(scenario) == pytest.approx(by_hand)


def test_a_users_forecast_is_used_from_a_file_or_from_python(base, command):
    count_rows().to_csv("deaths.csv", index=False)
    assert (
        command("mortality", "deaths.csv", "--model", "cbd", "--paths", 5, "--out", "fit")[0] == 0
    )
    assert list(pd.read_csv("fit/parameters.csv"))[:3] == ["parameter", "index", "value"]
    assert set(pd.read_csv("fit/life_expectancy.csv")["kind"]) == {"period", "cohort"}
    data = kp.read_mortality("deaths.csv")
    forecasts = [kp.fit_mortality(data, "cbd", sex=sex).forecast() for sex in ("male", "female")]
    from_file = base.reform("file", life_table="fit/forecast.csv")
    assert annuities(from_file) == pytest.approx(
        annuities(base.reform("own", life_table=forecasts))
    )
    assert "forecast.csv (1990-2100)" in from_file.describe()


def test_scenarios_with_different_last_ages_compare(base, small_sample):
    longer = base.reform("longer", life_table="forecast")
    changes = kp.compare(small_sample, base, longer).query("measure == 'irr'")
    for column, scenario in (("baseline", base), ("reform", longer)):
        np.testing.assert_allclose(
            changes[column], kp.simulate(small_sample, scenario).cells["irr"]
        )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"income_gradient": 0.5}, "expected true or false"),
        ({"pensioner_adjustment": True}, "applies only to a forecast"),
        ({"life_table": 3}, "expected 'study', 'forecast', a file"),
        ({"life_table": [kp.korean_death_rates("male")]}, "one table for men and one for women"),
    ],
)
def test_bad_choices_are_refused(changes, message, base):
    with pytest.raises(kp.InputError, match=message):
        base.reform("bad", **changes)
