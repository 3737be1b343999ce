"""No command loses a user's file, or leaves an earlier result beside its own."""

import io
import shutil
from pathlib import Path

import pandas as pd
import pytest

from kpension.cli.console import print_lookalikes
from kpension.cli.outputs import OUTPUTS
from kpension.files.earlier import EarlierResult
from tests.support.reports import files_below

REGISTER = Path(__file__).parents[2] / "panel_data/examples/yearly.csv"


def save_register(name):
    rows = pd.read_csv(REGISTER)
    Path(name).parent.mkdir(exist_ok=True)
    (rows.to_parquet if name.endswith(".parquet") else rows.to_csv)(name, index=False)


def assert_refused_and_unchanged(command, *arguments):
    before = files_below(Path())
    status, _, errors = command(*arguments)
    assert status == 2
    assert "--out" in errors
    assert files_below(Path()) == before


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("members.parquet", "run --register members.parquet"),
        ("members.parquet", "run --register members.parquet --no-members"),
        ("cells.csv", "run --register cells.csv"),
        ("careers.parquet", "fit careers.parquet --no-members"),
        ("sweep.csv", "sweep --vary earnings_weight=0,1 --register sweep.csv"),
        ("solution.csv", "solve --birth-year 1970 --register solution.csv"),
        ("comparison.csv", "replicate npri2015 --data comparison.csv"),
        ("fund.csv", "fund population.toml"),
        ("fund.csv", "fund life_table.toml"),
        ("cells.csv", "report report.toml"),
    ],
)
def test_an_output_that_is_an_input_is_refused(name, arguments, command):
    save_register(name)
    Path("population.toml").write_text('base = "current"\nfund.population = "fund.csv"')
    Path("life_table.toml").write_text('base = "current"\nmortality.life_table = "fund.csv"')
    Path("report.toml").write_text('scenarios = ["choi2021"]\ndata.register = "cells.csv"')
    assert_refused_and_unchanged(command, *arguments.split(), "--out", ".")


def test_a_backtest_does_not_remove_the_forecast_that_it_reads(command):
    years, ages = range(2000, 2010), range(60, 70)
    rates = [(y, a, 0.01 * 1.1 ** (a - 60) * 0.98 ** (y - 2000)) for y in years for a in ages]
    pd.DataFrame(rates, columns=["year", "age", "mx"]).to_csv("rates.csv", index=False)
    assert command("mortality", "rates.csv", "--model", "lc", "--paths", 5)[0] == 0
    assert_refused_and_unchanged(
        command, "mortality", "output/mortality/forecast.csv", "--backtest"
    )


def test_results_do_not_become_part_of_a_folder_of_parquet_files(command):
    save_register("parts/0.parquet")
    assert_refused_and_unchanged(command, "run", "--register", "parts", "--out", "parts/out")


def test_a_members_file_that_we_never_wrote_is_not_removed(command):
    Path("members.parquet").write_bytes(b"mine")
    assert command("run", "choi2021", "--register", REGISTER, "--no-members", "--out", ".")[0] == 0
    assert Path("members.parquet").read_bytes() == b"mine"


def test_fitted_careers_can_be_run_in_their_own_folder(command):
    assert command("fit", REGISTER, "--out", "out")[0] == 0
    careers = Path("out/careers.parquet").read_bytes()
    assert command("run", "choi2021", "--careers", "out/careers.parquet", "--out", "out")[0] == 0
    assert Path("out/careers.parquet").read_bytes() == careers
    assert not Path("out/coefficients.csv").exists()


def test_a_blanked_report_leaves_nothing_of_an_earlier_run(command):
    shutil.copy(REGISTER, "register.csv")
    assert command("run", "choi2021", "rate_12", "--register", REGISTER, "--out", "out")[0] == 0
    assert set(EarlierResult.in_folder(Path("out")).hashes) <= set(OUTPUTS["run"])
    Path("report.toml").write_text(
        'scenarios = ["choi2021"]\ndata = { register = "register.csv", min_cell_size = 5 }'
    )
    assert command("report", "report.toml", "--out", "out")[0] == 0
    listed = set(EarlierResult.in_folder(Path("out")).hashes)
    assert set(files_below(Path("out"))) == listed | {"manifest.json"}
    assert not listed & {"members.parquet", "changes.csv"}


def test_a_minus_sign_prints_as_a_hyphen_in_cp949():
    stream = io.TextIOWrapper(io.BytesIO(), "cp949")
    print_lookalikes(stream)
    stream.write("순이전 \u2212688,622\u00a0원 \u20a9 \u0e01")
    stream.flush()
    assert stream.buffer.getvalue().decode("cp949") == "순이전 -688,622 원 W \\u0e01"
