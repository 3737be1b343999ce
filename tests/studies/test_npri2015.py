"""Our figures against those that Choi and Kwon (2015) printed.

The report gives no tolerances, so these are our judgement. A kind of figure has one, whether we
meet it or not. Each known miss is a strict expected failure, so that mending one is noticed.
"""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.studies import npri2015
from tests.support.misses import known_miss

pytestmark = pytest.mark.xdist_group("npri2015")

# The report prints its drift but not its last factors, which limits even a run on its own inputs.
YEARS_OF_LIFE = {"abs": 0.2}
# A sum of squares over three years moves much with small revisions of the data.
SQUARED_ERRORS = {"rel": 0.25}
TRENDS = {"rel": 0.05}

REVISED = known_miss("probably because the life tables were revised after the report")
UNEXPLAINED = known_miss("the cause is not known; the revised life tables may be part of it")
OTHER_FUND = known_miss("the report's fund model is not described; nabo2019 starts years later")


@pytest.fixture(scope="module")
def life_tables(shared):
    return kp.read_mortality(shared / "mortality/korea_life_table_1970_2023.csv")


@pytest.fixture(scope="module")
def replication(life_tables):
    return npri2015.replicate(life_tables)


@pytest.fixture(scope="module")
def figures(replication):
    rows = replication.comparison.dropna(subset="published")
    return rows.set_index(["measure", "scenario", "cell"]).sort_index()


def assert_as_published(rows, **tolerance):
    assert rows["model"].tolist() == pytest.approx(rows["published"].tolist(), **tolerance)


@pytest.mark.parametrize(
    ("measure", "run"),
    [
        ("life_expectancy", "national"),
        ("life_expectancy", "pensioner"),
        pytest.param("life_expectancy", "national_refitted", marks=REVISED),
        pytest.param("life_expectancy", "pensioner_refitted", marks=REVISED),
        pytest.param("life_expectancy_at_birth", "male", marks=REVISED),
        pytest.param("life_expectancy_at_birth", "female", marks=REVISED),
    ],
)
def test_life_expectancies(figures, measure, run):
    assert_as_published(figures.loc[measure, run], **YEARS_OF_LIFE)


def test_the_refit_agrees_with_the_revised_table_that_it_was_fitted_to(figures, life_tables):
    refitted = figures.loc[("life_expectancy", "national_refitted", "male_2012_60"), "model"]
    observed = life_tables.rates("male").life_table(2012)["ex"][60]
    assert refitted == pytest.approx(observed, **YEARS_OF_LIFE)


@pytest.mark.parametrize(
    "model",
    [
        *(f"{sex}_{name}" for sex in ("male", "female") for name in ("lc1", "cbd", "cbd_cubic")),
        "male_lc2",
        pytest.param("female_lc2", marks=UNEXPLAINED),
        pytest.param("male_li_lee", marks=UNEXPLAINED),
        pytest.param("female_li_lee", marks=UNEXPLAINED),
    ],
)
def test_mean_errors_of_the_back_test(figures, model):
    rows = figures.loc["backtest_sse", "all_ages"]
    assert_as_published(rows.loc[[f"{model}_mean"]], **SQUARED_ERRORS)


@pytest.mark.parametrize("sex", ["male", pytest.param("female", marks=UNEXPLAINED)])
def test_the_same_model_wins_the_back_test(figures, sex):
    means = figures.loc["backtest_sse", "all_ages"].filter(regex=f"^{sex}_.*_mean$", axis=0)
    assert means["model"].idxmin() == means["published"].idxmin()


def test_womens_li_lee_at_older_ages_has_the_common_factor_alone(replication, life_tables):
    """Worked out here from the pooled table's first singular vectors."""
    pooled, women = (
        life_tables.rates(sex).within((40, 79), (1983, 2013)).abridged()
        for sex in ("total", "female")
    )
    logs = np.log(pooled.rates[:-3])
    left, sizes, right = np.linalg.svd(logs - logs.mean(axis=0))
    trend = sizes[0] * np.outer(left[:, 0], right[0])
    in_2013 = trend[-1] + 3 * (trend[-1] - trend[0]) / (2010 - 1983)
    rates = np.exp(np.log(women.rates[:-3]).mean(axis=0) + in_2013)
    by_hand = ((5 * rates / (1 + 2.5 * rates) - women.probability[-1]) ** 2).sum()

    rows = replication.comparison.query("scenario == 'older_ages'").set_index("cell")
    assert rows.loc["female_li_lee_2013", "model"] == pytest.approx(by_hand)


@pytest.mark.parametrize("run", ["cubic_from_1983", pytest.param("cubic_from_2001", marks=REVISED)])
def test_the_drift_of_the_level_of_mortality(figures, run):
    assert_as_published(figures.loc["drift", run].loc[["male_1", "female_1"]], **TRENDS)


def test_moneys_worth_where_life_expectancy_is_printed(figures):
    """Both were calibrated, so this checks the formulas only. The net rate has three digits."""
    assert_as_published(figures.loc["contributions_at_claim_krw"], rel=1e-6)
    benefits = figures.loc["benefits_at_claim_krw", "national"].filter(like="1952", axis=0)
    of_pensioners = figures.loc["benefits_at_claim_krw", "pensioner"].filter(like="1952", axis=0)
    assert len(benefits) == len(of_pensioners) == 3
    assert_as_published(pd.concat([benefits, of_pensioners]), rel=0.002)


def test_without_data_the_command_says_what_it_left_out(command):
    status, out, _ = command("replicate", "npri2015", "--out", "out")
    rows = pd.read_csv("out/comparison.csv")
    assert (status, "kosis.kr" in out, "backtest_sse" in set(rows["measure"])) == (0, True, False)
    assert set(rows[rows["cell"] == "female_1977_1.5"]["role"]) == {"calibrated", "independent"}


@pytest.mark.parametrize(
    "measure",
    [
        "depletion_year_change",
        "peak_fund_change_pct",
        "population_65_plus_change_pct",
        "benefits_change_pct",
    ],
)
def test_longer_lives_move_the_fund_in_the_reports_direction(figures, measure):
    rows = figures.loc[measure, "report_mortality"]
    assert (rows["model"] * rows["published"] > 0).all()


def test_depletion_moves_to_within_a_year_of_the_reports(figures):
    """A year is the target for the dates of the other projections too."""
    assert_as_published(figures.loc["depletion_year_change", "report_mortality"], abs=1)


@OTHER_FUND
@pytest.mark.parametrize("date", ["peak_year", "first_deficit_year", "depletion_year"])
def test_longer_lives_move_the_funds_dates_as_far_as_in_the_report(figures, date):
    assert_as_published(figures.loc[f"{date}_change", "report_mortality"], abs=0)


@OTHER_FUND
@pytest.mark.parametrize("measure", ["population_65_plus", "benefits"])
def test_longer_lives_add_as_much_as_in_the_report(figures, measure):
    assert_as_published(figures.loc[f"{measure}_change_pct", "report_mortality"], **TRENDS)
