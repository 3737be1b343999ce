"""The targets are those of each study's module, and the published figures are in its data file."""

import tomllib
from functools import cache
from importlib import import_module

import numpy as np
import pytest

from kpension.fund.calibrated import FILE
from kpension.studies import calibration, nabo2019
from tests.support.misses import known_miss

pytestmark = pytest.mark.xdist_group("projections")
DATES = {"peak_year", "first_deficit_year", "depletion_year"}


@cache
def replicated(study):
    return import_module(f"kpension.studies.{study}").replicate()


def model(study, measure):
    rows = replicated(study).comparison
    return rows[rows["measure"] == measure].set_index(["scenario", "cell"])["model"]


@pytest.mark.parametrize(
    ("study", "targets"),
    [("nabo2019", 12), ("valuation2023", 2), ("kihasa2001", 8), ("kdi2016", 5)],
)
def test_errors_are_within_the_targets(study, targets):
    # Structural mode has its own test.
    rows = replicated(study).accuracy.query("scenario != 'baseline_structural'")
    rows = rows.dropna(subset="worst_target")
    assert len(rows) == targets and (rows["worst_error"] <= rows["worst_target"]).all(), rows


@known_miss("the report prints too little of its benefit model to rebuild it")
@pytest.mark.parametrize("measure", [*sorted(DATES), "peak_fund_krw"])
def test_structural_mode_is_within_the_targets(measure):
    errors = replicated("kihasa2001").accuracy.set_index(["scenario", "measure"])
    error = errors.loc["baseline_structural", measure]
    assert error["worst_error"] <= error["worst_target"]


@known_miss("the official models' inputs are not published, and one multiplier serves all years")
@pytest.mark.parametrize(
    ("study", "measure"),
    [
        ("nabo2019", "survivor_pensioners"),
        ("nabo2019", "disability_pensioners"),
        ("valuation2023", "old_age_pensioners"),
    ],
)
def test_other_pensioners_are_within_the_target_for_nabos_old_age_pensioners(study, measure):
    errors = replicated(study).accuracy.set_index(["scenario", "measure"])
    target = nabo2019.TOLERANCES["old_age_pensioners"].worst
    assert errors.loc[("baseline", measure), "worst_error"] <= target


@pytest.mark.parametrize(
    ("study", "runs"), [("nabo2019", 21), ("valuation2023", 8), ("kihasa2001", 11)]
)
def test_every_run_has_its_dates_and_only_baselines_are_calibrated(study, runs):
    rows = replicated(study).comparison
    assert [set(its) >= DATES for _, its in rows.groupby("scenario")["measure"]] == [True] * runs
    assert rows["scenario"][rows["role"] == "calibrated"].str.startswith("baseline").all()


def test_the_required_rates_count_as_calibrated():
    rows = replicated("valuation2023").comparison.query("measure == 'required_contribution_rate'")
    assert list(rows["role"]) == ["calibrated"] * 4


def test_the_2025_reform_delays_depletion_by_about_eight_years():
    assert abs(model("valuation2023", "depletion_year_change")["reform_2025", "all"] - 8) <= 1


def test_the_scenarios_of_2001_change_one_thing():
    paid = model("kihasa2001", "contributions_2000_prices_krw")
    ratios = paid.unstack(0).div(paid["baseline"], axis=0)
    np.testing.assert_allclose(ratios["s1_collection_100"][["2001", "2005"]], [1, 1 / 0.91])
    np.testing.assert_allclose(ratios["s2_contribution_12"][["2010", "2015"]], [1, 12 / 9])
    np.testing.assert_allclose(ratios[["s3_yield_plus_1pp", "s4_replacement_40"]], 1)
    drawn = model("kihasa2001", "benefits_2000_prices_krw")
    ratios = drawn["s4_replacement_40_structural"] / drawn["baseline_structural"]
    np.testing.assert_allclose(ratios[["2010", "2011", "2080"]], [1, 2 / 3, 2 / 3])


def test_each_sensitivity_is_there_every_fifth_year_with_the_right_sign():
    for measure in ("income", "outgo", "subsidy", "pensioners"):
        table = model("kdi2016", f"{measure}_change_pct").unstack(0).filter(regex="^[HL]").dropna()
        assert table.shape == (14, 14)
    outgo = model("kdi2016", "outgo_change_pct").xs("2085", level="cell")
    for number, sign in {1: 1, 2: -1, 3: -1, 4: 1, 5: 1, 6: -1, 7: 1}.items():
        assert sign * outgo[f"H{number}"] > 0 > sign * outgo[f"L{number}"]


def test_calibrating_again_gives_the_shipped_numbers():
    def flat(value):
        return [n for v in value.values() for n in flat(v)] if isinstance(value, dict) else [value]

    again, shipped = map(tomllib.loads, (calibration.calibrated_text(), FILE.read_text("utf-8")))
    np.testing.assert_allclose(flat(again), flat(shipped), rtol=2e-3)
