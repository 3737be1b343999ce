from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import career_rows, saved


@pytest.fixture
def careers(tmp_path):
    return saved(career_rows(), tmp_path / "careers.parquet")


def test_sweep_writes_what_python_gives(command, careers, base):
    vary = "--vary", "contribution_rate=0.09:0.11:0.01", "--vary", "formula=statutory,full_career"
    status, out, _ = command("sweep", "choi2021", *vary, "--start", 2020, "--careers", careers)
    grid = {"contribution_rate": [0.09, 0.1, 0.11], "formula": ["statutory", "full_career"]}
    expected = kp.sweep(kp.read_careers(careers), base, grid, start=2020)
    assert (status, out.count("full_career")) == (0, 3)
    pd.testing.assert_frame_equal(pd.read_csv("output/sweep/sweep.csv"), expected)


def test_solve_matches_a_scenario(command, careers):
    status, out, _ = command(
        "solve",
        "choi2021",
        "--birth-year",
        2001,
        "--target",
        "rate_12",
        "--start",
        2020,
        "--careers",
        careers,
    )
    assert (status, "0.12" in out) == (0, True)
    assert pd.read_csv("output/solve/solution.csv")["value"][0] == pytest.approx(0.12)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve --birth-year 2001 --between 0.09 0.1", "no solution"),
        ("sweep --vary contribution_rate", "give each key once"),
        ("sweep --vary contribution_rate=0.1:0.2:0", "first:last:step"),
        ("sweep --vary contribution_rate=0.2:0.1:0.5", "first:last:step"),
        ("sweep --vary contribution_rate=10%", "expected a number"),
    ],
)
def test_a_bad_question_is_refused(arguments, message, command, careers):
    status, _, errors = command(*arguments.split(), "--careers", careers)
    assert (status, message in errors, Path("output").exists()) == (2, True, False)


def test_scenarios_lists_them_and_shows_ones_law(command):
    assert {"choi2021", "full_career_formula", "us_formula"} < set(command("scenarios")[1].split())
    out = command("scenarios", "rate_11")[1]
    rows = [line.split()[:4] for line in out.splitlines()]
    assert "11% from 2020, instead of 9%" in out
    assert ["2019", "0.09", "0.445", "1"] in rows
    assert ["2020", "0.11", "0.44", "1"] in rows
