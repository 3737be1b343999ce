"""Registers that show little, and what the draws may and may not depend on."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import kpension as kp
from kpension.panel.dynamic.chance import Chance, Purpose
from kpension.panel.streaming import partitions
from kpension.panel.streaming.partitions import Partitions
from tests.support.worlds import AGES, dynamic, paths, world

SMALL = world(people=1500)


def always_paying(truth):
    return replace(truth, months=12 * (truth.years >= 1988))


def test_young_men_who_always_work_get_believable_later_lives():
    truth = always_paying(world(people=500, born=(1988, 1992)))
    fit = dynamic(truth.rows(2010, 2017).assign(sex="male"))
    drawn = paths(fit.careers)
    assert any("shows no men at ages 30 to 59" in notice for notice in fit.notices)
    assert set(fit.coefficients["sex"]) == {"male"}

    # Men of these ages pay for between a half and nine tenths of their time, and differ widely.
    later_years = drawn.density[:, AGES >= 30].sum(axis=1)
    assert 15 < later_years.mean() < 27
    assert later_years.std() > 3
    income = np.average(drawn.income, axis=0, weights=drawn.density)
    growth = income[AGES >= 30] / income[AGES == 29]
    assert growth.min() > 0.7 and 1.05 < growth.max() < 2


@pytest.mark.parametrize("lists_unpaid_years", [True, False])
def test_a_register_cut_at_29_is_a_survey_of_those_ages(lists_unpaid_years):
    rows = world(people=1500, born=(1980, 1987)).rows(2004, 2015).query("year - birth_year <= 29")
    survey = kp.read_register(rows, missing_years="unknown")
    register = kp.read_register(rows if lists_unpaid_years else rows.query("months_paid > 0"))

    fit = kp.fit_careers(register, model="dynamic")
    assert any("at ages 30 to 59" in notice for notice in fit.notices)
    assert fit.careers.to_frame().equals(kp.fit_careers(survey, model="dynamic").careers.to_frame())
    scores, expected = (
        kp.backtest_careers(given, 2010).query("model == 'dynamic'") for given in (register, survey)
    )
    pd.testing.assert_frame_equal(scores, expected)


def test_years_before_a_late_window_follow_each_persons_record():
    fit = dynamic(SMALL.rows(2008, 2015))
    drawn = paths(fit.careers)
    years = SMALL.years[drawn.ids]
    assert any("starts in 2008. Earlier years, back to 1988" in notice for notice in fit.notices)
    assert not drawn.density[years < 1988].any()

    is_middle_aged = (years[:, 0] < 1995) & (years[:, -1] > 2015)
    earlier = (drawn.density * (years < 2008)).sum(axis=1)[is_middle_aged]
    seen = (drawn.density * ((years >= 2008) & (years <= 2015))).sum(axis=1)[is_middle_aged]
    assert earlier[seen > 7].mean() > earlier[seen < 3].mean() + 3


def test_where_everyone_always_pays_they_go_on_paying():
    truth = always_paying(SMALL)
    drawn = paths(dynamic(truth.rows()).careers)
    assert drawn.density[truth.years > 2015].mean() > 0.995


def test_incomes_that_never_vary_stay_as_they_are():
    truth = replace(SMALL, income=np.ones(SMALL.income.shape))
    drawn = paths(dynamic(truth.rows()).careers)
    assert np.log(drawn.income[drawn.density > 0]).std() < 0.03


def test_a_register_wholly_at_the_ceiling_gives_finite_incomes():
    truth = replace(SMALL, income=np.full(SMALL.income.shape, 99.0))
    drawn = paths(dynamic(truth.rows(capped=True)).careers)
    assert 1.5 < drawn.income[drawn.density > 0].mean() < 10


@pytest.mark.parametrize(("people", "first"), [(1, 1988), (40, 1988), (1500, 2015)])
def test_a_register_that_is_too_small_says_so(people, first):
    rows = SMALL.rows(first, capped=True)
    payers = rows.query("months_paid > 0")["person_id"].unique()[:people]
    fit = dynamic(rows[rows["person_id"].isin(payers)])
    assert any("too small to fit the dynamic model" in notice for notice in fit.notices)
    assert np.isfinite(fit.coefficients["estimate"]).all()
    assert paths(fit.careers).income.max() < 50


def test_weights_count_and_their_scale_does_not():
    steady = always_paying(SMALL).rows().assign(weight=1e-4)
    steady["person_id"] += 10_000
    rows = pd.concat([SMALL.rows().assign(weight=1.0), steady])
    weighted, scaled = dynamic(rows), dynamic(rows.assign(weight=rows["weight"] * 1024))
    np.testing.assert_allclose(weighted.coefficients["estimate"], scaled.coefficients["estimate"])

    def later_share(fit):
        drawn = paths(fit.careers)
        ours = drawn.ids < 10_000
        return drawn.density[ours][SMALL.years[drawn.ids[ours]] > 2015].mean()

    alone, equal = dynamic(SMALL.rows()), dynamic(rows.drop(columns="weight"))
    assert later_share(weighted) == pytest.approx(later_share(alone), abs=0.01)
    assert abs(later_share(equal) - later_share(alone)) > 0.02


def test_no_digit_depends_on_workers_rows_or_disk(monkeypatch):
    rows = world().rows(2000, capped=True)
    with kp.computing(workers=1):
        first = dynamic(rows)
    register = kp.read_register(rows.sample(frac=1, random_state=0))
    monkeypatch.setattr(partitions, "PEOPLE_IN_MEMORY", 0)
    with kp.computing(workers=3):
        second = kp.fit_careers(register, model="dynamic")
    assert first.careers.to_frame().equals(second.careers.to_frame())
    assert first.coefficients.equals(second.coefficients)


def test_a_persons_draws_do_not_depend_on_who_shares_their_part():
    register = kp.read_register(SMALL.rows(2000, capped=True))
    [everyone] = register.parts
    shuffled = everyone.take(np.random.default_rng(0).permutation(len(everyone)))
    whole, split = (
        kp.fit_careers(given, model="dynamic").careers.to_frame().set_index(["person_id", "age"])
        for given in (register, replace(register, parts=Partitions(shuffled.batches(333))))
    )
    pd.testing.assert_frame_equal(whole, split.sort_index(), rtol=1e-9)


def test_the_seed_moves_the_draws_and_no_estimate():
    first, second = (dynamic(SMALL.rows(capped=True), seed) for seed in (0, 10**100))
    assert first.coefficients.equals(second.coefficients)
    assert (paths(first.careers).density != paths(second.careers).density).any()


def test_an_id_has_its_own_numbers_as_text_or_as_a_number():
    as_numbers = Chance.of(pa.array([17, 4]), 1).uniform(Purpose.PAYING)
    as_text = Chance.of(pa.array(["kim", "017", "17"]), 1).uniform(Purpose.PAYING)
    np.testing.assert_array_equal(as_numbers[:, 0], as_text[:, 2])
    assert len({tuple(column) for column in as_text.T}) == 3


def test_numbers_are_unrelated_across_ids_ages_purposes_and_seeds():
    ids = pa.array(np.arange(20_001))
    shocks = Chance.of(ids, 0).normal(Purpose.SHOCK, 6)
    others = Chance.of(ids, 0).normal(Purpose.EFFECT, 1), Chance.of(ids, 1).normal(Purpose.SHOCK, 1)
    series = np.vstack([np.vstack([shocks, *others])[:, 1:], shocks[:1, :-1]])
    # Four standard errors of a variance.
    np.testing.assert_allclose(np.cov(series), np.eye(9), atol=4 * (2 / 20_000) ** 0.5)


def test_linearmodels_is_refused_for_the_dynamic_model():
    with pytest.raises(kp.InputError, match="engine: linearmodels fits only the fixed-effects"):
        kp.fit_careers(kp.read_register(SMALL.rows()), model="dynamic", engine="linearmodels")
