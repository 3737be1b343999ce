import hashlib
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import register_rows, saved

FUND_FILES = {"fund.csv", "milestones.csv", "costs.csv"}
RUN_FILES = {
    "cells.csv",
    "changes.csv",
    "financing.csv",
    "cells_at_fund_return.csv",
    "members.parquet",
    "manifest.json",
    "report.html",
}


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def manifest_in(folder):
    return json.loads(Path(folder, "manifest.json").read_text(encoding="utf-8"))


@pytest.fixture
def register(tmp_path):
    return saved(register_rows(), tmp_path / "register.csv")


def test_run_prints_the_table_and_says_where_the_files_went(command, few_people):
    status, out, _ = command("run", "law2024", "law2026")
    cells = pd.read_csv("output/run/cells.csv").set_index("scenario").loc["law2026"]
    cells = cells.set_index(["birth_year", "quintile"])
    row = ["1970", *(f"{value / 1e6:.1f}" for value in cells.loc[1970, "net_transfer_krw"])]
    assert status == 0
    assert row in [line.split() for line in out.splitlines()]
    assert "synthetic" in out and str(Path("output/run")) in out
    assert "change from law2024, discounted at wage growth" in out and "at the fund's return" in out
    assert set(files_in("output/run")) == RUN_FILES | FUND_FILES
    assert [one["base"] for one in manifest_in("output/run")["scenarios"]] == ["law2024", "law2026"]


def test_fit_then_run_careers_equals_run_register(command, register):
    assert command("fit", register, "--out", "fit")[0] == 0
    command("run", "choi2021", "--careers", "fit/careers.parquet", "--out", "two_steps")
    command("run", "choi2021", "--register", register, "--out", "one_step")
    for name in ("cells.csv", "members.parquet"):
        assert files_in("two_steps")[name] == files_in("one_step")[name]
    assert list(pd.read_csv("fit/coefficients.csv"))[:5] == [
        *("equation", "term", "estimate", "std_error", "clustered_std_error")
    ]


@pytest.mark.parametrize("name", ["made.csv", "made.parquet"])
def test_all_that_is_made_from_a_synthetic_register_says_so(name, command):
    command("synthesize", "--people", 900, "--seed", 4, "--out", name)
    assert "synthetic" in command("fit", name, "--out", "out")[1]
    assert (
        "synthetic"
        in command("run", "law2026", "--careers", "out/careers.parquet", "--out", "out")[1]
    )
    for path in Path("out").iterdir():
        if path.suffix == ".parquet":
            assert set(pd.read_parquet(path)["data_origin"]) == {"synthetic"}
        else:
            origin = "approximation" if path.name in FUND_FILES else "synthetic"
            assert origin in path.read_text(encoding="utf-8")


def test_a_synthesized_file_holds_the_sample_of_that_seed(command):
    command("synthesize", "--people", 900, "--seed", 4, "--out", "made.csv")
    pd.testing.assert_frame_equal(
        kp.fit_careers(kp.read_register("made.csv")).careers.to_frame(),
        kp.sample_careers(people=900, seed=4).to_frame(),
        rtol=1e-9,
    )


def test_a_users_results_are_not_called_synthetic(command, register):
    assert "synthetic" not in command("run", "law2026", "--register", register, "--out", "out")[1]
    assert not any(b"synthetic" in content for content in files_in("out").values())


def test_two_runs_give_the_same_bytes(command, register):
    for folder in ("first", "second"):
        command("run", "choi2021", "earnings_related", "--register", register, "--out", folder)
    assert files_in("first") == files_in("second")


def test_the_manifest_records_the_input_the_scenarios_and_the_files(command, register):
    command(
        "run", "choi2021", "rate_13", "--register", register, "--extend-from", 1982, "--out", "o"
    )
    manifest = manifest_in("o")
    assert manifest["format_version"] == 1
    assert manifest["data"]["sha256"] == hashlib.sha256(register.read_bytes()).hexdigest()
    assert manifest["files"]["cells.csv"] == hashlib.sha256(files_in("o")["cells.csv"]).hexdigest()
    assert manifest["scenarios"][1]["law"]["contribution_rate"]["2020"] == 0.13
    last_cohorts = pd.read_csv("o/cells.csv").groupby("scenario")["birth_year"].max()
    assert last_cohorts.to_dict() == {"choi2021": 2050, "rate_13": 2050}


def test_the_linearmodels_engine_prints_its_summary(command, register):
    assert "F-test for Poolability" in command("fit", register, "--engine", "linearmodels")[1]


def test_replicate_writes_the_comparison(command, few_people):
    status, out, _ = command("replicate", "choi2021", "--out", "out")
    comparison = pd.read_csv("out/comparison.csv")
    assert (status, "calibrated" in out) == (0, True)
    assert list(comparison)[:7] == [
        *("study", "scenario", "measure", "cell", "published", "model", "role")
    ]
    assert {"baseline", "age_75", "weight_0_5"} < set(comparison["scenario"])
    assert b"synthetic" in files_in("out")["report.html"]


def changed(column, value):
    return lambda rows: rows.assign(**{column: rows[column].mask(rows.index == 3, value)})


@pytest.mark.parametrize(
    ("spoil", "scenario", "message"),
    [
        (None, "contribution_rte = 0.1", "bad.toml, [law]: unknown key 'contribution_rte'"),
        (None, "contribution_rate = { 2020 = 13 }", "bad.toml, contribution_rate, 2020: 13 is"),
        (lambda rows: rows.drop(columns="sex"), "", "bad.csv, header: missing column sex"),
        (changed("months_paid", 14), "", "bad.csv, line 5: months_paid '14'"),
        (changed("monthly_income", -1), "", "bad.csv, line 5: monthly_income '-1' is negative"),
        (changed("year", 2010), "", "bad.csv, line 5: person 1 has a duplicate year, 2010"),
        (changed("birth_year", 1960), "", "bad.csv, line 5: person 1 has two birth years"),
    ],
)
def test_bad_input_gets_one_line_and_spoils_nothing(spoil, scenario, message, command, register):
    command("run", "choi2021", "--register", register, "--out", "out")
    earlier = files_in("out")
    saved(spoil(register_rows()) if spoil else register_rows(), Path("bad.csv"))
    Path("bad.toml").write_text(f'base = "choi2021"\n[law]\n{scenario}', encoding="utf-8")
    status, out, errors = command("run", "bad.toml", "--register", "bad.csv", "--out", "out")
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert message in errors
    assert files_in("out") == earlier


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run choi2020", "nearest built-in name is 'choi2021'"),
        ("run rate_11 rate_11", "2 scenarios have the name 'rate_11'"),
        ("run --register a --careers b", "not both"),
        ("run --register register.csv --window 2000", "such as 1988-2015"),
        ("run choi2021 --register register.csv --extend-from 2005", "cannot extend from 2005"),
        ("run --register register.csv --out register.csv", "cannot write into this folder"),
        ("synthesize --people 0", "people: expected a whole number from 1"),
        ("synthesize --seed -1", "seed: expected a whole number from 0"),
        ("synthesize --out made.xlsx", "must end in .csv or .parquet"),
        ("replicate choi2020", "choi2021"),
    ],
)
def test_bad_arguments_are_refused(arguments, message, command, register):
    status, _, errors = command(*arguments.split())
    assert (status, message in errors) == (2, True)
    assert not Path("output").exists()


def test_help_loads_no_heavy_package():
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "kpension", "--help"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "synthesize" in ran.stdout
    assert "typer" in ran.stderr
    assert "numpy" not in ran.stderr


def test_run_writes_the_changes_that_compare_gives(command, register, base):
    command("run", "choi2021", "age_70", "--register", register, "--out", "out")
    careers = kp.fit_careers(kp.read_register(register)).careers
    expected = kp.compare(careers, base, kp.load_scenario("age_70"))
    pd.testing.assert_frame_equal(pd.read_csv("out/changes.csv"), expected, check_dtype=False)
