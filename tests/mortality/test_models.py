import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

import kpension as kp
from tests.support.deaths import AGES, INDEX, LEVEL, LOADING, count_rows, rate_rows

STMOMO = ["lc_poisson_0_100", "lc_poisson_55_89", "cbd_binomial_55_89", "m7_binomial_55_89"]
MODELS = ["lc", "lc2", "li_lee", "li_lee_common", "cbd", "cbd_cubic", "m7"]


def of(fit, parameter):
    return fit.parameters.query("parameter == @parameter").set_index("index")["value"]


def reference(shared, table, name):
    return pd.read_csv(shared / f"mortality/reference/ew_{table}.csv").query("model == @name")


def refit(england, name):
    model, _, first, last = name.split("_")
    return kp.fit_mortality(england, model, ages=(int(first), int(last)))


@pytest.mark.parametrize("name", STMOMO)
def test_parameters_and_statistics_are_stmomos(name, england, shared):
    fit, theirs = refit(england, name), reference(shared, "parameters", name)
    both = fit.parameters.merge(theirs, on=["parameter", "index"], how="outer")
    np.testing.assert_allclose(both["value_x"], both["value_y"], atol=1e-5, rtol=0)
    figures = reference(shared, "fit_statistics", name).iloc[0]
    names = ["deviance", "log_likelihood", "aic", "bic"]
    np.testing.assert_allclose(
        fit.statistics[["cells", "parameters", *names]],
        list(figures[["n_obs", "n_par", *names]]),
        1e-9,
    )


@pytest.mark.parametrize("name", STMOMO[:3])
def test_forecasts_are_stmomos(name, england, shared):
    ours = refit(england, name).forecast(2031, jump_off="fitted").to_frame()
    both = reference(shared, "forecasts", name).merge(ours, on=["year", "age"])
    np.testing.assert_allclose(both[both["measure"][0]], both["value"], 1e-6)


@pytest.mark.filterwarnings("ignore:The design matrix is rank-deficient")
@pytest.mark.parametrize(
    "file", ["france_rates_exposures_1970_2006", "usa_rates_exposures_1970_2020"]
)
def test_other_countries_agree_with_a_general_glm(file, shared):
    """Given either side of Lee-Carter, a GLM must find the other. M7 is a GLM outright."""
    path = shared / f"mortality/{file}.csv"
    data, rows = (
        kp.read_mortality(path),
        pd.read_csv(path).query("sex == 'female' and 60 <= age < 80"),
    )
    rows["deaths"] = rows["mx_per_person_year"] * (exposure := rows["exposure_person_years"])
    fit = kp.fit_mortality(data, "lc", sex="female", ages=(60, 79))
    rows = rows.assign(k=rows["year"].map(of(fit, "kt1")), b=rows["age"].map(of(fit, "bx1")))
    for formula in ("deaths ~ 0 + C(age) + C(age):k", "deaths ~ 0 + C(age) + C(year):b"):
        glm = smf.glm(formula, rows, family=sm.families.Poisson(), exposure=exposure).fit()
        assert glm.deviance == pytest.approx(fit.statistics["deviance"], 1e-8)

    born = rows["year"] - rows["age"]
    rows = rows.assign(born=born, z=rows["age"] - 69.5, at_risk=exposure + rows["deaths"] / 2)
    rows = rows[born.between(born.min() + 3, born.max() - 3)]
    formula = "I(deaths / at_risk) ~ 0 + C(year) + C(year):z + C(year):I(z**2 / 100) + C(born)"
    glm = smf.glm(formula, rows, family=sm.families.Binomial(), var_weights=rows["at_risk"])
    m7 = kp.fit_mortality(data, "m7", sex="female", ages=(60, 79))
    assert glm.fit(maxiter=8, wls_method="pinv").deviance == pytest.approx(
        m7.statistics["deviance"], 1e-6
    )


def test_least_squares_recovers_an_exact_lee_carter():
    fit = kp.fit_mortality(kp.read_mortality(rate_rows()), "lc")
    for name, truth in (("ax", LEVEL), ("bx1", LOADING), ("kt1", INDEX)):
        np.testing.assert_allclose(of(fit, name), truth, atol=1e-10)
    drift = (INDEX[-1] - INDEX[0]) / 29
    expected = np.exp(LEVEL + LOADING * (INDEX[-1] + 10 * drift))
    np.testing.assert_allclose(fit.forecast(2029).to_frame().query("year == 2029")["mx"], expected)


def test_the_cubic_is_a_regression_a_year_on_five_year_probabilities():
    rows = rate_rows().query("year == 2000")
    alive = (1 - rows["mx"] / (1 + rows["mx"] / 2)).to_numpy().reshape(-1, 5).prod(axis=1)
    by_hand = np.polyfit(AGES[::5] - 77.5, np.log((1 - alive) / alive), 3)[::-1]
    fit = kp.fit_mortality(kp.read_mortality(rate_rows()), "cbd_cubic", abridged=True)
    np.testing.assert_allclose([of(fit, f"kt{n}")[2000] for n in (1, 2, 3, 4)], by_hand, 1e-6)


def test_li_lee_shares_the_pooled_trend_and_stays_coherent(counts):
    pooled = count_rows().groupby(["year", "age"], as_index=False)[["deaths", "exposure"]].sum()
    common = kp.fit_mortality(kp.read_mortality(pooled), "lc")
    men, women = (kp.fit_mortality(counts, "li_lee", sex=sex) for sex in ("male", "female"))
    np.testing.assert_allclose(of(men, "kt1"), of(common, "kt1"), atol=1e-8)
    ratio = men.forecast(2200).rates / women.forecast(2200).rates
    np.testing.assert_allclose(ratio[-1], ratio[-50], 1e-6)


@pytest.mark.parametrize("method", ["likelihood", "least_squares"])
def test_the_common_factor_alone_leaves_each_sex_only_its_level(method, counts):
    men, women = (
        kp.fit_mortality(counts, "li_lee_common", sex=sex, method=method)
        for sex in ("male", "female")
    )
    whole = kp.fit_mortality(counts, "li_lee", sex="male", method=method)
    assert set(men.parameters["parameter"]) == {"ax", "bx1", "kt1"}
    np.testing.assert_allclose(of(men, "kt1"), of(whole, "kt1"))
    gap = np.log(men.forecast(2100).rates / women.forecast(2100).rates)
    np.testing.assert_allclose(gap[-1], gap[len(men.observed.years) - 1])

    # Each method's own condition for the best level: equal deaths, or equal mean logs.
    fitted, observed = men.forecast(2019, jump_off="fitted").rates, men.observed
    errors = {
        "likelihood": (fitted - observed.rates) * observed.exposure,
        "least_squares": np.log(fitted / observed.rates),
    }
    np.testing.assert_allclose(errors[method].sum(axis=0), 0, atol=1e-7)


def test_li_lee_pools_countries_where_there_are_several():
    rows = count_rows().rename(columns={"sex": "country"}).replace({"male": "A", "female": "B"})
    by_country = kp.fit_mortality(kp.read_mortality(rows), group="B")
    by_sex = kp.fit_mortality(kp.read_mortality(count_rows()), sex="female")
    pd.testing.assert_frame_equal(by_country.parameters, by_sex.parameters)


@pytest.mark.parametrize("abridged", [False, True])
@pytest.mark.parametrize("method", ["likelihood", "least_squares"])
@pytest.mark.parametrize("model", MODELS)
def test_every_model_comes_close_to_smooth_rates(model, method, abridged, counts):
    fit = kp.fit_mortality(
        counts, model, sex="male", ages=(60, 84), method=method, abridged=abridged
    )
    assert fit.statistics["log_rate_rmse"] < 0.07
    observed, fitted = (fit.forecast(2020, jump_off=j).rates for j in ("observed", "fitted"))
    np.testing.assert_allclose(observed[-2], fit.observed.rates[-1])
    assert not np.allclose(observed[-1], fitted[-1])


def test_the_second_stage_matches_each_years_total(counts):
    options = {"sex": "male", "method": "least_squares"}
    fit = kp.fit_mortality(counts, "lc", match="deaths", **options)
    deaths = count_rows().query("sex == 'male'").groupby("year")["deaths"].sum()
    np.testing.assert_allclose(
        50_000 * fit.forecast(2019, jump_off="fitted").rates.sum(axis=1), deaths
    )
    assert of(fit, "kt1").sum() == pytest.approx(0, abs=1e-9)

    def years_lived(rates):
        return (np.cumprod(1 - rates / (1 + rates / 2), axis=1) / (1 - rates / 2)).sum(axis=1)

    fit = kp.fit_mortality(counts, "lc", match="life_expectancy", **options)
    matched = fit.forecast(2019, jump_off="fitted").rates
    np.testing.assert_allclose(years_lived(matched), years_lived(fit.observed.rates))


def spoiled(**changes):
    rows = count_rows()
    for column, (query, value) in changes.items():
        rows[column] = rows[column].mask(rows.eval(query), value)
    return rows


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (count_rows().query("year != 2000"), {}, "gap in the years between 1999 and 2001"),
        (spoiled(deaths=("age == 70", 0)), {}, "no deaths at age 70"),
        (spoiled(deaths=("age == 70 and year > 1990", 0)), {}, "did not converge.*such as 70"),
        (
            spoiled(deaths=("age == 61 and year == 1995", 0)),
            {"method": "least_squares"},
            "age 61 in 1995 is zero",
        ),
        (rate_rows().drop(index=45), {}, "age 65 in 1991 is zero, missing"),
        (rate_rows(), {"method": "likelihood"}, "needs deaths and exposures"),
        (rate_rows(), {"model": "li_lee"}, "the model lc needs neither"),
        (rate_rows(), {"model": "li_lee_common"}, "the model lc needs neither"),
        (rate_rows(), {"ages": (55, 89)}, "ages run from 60 to 99"),
        (rate_rows(), {"model": "m7", "ages": (60, 62)}, "too few ages or years"),
        (rate_rows(), {"sex": "female"}, "choose one sex; it has male"),
    ],
)
def test_what_cannot_be_fitted_is_refused(rows, options, message):
    with pytest.raises(kp.InputError, match=message):
        kp.fit_mortality(kp.read_mortality(rows), **{"model": "lc", "sex": "male"} | options)


def test_likelihood_tells_of_a_missing_cell_and_goes_on():
    data = kp.read_mortality(spoiled(deaths=("age == 70 and year == 2019", np.nan)))
    fit = kp.fit_mortality(data, "lc", sex="male")
    assert "left out: 1, the first at age 70 in 2019" in fit.notices[0]
    assert np.isfinite(fit.forecast(2030).rates).all()
