import math

import pandas as pd
import pytest

import kpension as kp
from kpension.experiments import sweeping
from kpension.lifetime.measures import KINDS, LATER_PENSIONS
from kpension.panel.streaming import partitions
from kpension.report.measures import means_over_cells


def test_each_row_equals_a_single_run(small_sample, base, monkeypatch):
    monkeypatch.setattr(sweeping, "_FEWEST_AT_A_TIME", 3)
    grid = {
        "contribution_rate": [0.1, 0.15],
        "earnings_weight": [0, math.inf],
        "inflation": [0.01, 0.03],
    }
    rows = kp.sweep(small_sample, base, grid, start=2025, irr=True)
    assert rows["scenario"].nunique() == 8
    for values, found in rows.groupby(list(grid)):
        reform = base.reform("x", **{key: {2025: v} for key, v in zip(grid, values, strict=True)})
        # A sweep of values from 60 does not split the benefits by kind.
        expected = kp.simulate(small_sample, reform).cells.drop(
            columns=["scenario", *KINDS, *LATER_PENSIONS]
        )
        pd.testing.assert_frame_equal(
            found[list(expected)].reset_index(drop=True), expected, rtol=1e-10
        )


def test_a_list_takes_anything_that_a_reform_does(base, monkeypatch):
    monkeypatch.setattr(partitions, "_MERGED_PEOPLE", 5000)
    careers = kp.sample_careers(people=17_000)
    points = [
        {"contribution_rate": {"from": 2026, "step": 0.005, "to": 0.13}},
        {"contribution_rate": 0.12, "pension_age": 68},
        {"formula": "united_states", "discount_rate": "wage_growth", "death_rate_ratio": 0.8},
    ]
    rows = kp.sweep(careers, base, points, by="sex", birth_years=[1970, 2000])
    assert "irr" not in rows
    assert rows["contribution_rate"][0] == "{from: 2026, step: 0.005, to: 0.13}"
    for point, (_, found) in zip(points, rows.groupby("scenario", sort=False), strict=True):
        expected = kp.simulate(careers, base.reform("x", **point)).table(by="sex").loc[[1970, 2000]]
        assert found["net_transfer_krw"].tolist() == pytest.approx(
            expected.values.ravel(), rel=1e-10
        )


@pytest.mark.parametrize(
    ("grid", "options", "message"),
    [
        ({"contribution_rate": [0.1, 13]}, {}, "write 13% as 0.13"),
        ({"contribution": [0.1]}, {}, "nearest valid key is 'contribution_rate'"),
        ({"contribution_rate": []}, {}, "give values to try"),
        ([0.1, 0.2], {}, "grid: expected a dict"),
        ({"fund_return": [0.04]}, {}, "changes no lifetime value"),
        ({"pension_age": [66]}, {"start": 1973}, "start: expected a calendar year"),
        ({"pension_age": [66]}, {"birth_years": [2080]}, "nobody valued was born then"),
    ],
)
def test_a_bad_sweep_is_refused(grid, options, message, small_sample, base):
    with pytest.raises(kp.InputError, match=message):
        kp.sweep(small_sample, base, grid, **options)


def test_reforms_come_back_in_the_order_given_whatever_their_wages(small_sample):
    points = [{"wage_growth": growth} for growth in (0.04, 0.02, 0.05, 0.03)]
    rows = kp.sweep(small_sample, "law2026", points, by=None, birth_years=2000)
    assert rows["wage_growth"].tolist() == [0.04, 0.02, 0.05, 0.03]
    assert rows["scenario"].tolist() == [f"wage_growth={rate}" for rate in rows["wage_growth"]]
    # Pensions follow prices, so the faster wages grow the less they are worth beside them.
    assert rows["benefit_cost_ratio"].rank().tolist() == [2, 4, 1, 3]


def test_a_mean_over_cells_is_blank_if_one_of_them_is():
    rows = pd.DataFrame({"cohort": [2, 2, 1, 1], "members": [1, 3, 2, None], "x": [4, 8, 5, None]})
    means = means_over_cells(rows, "x", [rows["cohort"]])
    assert means[2] == 7 and math.isnan(means[1])


RATES_AND_ACCRUALS = {
    "contribution_rate": [0.1, 0, 0.13, 0.2],
    "target_replacement": [0.3, 0.35, 0.5],
}


@pytest.mark.parametrize(
    ("name", "grid", "start", "blended"),
    [
        # A rate of zero leaves some ratios undefined, so those three are valued on their own.
        ("choi2021", RATES_AND_ACCRUALS, 1988, [9]),
        ("choi2021", {"earnings_weight": [0.5, 1, 3], "inflation": [0.01, 0.03]}, 2030, [3, 3]),
        # The cap bends the pension, so only rates are blended.
        ("law2026", RATES_AND_ACCRUALS, 2000, [3, 3, 3]),
        ("current", {"contribution_rate": [0.1, 0.13, 0.2]}, 2030, [3]),
        ("rates_by_generation", {"contribution_rate": [0.1, 0.13, 0.2]}, 2030, []),
    ],
)
def test_blends_give_what_valuing_each_reform_does(
    few_koreans, monkeypatch, name, grid, start, blended
):
    def swept():
        born = [1950, 1975, 2020]
        return kp.sweep(few_koreans, name, grid, start=start, by="sex", birth_years=born)

    sizes = []
    blended_sums = sweeping.blended_sums

    def counted(people, blend, cuts, **options):
        sizes.append(len(blend.places))
        return blended_sums(people, blend, cuts, **options)

    monkeypatch.setattr(sweeping, "blended_sums", counted)
    from_blends = swept()
    assert sizes == blended
    monkeypatch.setattr(sweeping, "blends_among", lambda *_: [])
    pd.testing.assert_frame_equal(from_blends, swept(), rtol=1e-9)
