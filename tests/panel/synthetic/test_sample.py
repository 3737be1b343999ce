"""The targets are the study's input tables, as listed in data/inputs.toml."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import kpension as kp
from kpension.panel.synthetic import calibration
from kpension.panel.synthetic.inputs import inputs
from kpension.panel.synthetic.sample import calibrated_timing, synthetic_rows


def rows_of(people, seed):
    return pa.concat_tables(synthetic_rows(people, seed)).to_pandas()


def by_cohort(table):
    return pd.DataFrame(table, index=range(1, 6)).T.rename(index=int)


@pytest.fixture(scope="module")
def result(sample, base):
    return kp.simulate(sample, base)


def test_the_sample_has_the_studys_shape(sample, result):
    members = result.table("members")
    assert len(sample) == 144_340
    assert members.index.tolist() == list(range(1935, 2051))
    assert members.loc[:1989].to_numpy().sum() == pytest.approx(93_419, rel=0.01)
    assert (members.loc[1989:] == members.loc[1989]).all(axis=None)


@pytest.mark.parametrize("measure", ["relative_income", "contribution_years"])
def test_fitted_careers_have_the_published_means(measure, result):
    published = by_cohort(getattr(inputs(), measure))
    error = (result.table(measure).loc[published.index] / published - 1).abs()
    assert np.median(error) < 0.01
    assert error.loc[1950:].max(axis=None) < 0.05


def test_the_register_has_a_real_ones_form():
    rows = rows_of(5000, 1)
    months = rows["months_paid"]
    assert rows["year"].agg(["min", "max"]).tolist() == [1988, 2015]
    assert set(months) == set(range(13))
    assert months.isin([0, 12]).mean() > 0.9
    assert ((rows["monthly_income"] > 0) == (months > 0)).all()
    assert (rows.groupby("person_id")["months_paid"].sum() > 0).all()
    paid = (months > 0).astype(float)
    # A Gaussian AR(1) of 0.8, cut at its median, has a correlation of 2 asin(0.8) / pi.
    assert paid.corr(paid.groupby(rows["person_id"]).shift()) > 2 * np.arcsin(0.8) / np.pi


@pytest.mark.parametrize("people", [1, 2, 97, 8193])
def test_any_size_can_be_made(people):
    assert rows_of(people, 3)["person_id"].unique().tolist() == list(range(1, people + 1))


def test_the_seed_decides_the_register():
    assert rows_of(300, 1).equals(rows_of(300, 1))
    assert not rows_of(300, 1).equals(rows_of(300, 2))


def test_results_say_that_they_are_synthetic(result):
    assert set(result.cells["data_origin"]) == set(result.members["data_origin"]) == {"synthetic"}
    assert "synthetic" in repr(result)
    assert "synthetic" in result.table("irr").to_string()


def test_the_shipped_timing_is_where_calibration_stops():
    gap = calibration.slope_gap(calibrated_timing())
    assert calibration.profile_gap(gap) < calibration.TOLERANCE


def test_calibration_can_be_run_again():
    timing = calibration.calibrate(people=8000, tolerance=0.5)
    assert calibration.profile_gap(calibration.slope_gap(timing, people=20_000)) < 1


def test_the_inputs_are_the_published_tables(shared):
    careers = pd.read_csv(shared / "choi2021" / "career_cells.csv")
    members = pd.read_csv(shared / "choi2021" / "sample_cells.csv")
    for source, name in [
        (careers, "relative_income"),
        (careers, "contribution_years"),
        (members, "members"),
    ]:
        published = source.pivot(index="birth_year", columns="quintile", values=name)
        assert (by_cohort(getattr(inputs(), name)).loc[published.index] == published).all(axis=None)
