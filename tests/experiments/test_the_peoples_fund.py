"""A user's population and a sweep, on the fund that is summed from people."""

import pandas as pd
import pytest

import kpension as kp
from kpension.fund.people import model

CURRENT = kp.load_scenario("current")
LAST_YEAR = 2030
BANDS = {"under_18": (0, 17), "18_to_64": (18, 64), "65_plus": (65, 100)}


def write_population(path, multiple):
    """About 50 million people, with a different number in each year, sex and age."""
    rows = pd.MultiIndex.from_product(
        [range(2025, LAST_YEAR + 1), ["male", "female"], range(101)], names=["year", "sex", "age"]
    ).to_frame(index=False)
    persons = 400_000 - 3_000 * rows["age"] - 1_000 * (rows["year"] - 2025)
    rows["persons"] = multiple * (persons + 10_000 * (rows["sex"] == "female"))
    rows.to_csv(path, index=False)
    return rows


def test_a_population_file_is_the_funds_population_and_scales_its_flows(few_koreans, tmp_path):
    """A file twice the size would be refused as not Korea's, so the larger is a quarter more."""
    funds = []
    for multiple in (1, 1.25):
        rows = write_population(file := tmp_path / f"people-{multiple}.csv", multiple)
        scenario = CURRENT.reform("own", population=file)
        assert scenario.fund.projection == "people"
        fund = kp.project_fund(scenario, until=LAST_YEAR).yearly.set_index("year")
        for band, ages in BANDS.items():
            in_file = rows[rows["age"].between(*ages)].groupby("year")["persons"].sum()
            assert fund[f"population_{band}"].tolist() == pytest.approx(in_file.loc[2026:].tolist())
        funds.append(fund)
    smaller, larger = funds
    for column in ("insured", "contributions_krw", "old_age_pensioners", "old_age_krw"):
        assert (smaller[column] > 0).all()
        assert larger[column].tolist() == pytest.approx((1.25 * smaller[column]).tolist())


def test_a_sweep_is_its_separate_projections(few_koreans):
    """The last reform is the one that an earlier one could have spoilt."""
    grid = {"contribution_rate": [0.09], "target_replacement": [0.3, 0.6]}
    swept = kp.sweep_fund(CURRENT, grid, start=2030, year=2050, until=2062)
    first, last = swept.iloc[0], swept.iloc[-1]
    assert first["benefits_krw"] < last["benefits_krw"]

    reform = CURRENT.reform("alone", contribution_rate={2030: 0.09}, target_replacement={2030: 0.6})
    alone = kp.project_fund(reform, until=2062)
    figures = alone.yearly.set_index("year").select_dtypes("number").loc[2050]
    assert last[figures.index].tolist() == pytest.approx(figures.tolist(), rel=1e-9)
    for milestone in ("peak_year", "first_deficit_year", "depletion_year"):
        assert last[milestone] == alone.milestones[milestone].item()


def test_other_rates_come_from_one_sum_and_equal_their_own_projections(few_koreans, monkeypatch):
    sums = []
    summed = model.summed
    monkeypatch.setattr(model, "summed", lambda *given: sums.append(1) or summed(*given))
    grid = {"contribution_rate": [0.1, 0, 0.2], "target_replacement": [0.5]}
    rows = kp.sweep_fund(CURRENT, grid, year=2070, until=2070)
    assert len(sums) == 2
    for rate, (_, row) in zip(grid["contribution_rate"], rows.iterrows(), strict=True):
        reform = CURRENT.reform("alone", contribution_rate=rate, target_replacement=0.5)
        alone = kp.project_fund(reform, until=2070).yearly.select_dtypes("number").iloc[-1]
        expected = pytest.approx(alone.tolist(), rel=1e-9, abs=10, nan_ok=True)
        assert row[alone.index].tolist() == expected
        assert row["refunds_krw"] == pytest.approx(alone["refunds_krw"], rel=1e-9)
        assert row["paygo_cost_rate"] == pytest.approx(alone["paygo_cost_rate"], rel=1e-9)
