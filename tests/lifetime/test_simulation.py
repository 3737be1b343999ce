import copy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kpension as kp
from kpension.lifetime.measures import KINDS, LATER_PENSIONS, MEASURES
from tests.support.made_up import (
    career_rows,
    register_rows,
    repeated_by_weight,
    saved,
    steady_career,
)

seeds = st.integers(0, 10**6)


@pytest.fixture
def careers_of(tmp_path):
    return lambda rows: kp.read_careers(saved(rows, tmp_path / "careers.parquet"))


@pytest.fixture
def fit_of(tmp_path):
    return lambda rows: kp.fit_careers(kp.read_register(saved(rows, tmp_path / "rows.parquet")))


def with_weights(rows, seed):
    weights = np.random.default_rng(seed).integers(1, 4, rows["person_id"].max() + 1)
    return rows.assign(weight=weights[rows["person_id"]])


def test_columns_are_those_of_the_manual(small_sample, base):
    result = kp.simulate(small_sample, base)
    assert list(result.cells) == [
        *("scenario", "birth_year", "quintile", "members"),
        *(*MEASURES, *KINDS, *LATER_PENSIONS, "irr_undefined", "discounting", "data_origin"),
    ]
    assert list(result.members) == [
        *("scenario", "person_id", "birth_year", "sex", "quintile"),
        *(*MEASURES, *KINDS, *LATER_PENSIONS, "weight", "discounting", "data_origin"),
    ]
    assert list(result.table("irr").columns) == [1, 2, 3, 4, 5]


def test_a_cell_is_the_weighted_mean_of_its_members(careers_of, base):
    rows = career_rows().assign(weight=lambda r: 0.3 + r["person_id"] % 7)
    result = kp.simulate(careers_of(rows), base)
    cells = result.cells.set_index(["birth_year", "quintile"])
    for cell, members in result.members.groupby(["birth_year", "quintile"]):
        means = np.average(members[list(MEASURES)], axis=0, weights=members["weight"])
        assert cells.loc[cell, list(MEASURES)].tolist() == pytest.approx(means, rel=1e-12)
        assert cells.loc[cell, "members"] == pytest.approx(members["weight"].sum())


@given(seed=seeds)
def test_integer_weights_equal_repeated_rows(seed, fit_of, base):
    rows = with_weights(register_rows(seed), seed)
    weighted, repeated = fit_of(rows), fit_of(repeated_by_weight(rows))
    pd.testing.assert_frame_equal(weighted.coefficients, repeated.coefficients, rtol=1e-7)
    pd.testing.assert_frame_equal(weighted.statistics, repeated.statistics, rtol=1e-7)
    pd.testing.assert_frame_equal(
        kp.simulate(weighted.careers, base).cells,
        kp.simulate(repeated.careers, base).cells,
        rtol=1e-7,
    )


@given(seed=seeds)
def test_row_order_does_not_matter(seed, fit_of, careers_of, base):
    for rows, read in (
        (register_rows(seed), lambda rows: fit_of(rows).careers),
        (career_rows(seed), careers_of),
    ):
        shuffled = rows.sample(frac=1, random_state=seed)
        first, second = kp.simulate(read(rows), base), kp.simulate(read(shuffled), base)
        pd.testing.assert_frame_equal(first.members, second.members, check_exact=True)
        pd.testing.assert_frame_equal(first.cells, second.cells, check_exact=True)


@given(
    year=st.integers(2000, 2045),
    change=st.sampled_from(
        [("contribution_rate", 0.15), ("target_replacement", 0.3), ("earnings_weight", 2.0)]
    ),
)
def test_a_reform_changes_nothing_before_its_first_year(year, change, careers_of, base):
    cohorts = range(year - 62, year - 56)
    careers = careers_of(pd.concat(steady_career(born, born, 1.5) for born in cohorts))
    untouched = copy.deepcopy(base)
    reform = base.reform("choi2021", **{change[0]: {year: change[1]}})
    before, after = kp.simulate(careers, base).members, kp.simulate(careers, reform).members
    retired = before["birth_year"] + 59 < year
    assert base == untouched
    pd.testing.assert_frame_equal(before[retired], after[retired], check_exact=True)
    assert (before["net_transfer_krw"] != after["net_transfer_krw"])[~retired].all()


@pytest.mark.parametrize(
    "parameter", ["contribution_rate", "target_replacement", "earnings_weight", "pension_age"]
)
def test_every_step_of_every_law_parameter_changes_a_result(parameter, careers_of, base):
    people = [(born, ages) for born in range(1945, 1975) for ages in (range(20, 60), range(50, 60))]
    people.append((1945, range(55, 60)))
    careers = careers_of(
        pd.concat(steady_career(n, born, 1.5, ages) for n, (born, ages) in enumerate(people))
    )
    before = kp.simulate(careers, base).cells
    steps = dict(base.setting(parameter).steps)
    for year, value in steps.items():
        changed = steps | {year: value + (1 if value > 1 else 0.01)}
        scenario = base.reform("one step", **{parameter: changed})
        assert not kp.simulate(careers, scenario).cells.equals(before), year


def test_ten_years_are_needed_or_five_before_1950(careers_of, base):
    people = [(1949, 4), (1949, 5), (1950, 9), (1950, 10)]
    careers = careers_of(
        pd.concat(
            steady_career(n, born, 1.0, range(60 - years, 60))
            for n, (born, years) in enumerate(people)
        )
    )
    result = kp.simulate(careers, base)
    assert result.members["person_id"].tolist() == [1, 3]
    assert result.set_aside.values.tolist() == [
        ["people", "under 10 contribution years", 1],
        ["people", "under 5 contribution years", 1],
    ]
    assert kp.simulate(careers, base, min_years=9).members["person_id"].tolist() == [2, 3]


def test_given_quintiles_are_kept(careers_of, base):
    rows = pd.concat(
        [steady_career(1, 1970, 3.0, quintile=1), steady_career(2, 1970, 0.5, quintile=4)]
    )
    assert kp.simulate(careers_of(rows), base).members["quintile"].tolist() == [1, 4]


def test_a_users_cohorts_are_copied_forward_only_on_request(careers_of, base):
    careers = careers_of(pd.concat(steady_career(born, born, 1.0) for born in (1970, 1980, 1985)))
    assert kp.simulate(careers, base).members["birth_year"].tolist() == [1970, 1980, 1985]
    members = kp.simulate(careers, base, extend_from=1980).members
    assert members["birth_year"].tolist() == [1970, *range(1980, 2051)]
    assert set(members["person_id"][1:]) == {1980}
    with pytest.raises(kp.InputError, match="cannot extend from 1975; nobody born then"):
        kp.simulate(careers, base, extend_from=1975)


def test_an_undefined_irr_is_missing_and_counted(careers_of, base):
    rows = pd.concat(
        [
            steady_career(1, 1990, 1.0, range(30, 60), quintile=3, weight=2),
            steady_career(2, 1990, 1.0, range(20, 60), quintile=3, weight=1),
        ]
    )
    result = kp.simulate(careers_of(rows), base.reform("free", contribution_rate={2020: 0}))
    assert result.members["irr"].isna().tolist() == [True, False]
    assert result.cells["irr_undefined"].tolist() == [2]
    assert result.cells["irr"][0] == result.members["irr"][1]
    assert any("irr is undefined for 2 members" in notice for notice in result.notices)


def test_an_unknown_measure_names_the_nearest(small_sample, base):
    with pytest.raises(kp.InputError, match="'net_transfer_krw'"):
        kp.simulate(small_sample, base).table("net_transfer")
