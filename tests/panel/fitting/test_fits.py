import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import kpension as kp
from kpension.panel.careers import AgeProfiles, FittedCareers
from kpension.panel.people import People
from tests.support.made_up import register_rows, saved
from tests.support.one_person import ACTUAL_A


@pytest.fixture
def register_of(tmp_path):
    return lambda rows: kp.read_register(saved(rows, tmp_path / "register.csv"))


def terms(age, sex):
    age, code = np.asarray(age, float), np.where(np.asarray(sex) == "male", 1, 2)
    return np.column_stack([age, age**2, age**3, age * code, age**2 * code])


def by_dummies(rows, outcome):
    """Least squares with a dummy for each person: the slopes, and the effects."""
    regressors = terms(rows["year"] - rows["birth_year"], rows["sex"])
    scale = regressors.std(axis=0)
    design = np.hstack([regressors / scale, pd.get_dummies(rows["person_id"]).to_numpy(float)])
    solution = np.linalg.lstsq(design, outcome)[0]
    return solution[:5] / scale, solution[5:]


def test_careers_are_those_of_a_regression_on_person_dummies(register_of):
    rows = register_rows()
    paid, share = rows[rows["months_paid"] > 0], rows["months_paid"] / 12
    assert (paid.groupby("person_id").size() == 1).any()
    alpha, income = by_dummies(paid, np.log(paid["monthly_income"] / paid["year"].map(ACTUAL_A)))
    beta, density = by_dummies(rows, np.log((share + 0.000001) / (1.000001 - share)))

    fit = kp.fit_careers(register_of(rows))
    slopes = fit.coefficients.query("term != 'constant'")["estimate"]
    np.testing.assert_allclose(slopes, [*alpha, *beta], rtol=1e-7)
    np.testing.assert_allclose(fit.effects[["income", "density"]].T, [income, density], rtol=1e-7)

    careers = fit.careers.to_frame()
    assert len(careers) == 120 * 42
    regressors, person = terms(careers["age"], careers["sex"]), careers["person_id"] - 1
    in_scheme = careers["birth_year"] + careers["age"] >= 1988
    expected = in_scheme / (1 + np.exp(-density[person] - regressors @ beta))
    np.testing.assert_allclose(careers["density"], expected, rtol=1e-7)
    expected = np.exp(income[person] + regressors @ alpha)
    np.testing.assert_allclose(careers["relative_income"], expected, rtol=1e-7)


@pytest.mark.parametrize(
    "change",
    [
        lambda rows: rows,
        lambda rows: rows.assign(weight=0.5 + rows["person_id"] % 4),
        lambda rows: rows.assign(sex="male"),
    ],
    ids=["plain", "weighted", "all male"],
)
def test_both_engines_give_the_same_numbers(change, register_of):
    register = register_of(change(register_rows()))
    ours, theirs = kp.fit_careers(register), kp.fit_careers(register, engine="linearmodels")
    for table in ("coefficients", "statistics", "effects"):
        pd.testing.assert_frame_equal(
            getattr(ours, table), getattr(theirs, table), rtol=1e-8, atol=0
        )
    assert "PanelOLS Estimation Summary" in str(theirs.panel_ols["income"].summary)


def test_a_fit_that_is_all_but_exact_keeps_the_digits_of_its_errors(register_of):
    rows = register_rows().query("months_paid > 0")
    noise = np.random.default_rng(0).normal(0, 1e-7, len(rows))
    log_income = 0.02 * (rows["year"] - rows["birth_year"] - 40) + noise
    rows = rows.assign(monthly_income=np.exp(log_income) * rows["year"].map(ACTUAL_A))
    slopes, effects = by_dummies(rows, log_income)
    fitted = terms(rows["year"] - rows["birth_year"], rows["sex"]) @ slopes
    errors = log_income - fitted - effects[rows["person_id"] - 1]
    expected = np.sqrt((errors**2).sum() / (len(rows) - len(effects) - len(slopes)))
    assert kp.fit_careers(register_of(rows)).statistics["sigma_e"][0] == pytest.approx(
        expected, rel=1e-6, abs=0
    )


def test_a_runaway_curve_and_an_effect_that_offsets_it_give_a_career():
    person = People(pa.array([1]), np.array([1990]), np.array([False]), np.ones(1))
    curve = np.full((2, 42), 1000.0)
    effects = {"income_effect": np.array([-1000.0]), "density_effect": np.array([-1000.0])}
    career = FittedCareers.of(person, quintile=None, profiles=AgeProfiles(curve, curve), **effects)
    assert (career.contribution_years[0], career.mean_income[0]) == (42 / 2, 1)


@pytest.mark.parametrize("sex", ["male", "female"])
def test_one_sex_omits_the_sex_terms_with_a_notice(sex, register_of, base, caplog):
    fit = kp.fit_careers(register_of(register_rows().assign(sex=sex)))
    omitted = fit.coefficients[fit.coefficients["estimate"].isna()]
    assert omitted["term"].tolist() == ["age_sex", "age2_sex"] * 2
    assert "The income fit omitted age_sex, age2_sex" in caplog.text
    assert kp.simulate(fit.careers, base).cells["net_transfer_krw"].notna().all()


def test_a_register_of_few_ages_warns_that_the_rest_is_extrapolated(register_of):
    fit = kp.fit_careers(register_of(register_rows(people=600).query("birth_year == 1975")))
    assert any("ages 25 to 40 only" in notice for notice in fit.notices)


def test_an_unknown_engine_is_refused(register_of):
    with pytest.raises(kp.InputError, match="'linearmodels'"):
        kp.fit_careers(register_of(register_rows()), engine="linearmodel")


@pytest.mark.parametrize("born", range(1956, 1990, 3))
@pytest.mark.parametrize("years", [2, 3, 4])
def test_one_persons_ages_identify_one_term_fewer_than_there_are(born, years):
    rows = pd.DataFrame({"id": 1, "birth_year": born, "sex": 2, "year": range(2010, 2010 + years)})
    register = kp.read_register(rows.assign(months=12, income=2_000_000))
    density = (
        kp.fit_careers(register)
        .coefficients.query("equation == 'density'")
        .dropna(subset="estimate")
    )
    assert list(density["term"]) == [*["age", "age2", "age3"][: years - 1], "constant"]


def test_linearmodels_refuses_a_single_year():
    with pytest.raises(kp.InputError, match="no term that varies"):
        kp.fit_careers(
            kp.read_register(register_rows().query("year == 2007")), engine="linearmodels"
        )


def test_weights_that_add_up_to_one_get_a_notice():
    fit = kp.fit_careers(kp.read_register(register_rows().assign(weight=1 / 120)))
    assert "should not add up to 1" in " ".join(fit.notices)
