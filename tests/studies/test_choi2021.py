import pandas as pd
import pytest

import kpension as kp
from kpension.studies import choi2021

PRINTED = ("rate_11", "age_70", "flat_benefit")
TARGETS = {
    "net_transfer_krw": 2.5,
    "net_transfer_nominal_krw": 2.5,
    "benefit_cost_ratio": 3,
    "irr": 0.12,
    "replacement_rate": 0.6,
}


@pytest.fixture(scope="module")
def replication(sample):
    return choi2021.replicate(sample, (*PRINTED, "rate_13"))


def cell(replication, scenario, measure, name):
    return replication.comparison.set_index(["scenario", "measure", "cell"]).loc[
        scenario, measure, name
    ]


def test_errors_are_within_the_targets(replication):
    accuracy = replication.accuracy
    assert set(accuracy["scenario"]) == {"baseline", *PRINTED}
    assert (accuracy["median_error"] <= accuracy["measure"].map(TARGETS)).all()
    assert accuracy.query("measure == 'net_transfer_krw'")["worst_from_1960"].max() <= 8


def test_the_error_of_a_net_transfer_is_a_share_of_benefits(replication, sample, base):
    result = kp.simulate(sample, base)
    printed = choi2021.published().query("scenario == 'baseline' and measure == 'net_transfer_krw'")
    printed = printed.pivot(index="birth_year", columns="quintile", values="published")
    error = (result.table("net_transfer_krw") - printed).abs() / result.table("pv_benefits_krw")
    assert replication.accuracy["median_error"][0] == pytest.approx(100 * error.stack().median())


def test_every_published_cell_is_compared(replication, shared):
    compared = replication.comparison.dropna(subset="published")
    assert compared["model"].notna().all()
    for scenario, rows in compared.groupby("scenario"):
        source = pd.read_csv(shared / "choi2021" / f"{scenario}.csv")
        source = source.melt(["birth_year", "quintile"]).dropna()
        expected = {
            (r.variable, f"{r.birth_year}_Q{r.quintile}"): r.value for r in source.itertuples()
        }
        assert rows.set_index(["measure", "cell"])["published"].to_dict() == pytest.approx(expected)


def test_what_helped_to_calibrate_is_labelled(replication):
    assert cell(replication, "baseline", "irr", "1960_Q1")["role"] == "calibrated"
    assert cell(replication, "rate_11", "irr", "1990_Q1")["role"] == "calibrated"
    assert cell(replication, "rate_11", "irr", "1985_Q1")["role"] == "independent"


def test_runs_without_printed_figures_are_written_too(replication):
    row = cell(replication, "rate_13", "net_transfer_krw", "2000_Q5")
    assert pd.isna(row["published"])
    assert row["model"] < cell(replication, "rate_11", "net_transfer_krw", "2000_Q5")["model"]


def test_the_double_count_is_applied_in_the_comparison_only(replication, sample):
    correct = kp.simulate(sample, kp.load_scenario("age_70")).table("benefit_cost_ratio")
    for born, added_years in [(1970, 0), (1975, 1), (2000, 5)]:
        model = cell(replication, "age_70", "benefit_cost_ratio", f"{born}_Q3")["model"]
        assert model == pytest.approx(correct.loc[born, 3] * 1.02**added_years)
