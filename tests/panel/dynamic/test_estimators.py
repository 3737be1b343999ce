"""The model's parts against textbook calculations, and the file of the built-in pattern."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.sparse import csr_array

import kpension as kp
from kpension.panel.dynamic.income import Spread
from kpension.panel.dynamic.lives import PaidYears
from kpension.panel.dynamic.logit import fit_logit
from kpension.panel.dynamic.pattern import built_in_pattern, read_pattern, write_pattern
from kpension.panel.dynamic.record import FULL, PART, UNKNOWN, UNPAID, Direction, Record, cell_shape
from kpension.panel.dynamic.residuals import Bridge, Effects
from kpension.panel.dynamic.terms import Terms
from kpension.panel.dynamic.usual import Periods
from tests.support import worlds

SPREAD = Spread(effect_variance=0.2, residual_variance=0.1, persistence=0.8)


def covariance(ages):
    return 0.1 * 0.8 ** np.abs(np.subtract.outer(ages, ages))


def test_without_a_prior_the_logit_is_that_of_statsmodels():
    random = np.random.default_rng(0)
    design = sm.add_constant(random.standard_normal((60, 2)))
    trials = random.integers(5, 50, 60).astype(float)
    successes = random.binomial(trials.astype(int), 1 / (1 + np.exp(-design @ [0.5, 1, -1])))
    ours = fit_logit(csr_array(design), successes * 1.0, trials, np.zeros(3), np.zeros((3, 3)))
    outcomes = np.column_stack([successes, trials - successes])
    theirs = sm.GLM(outcomes, design, sm.families.Binomial()).fit()
    np.testing.assert_allclose(ours.estimate, theirs.params, rtol=1e-3)
    np.testing.assert_allclose(ours.std_error, theirs.bse, rtol=1e-3)


def test_the_table_that_draws_years_is_the_design_that_was_fitted():
    terms = Terms(Periods(2003, 2015))
    random = np.random.default_rng(0)
    coefficients = random.standard_normal((2, len(terms.names)))
    age, _, *others = (random.integers(0, size, 200) for size in cell_shape(terms.periods))
    from_table = terms.predictor(coefficients)[age, 1, *others]
    np.testing.assert_allclose(from_table, terms.design((age, *others)) @ coefficients[1])


def test_an_effect_is_that_of_a_conditional_normal():
    ages, deviations = np.array([20, 21, 25, 40]), np.array([0.3, 0.5, -0.1, 0.4])
    rows = pd.DataFrame({"year": 1970 + ages, "months_paid": 12, "monthly_income": 1e6})
    [people] = kp.read_register(rows.assign(person_id=1, birth_year=1970, sex="male")).parts
    effects = Effects.of(PaidYears.of(people), deviations, SPREAD)
    weights = np.linalg.solve(0.2 + covariance(ages), np.full(4, 0.2))
    assert effects.mean[0] == pytest.approx(weights @ deviations)
    assert effects.sd[0] ** 2 == pytest.approx(0.2 - 0.2 * weights.sum())


def test_a_record_is_the_same_year_by_year_and_at_every_age():
    months = np.array([[12], [-1], [0], [9]], np.int8)
    usual = np.array([[6], [6], [3], [4]], np.float32)
    records = [Record.empty(1)]
    for year in zip(months, usual, strict=True):
        records.append(records[-1].a_year_on(*year))
    at_once = Record.at_every_age(months, usual)
    np.testing.assert_array_equal(at_once.cells, [record.cells for record in records])
    assert at_once.last_state[:, 0].tolist() == [UNKNOWN, FULL, UNKNOWN, UNPAID, PART]
    # Months above the usual, over the years known plus eight.
    by_hand = np.array([0, 6 / 9, 6 / 9, 3 / 10, 8 / 11]) / 12
    assert at_once.excess[:, 0] == pytest.approx(by_hand)


def test_a_bridge_is_that_of_a_conditional_normal():
    bridge = Bridge.of(SPREAD, np.array([2, 2]), np.array([3, 0]))
    of_all = covariance(np.array([2, 0, 5]))
    weights = np.linalg.solve(of_all[1:, 1:], of_all[0, 1:])
    assert [bridge.on_last[0], bridge.on_next[0]] == pytest.approx(weights)
    assert bridge.sd[0] ** 2 == pytest.approx(0.1 - weights @ of_all[0, 1:])
    assert [bridge.on_last[1], bridge.on_next[1]] == pytest.approx([0.64, 0])


def test_a_pattern_is_estimated_from_any_careers(tmp_path):
    truth = worlds.world(people=3000, born=(1930, 2004))
    person, age = np.indices(truth.months.shape).reshape(2, -1)
    rows = pd.DataFrame({"person_id": person, "birth_year": truth.born[person], "age": age + 18})
    rows["sex"] = np.where(truth.female[person], "female", "male")
    rows["density"], rows["relative_income"] = truth.months.ravel() / 12, truth.income.ravel()
    write_pattern(kp.read_careers(rows), tmp_path / "pattern.json")
    pattern = read_pattern(tmp_path / "pattern.json")

    # In that world men earn e times as much at 45 as at 18, and 78% of them pay at 47.
    assert pattern.income.profile[0, 45 - 18] == pytest.approx(1, abs=0.08)
    assert pattern.income.spread.persistence == pytest.approx(worlds.PERSISTENCE, abs=0.03)
    for direction in Direction:
        chain = pattern.chains[direction]
        assert chain.usual.latest[0, 47 - 18] == pytest.approx(0.78, abs=0.06)
        assert chain.coefficients.shape == built_in_pattern().chains[direction].coefficients.shape
