"""The dynamic model in commands, reports and the bootstrap."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.panel.fitting.profiles import age_profiles
from tests.support.worlds import dynamic, world

ROWS = world(people=800, born=(1968, 1972)).rows()
DEFINITION = """
scenarios = ["choi2021"]
seed = 7
language = "ko"

[data]
register = "register.parquet"
model = "dynamic"

[bootstrap]
draws = 2
"""


@pytest.fixture
def careers(command):
    ROWS.to_parquet("register.parquet")
    return dynamic(ROWS, seed=7).careers


def model_and_seed(folder):
    reading = json.loads(Path(folder, "manifest.json").read_text("utf-8"))["data"]["reading"]
    return reading["model"], reading["seed"]


def test_fit_writes_the_drawn_careers_and_the_back_test(command, careers):
    options = "--model", "dynamic", "--seed", 7, "--backtest", 2008, "--out", "fit"
    status, output, _ = command("fit", "register.parquet", *options)
    assert (status, model_and_seed("fit")) == (0, ("dynamic", 7))
    assert "growth_30_35" in output and "Errors on the years after 2008" in output
    scores = kp.backtest_careers(kp.read_register(ROWS), 2008, seed=7)
    np.testing.assert_allclose(pd.read_csv("fit/backtest.csv")["mean_error"], scores["mean_error"])

    stored = kp.read_careers("fit/careers.parquet")
    pd.testing.assert_frame_equal(*(kp.simulate(c, "law2026").cells for c in (stored, careers)))


def test_run_values_them_and_says_how_they_were_made(command, careers):
    options = "--register", "register.parquet", "--model", "dynamic", "--seed", 7, "--out", "run"
    assert command("run", "choi2021", *options)[0] == 0
    cells = kp.simulate(careers, "choi2021").cells
    np.testing.assert_allclose(pd.read_csv("run/cells.csv")["irr"], cells["irr"])
    page = Path("run/report.html").read_text("utf-8")
    assert "drew the other years with seed 7" in page and "no forecast for that person" in page
    assert "they replace the observed ones" not in page
    assert model_and_seed("run") == ("dynamic", 7)


def test_a_report_takes_the_model_and_its_own_seed(command, careers):
    Path("mine.toml").write_text(DEFINITION, "utf-8")
    assert command("report", "mine.toml", "--out", "report")[0] == 0
    assert model_and_seed("report") == ("dynamic", 7)
    assert "난수 시드 7" in Path("report/report.html").read_text("utf-8")
    assert Path("report/charts/age_profiles.svg").exists()


def test_the_model_needs_a_register(command):
    status, _, error = command("run", "--model", "dynamic")
    assert (status, "apply only to a --register" in error) == (2, True)
    Path("mine.toml").write_text('scenarios = ["choi2021"]\n[data]\nmodel = "dynamic"', "utf-8")
    status, _, error = command("report", "mine.toml")
    assert (status, "model applies only to a register" in error) == (2, True)


def test_the_bootstrap_resamples_the_drawn_careers_and_says_so(careers, caplog):
    intervals = kp.bootstrap(careers, "choi2021", draws=3)
    assert "which the bootstrap does not fit again" in caplog.text
    as_a_file = kp.bootstrap(kp.read_careers(careers.to_frame()), "choi2021", draws=3)
    pd.testing.assert_frame_equal(intervals, as_a_file)


def test_the_chart_sets_observed_years_beside_whole_careers(careers):
    means = age_profiles(careers).set_index(["equation", "sex", "age"]).sort_index()
    at_45 = means.loc["density", "male", 45]
    seen = ROWS.query("sex == 'male' and year - birth_year == 45")
    everyone = careers.to_frame().query("sex == 'male' and age == 45")
    seen = seen[seen["person_id"].isin(everyone["person_id"])]
    assert at_45["observed"] == pytest.approx(seen["months_paid"].mean() / 12)
    assert at_45["fitted"] == pytest.approx(everyone["density"].mean())
    assert age_profiles(careers, min_cell_size=801)[["observed", "fitted"]].isna().all(axis=None)
    assert "whole careers" in kp.charts.age_profiles(careers).get_suptitle()
