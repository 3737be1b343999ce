"""The bounds are the agreements that a trial implementation reached, but for the fund's."""

import pandas as pd
import pytest

import kpension as kp
from kpension.studies import npri2015


@pytest.fixture(scope="module")
def figures(shared):
    data = kp.read_mortality(shared / "mortality/korea_life_table_1970_2023.csv")
    rows = npri2015.replicate(data).comparison.dropna(subset="published")
    rows = rows.assign(
        gap=rows["model"] - rows["published"], ratio=rows["model"] / rows["published"]
    )
    return rows.set_index(["measure", "scenario", "cell"]).sort_index()


def test_life_expectancies(figures):
    gaps = figures.loc["life_expectancy", "gap"]
    assert gaps[["national", "pensioner"]].abs().max() < 0.2
    assert gaps["national_refitted"].round(1).between(-1.3, -0.4).all()
    at_birth = figures.loc["life_expectancy_at_birth", "gap"].round(1)
    assert at_birth["male"].between(-1.3, -0.3).all() and at_birth["female"].between(-2, -1).all()


def test_the_back_test_and_the_drift(figures):
    ratios = figures.loc[("backtest_sse", "all_ages"), "ratio"]
    cells = [f"{s}_{m}_mean" for s in ("male", "female") for m in ("lc1", "cbd", "cbd_cubic")]
    assert ratios[[*cells, "male_lc2_mean"]].between(0.75, 1.25).all()
    assert figures.loc[("drift", "cubic_from_2001", "male_1"), "ratio"] == pytest.approx(
        0.89, abs=0.015
    )


def test_moneys_worth_where_life_expectancy_is_printed(figures):
    assert figures.loc["contributions_at_claim_krw", "ratio"].to_numpy() == pytest.approx(1, 1e-6)
    observed = figures.loc["benefits_at_claim_krw"].query("cell.str.contains('1952')")
    assert observed["ratio"].to_numpy() == pytest.approx(1, abs=0.002)


def test_without_data_the_command_says_what_it_left_out(command):
    status, out, _ = command("replicate", "npri2015", "--out", "out")
    rows = pd.read_csv("out/comparison.csv")
    assert (status, "kosis.kr" in out, "backtest_sse" in set(rows["measure"])) == (0, True, False)
    assert set(rows[rows["cell"] == "female_1977_1.5"]["role"]) == {"calibrated", "independent"}


def test_the_reports_longer_lives_cost_the_fund_as_it_says(figures):
    assert figures.loc["depletion_year_change", "gap"].abs().max() <= 1
    assert figures.loc["population_65_plus_change_pct", "gap"].abs().max() < 2
