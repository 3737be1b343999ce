"""The dynamic model against the truth of made-up worlds."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.law.national.a_value import ACTUAL_A_VALUES
from tests.support import worlds
from tests.support.worlds import AGES, ceiling, dynamic, errors, paths, world

pytestmark = pytest.mark.xdist_group("worlds")
# The project's targets: years, years and a share.
TARGETS = {"mean": 0.6, "sd": 0.6, "ten_years": 0.03}


@pytest.fixture(scope="module")
def fit():
    return dynamic(world().rows())


def missed(truth, careers):
    return {name: e for name, e in errors(truth, paths(careers)).items() if e > TARGETS[name]}


@pytest.mark.parametrize(
    ("kind", "last"), [("threshold", 2015), ("spells", 2015), ("spells", 2025)]
)
def test_whole_careers_meet_the_targets(kind, last):
    assert not missed(world(kind), dynamic(world(kind).rows(last=last)).careers)


def test_the_fixed_effects_model_misses_them_all():
    careers = kp.fit_careers(kp.read_register(world().rows())).careers
    assert set(missed(world(), careers)) == set(TARGETS)


def test_observed_years_are_kept_and_none_is_paid_before_1988(fit):
    truth, drawn = world(), paths(fit.careers)
    seen = truth.years[drawn.ids] <= 2015
    paid = seen & (truth.months[drawn.ids] > 0)
    np.testing.assert_array_equal(drawn.density[seen], truth.months[drawn.ids][seen] / 12)
    np.testing.assert_allclose(drawn.income[paid], truth.income[drawn.ids][paid], rtol=1e-14)
    assert fit.notices == ()


def test_drawn_years_are_paid_in_part_and_broken_off_as_often_as_true_ones(fit):
    truth, drawn = world(), paths(fit.careers)
    later = truth.years[drawn.ids] > 2015

    def shares(density):
        changes = (density[:, 1:] > 0) != (density[:, :-1] > 0)
        return ((density > 0) & (density < 1))[later].mean(), changes[later[:, 1:]].mean()

    assert shares(drawn.density) == pytest.approx(shares(truth.months[drawn.ids] / 12), rel=0.1)


def test_the_income_model_finds_the_worlds_parameters(fit):
    income = fit.statistics.set_index("equation").loc["income"]
    true = worlds.EFFECT_SD, worlds.RESIDUAL_SD, worlds.PERSISTENCE
    assert list(income[["sigma_u", "sigma_e", "persistence"]]) == pytest.approx(true, abs=0.03)
    growth = fit.coefficients.query("equation == 'income'").set_index(["sex", "term"])["estimate"]
    assert growth["male", "growth_35_40"] == pytest.approx(0.3 / 15, abs=0.005)
    assert growth["female", "growth_26_30"] == pytest.approx(0.5 / 12, abs=0.005)


def test_drawn_incomes_carry_on_from_the_last_one_seen(fit):
    truth, drawn = world(), paths(fit.careers)
    years = truth.years[drawn.ids]
    of_age = (years[:, 0] <= 2015) & (years[:, -1] >= 2025)

    def summary(income, paid, later):
        first, second = (
            np.where(paid, income, np.nan)[of_age[:, None] & (years == year)]
            for year in (2015, later)
        )
        logs = np.log(pd.DataFrame({"first": first, "second": second}).dropna())
        return logs["second"].mean(), logs["second"].std(), logs.corr().iloc[0, 1]

    for later in (2016, 2025):
        true = summary(truth.income[drawn.ids], truth.months[drawn.ids] > 0, later)
        assert summary(drawn.income, drawn.density > 0, later) == pytest.approx(true, abs=0.035)


def test_effects_follow_each_persons_own_record(fit):
    truth, effects = world(), fit.effects.set_index("person_id")
    men = effects[(truth.born[effects.index] == 1965) & ~truth.female[effects.index]]
    months = truth.months[men.index][:, AGES <= 50].sum(axis=1)
    # One cohort and sex has one usual share and 28 years, to which the shrinking adds 8.
    assert np.ptp(men["density"] - months / 12 / 36) < 1e-6
    assert np.corrcoef(men["income"], np.log(truth.income[men.index]).mean(axis=1))[0, 1] > 0.85


def test_capped_incomes_get_their_true_size_back():
    truth = world()
    fit = dynamic(truth.rows(capped=True))
    drawn = paths(fit.careers)
    years = truth.years[drawn.ids].clip(1988, 2015)
    limit = ceiling(years) / ACTUAL_A_VALUES.at(years)
    paid = (truth.years[drawn.ids] <= 2015) & (truth.months[drawn.ids] > 0)
    true, ours = (truth.income[drawn.ids] / limit)[paid], (drawn.income / limit)[paid]

    np.testing.assert_allclose(np.minimum(ours, 1), np.minimum(true, 1), rtol=1e-12)
    assert (ours[true > 1] - 1).mean() == pytest.approx((true[true > 1] - 1).mean(), rel=0.2)
    assert fit.statistics["sigma_u"][0] == pytest.approx(worlds.EFFECT_SD, abs=0.03)
    assert f"{np.count_nonzero(true > 1):,} paid years have an income at the" in fit.notices[0]


def test_todays_law_values_a_capped_record_as_it_was_observed():
    rows = world(people=1500, born=(1950, 1956)).rows(capped=True)
    observed = rows.assign(
        age=rows["year"] - rows["birth_year"],
        density=rows["months_paid"] / 12,
        relative_income=rows["monthly_income"] / ACTUAL_A_VALUES.at(rows["year"]),
    ).drop(columns=["year", "months_paid", "monthly_income"])

    def contributions(careers, scenario):
        members = kp.simulate(careers, scenario).members
        return members.set_index("person_id")["pv_contributions_krw"].sort_index()

    drawn, given = dynamic(rows).careers, kp.read_careers(observed)
    np.testing.assert_allclose(contributions(drawn, "law2026"), contributions(given, "law2026"))
    assert contributions(drawn, "choi2021").sum() > 1.02 * contributions(given, "choi2021").sum()


def test_a_surveys_gaps_are_drawn_from_the_years_on_both_sides():
    truth = world()
    seen = np.random.default_rng(0).random(truth.months.shape) < 0.85
    fit = dynamic(truth.rows(seen=seen), missing_years="unknown")
    drawn = paths(fit.careers)
    known = (seen & (truth.years >= 1988) & (truth.years <= 2015))[drawn.ids]
    paid = truth.months[drawn.ids] > 0
    gap = known[:, :-2] & ~known[:, 1:-1] & known[:, 2:]
    for before in (False, True):
        for after in (False, True):
            alike = gap & (paid[:, :-2] == before) & (paid[:, 2:] == after)
            true_share = paid[:, 1:-1][alike].mean()
            assert (drawn.density[:, 1:-1] > 0)[alike].mean() == pytest.approx(true_share, abs=0.07)
    assert not missed(truth, fit.careers)
    assert "any_month_backward" in set(fit.coefficients["equation"])


def test_a_survey_of_every_second_year_is_fitted_again_with_its_gaps_drawn():
    truth = world("spells")
    fit = dynamic(truth.rows(seen=truth.years % 2 == 1), missing_years="unknown")
    assert "100% of the years seen follow a year that is unknown" in fit.notices[-1]
    assert errors(truth, paths(fit.careers))["mean"] < 1
