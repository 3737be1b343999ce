import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

import kpension as kp
from tests.support.deaths import pensioner_rows, rate_rows
from tests.support.made_up import repeated_by_weight


def test_known_curves_are_recovered_from_censored_records_with_late_entry():
    truth = {("male", 1): (0.012, 0.09), ("male", 5): (0.005, 0.11), ("female", 1): (0.003, 0.12)}
    rows = pd.concat(
        pensioner_rows(seed, 60_000, *curve).assign(sex=sex, quintile=quintile)
        for seed, ((sex, quintile), curve) in enumerate(truth.items())
    )
    curves = kp.fit_gompertz(rows).curves
    for at, name in enumerate(("level", "slope")):
        errors = (curves[name] - [curve[at] for curve in truth.values()]) / curves[
            f"{name}_std_error"
        ]
        assert errors.abs().max() < 3 and (curves[f"{name}_std_error"] / curves[name]).max() < 0.04


def test_the_estimate_is_that_of_the_exact_likelihood():
    rows = pensioner_rows(1, 5000, 0.008, 0.1)
    entry, leaving = rows["entry_age"] - 60, rows["exit_age"] - 60

    def loss(x):
        hazard = np.exp(x[0]) / x[1] * (np.exp(x[1] * leaving) - np.exp(x[1] * entry))
        return hazard.sum() - (rows["died"] * (x[0] + x[1] * leaving)).sum()

    exact = minimize(loss, [-5, 0.09], method="Nelder-Mead", options={"xatol": 1e-8}).x
    curve = kp.fit_gompertz(rows).curves.iloc[0]
    assert [curve["level"], curve["slope"]] == pytest.approx([np.exp(exact[0]), exact[1]], 2e-3)


def test_standard_errors_match_the_spread_over_samples():
    curves = pd.concat(
        kp.fit_gompertz(pensioner_rows(s, 3000, 0.008, 0.1)).curves for s in range(60)
    )
    for name in ("level", "slope", "life_expectancy"):
        assert curves[name].std() == pytest.approx(curves[f"{name}_std_error"].mean(), 0.25)


def test_weights_count_as_people():
    rows = pensioner_rows(2, 600, 0.02, 0.1).assign(person_id=0, weight=[1, 3] * 300)
    pd.testing.assert_frame_equal(
        kp.fit_gompertz(rows).curves, kp.fit_gompertz(repeated_by_weight(rows)).curves
    )


def test_deaths_and_exposures_give_the_hazard_at_exact_ages():
    rows = rate_rows().drop(columns="mx").assign(exposure=1e6, quintile=2)
    rows["deaths"] = 1e6 * 0.007 * np.exp(0.1 * (rows["age"] + 0.5 - 60))
    curve = kp.fit_gompertz(rows).curves.iloc[0]
    assert list(curve[["sex", "group", "level", "slope"]]) == [
        "male",
        "2",
        pytest.approx(0.007),
        pytest.approx(0.1),
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"exit_age": 50}, "row 1: exit_age '50' is before entry"),
        ({"died": 2}, "row 1: died '2' is not 1"),
        ({"died": 0}, "needs deaths at two ages"),
        ({"sex": 0}, "row 1: sex '0' is not male or female"),
    ],
)
def test_impossible_records_are_refused(change, message):
    with pytest.raises(kp.InputError, match=message):
        kp.fit_gompertz(pensioner_rows(0, 50, 0.02, 0.1).assign(**change))


def test_exit_ages_in_completed_years_lose_nothing():
    rows = pensioner_rows(3, 100_000, 0.008, 0.1, whole_entry=True)
    exact, floored = (kp.fit_gompertz(r).curves.iloc[0] for r in (rows, np.floor(rows)))
    assert floored["life_expectancy"] == pytest.approx(exact["life_expectancy"], abs=0.1)
