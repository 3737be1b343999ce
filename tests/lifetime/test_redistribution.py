import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.lifetime.inequality import gini, indices
from tests.support.made_up import career_rows, repeated_by_weight, steady_career

WEIGHTED = career_rows(people=150).assign(weight=lambda rows: 1 + rows["person_id"] % 3)
INCOMES = [0.5, 0.8, 1.0, 1.5, 2.0]


def five_men(years=(40,) * 5):
    return kp.read_careers(
        pd.concat(
            steady_career(n, 2010, income, range(60 - length, 60))
            for n, (income, length) in enumerate(zip(INCOMES, years, strict=True))
        )
    )


def test_gini_by_hand():
    """The mean absolute difference of 1, 2, 3, 4 is 1.25, and twice their mean is 5."""
    assert gini(np.array([3.0, 1, 4, 2]), np.ones(4)) == pytest.approx(0.25)
    assert gini(np.array([0.0, 5]), np.array([3.0, 1])) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("transfer", "expected"),
    [
        (
            [2, 2],
            {"gini_after": 0.125, "reynolds_smolensky": 0.125, "kakwani": 0.25, "reranking": 0},
        ),
        ([1, 3], {"gini_after": 0.25, "reynolds_smolensky": 0, "kakwani": 0, "reranking": 0}),
        ([0, -2], {"gini_after": 0, "reynolds_smolensky": 0.25, "kakwani": 0.25, "reranking": 0}),
        (
            [4, 0],
            {"gini_after": 0.125, "reynolds_smolensky": 0.125, "kakwani": 0.75, "reranking": 0.25},
        ),
    ],
    ids=["flat", "proportional", "tax on the rich", "leapfrog"],
)
def test_indices_of_two_people_by_hand(transfer, expected):
    found = indices(np.array([1.0, 3]), np.array(transfer, float), np.ones(2))
    assert found == pytest.approx({"gini_before": 0.25} | expected)


def test_lifetime_income_is_contributions_over_their_rate(base):
    members = kp.simulate(five_men(), base).members
    income, transfer = (
        members["pv_contributions_krw"].to_numpy() / 0.09,
        members["net_transfer_krw"].to_numpy(),
    )
    row = kp.redistribution(five_men(), base).iloc[0]
    for name, values in (("gini_before", income), ("gini_after", income + transfer)):
        assert row[name] == pytest.approx(
            np.abs(values[:, None] - values).mean() / 2 / values.mean()
        )
    size = transfer.sum() / income.sum()
    assert row["reynolds_smolensky"] + row["reranking"] == pytest.approx(
        row["kakwani"] * size / (1 + size)
    )
    assert row["quintile_ratio"] == pytest.approx(transfer[4] / transfer[0])


def test_switching_off_longevity_is_giving_everyone_one_curve(base):
    """With no prices and no discounting, an annuity from 60 is the life expectancy."""
    still = base.reform("x", discount_rate=0.0, inflation={1988: 0}, pension_age=60)
    equal = still.reform("equal", income_gradient=False)
    actual, off = kp.redistribution(five_men(), still, equal).to_dict("records")
    assert actual["lost_to_longevity"] == pytest.approx(
        off["reynolds_smolensky"] - actual["reynolds_smolensky"]
    )
    assert actual["quintile_ratio_equal_longevity"] == pytest.approx(off["quintile_ratio"])
    assert actual["lost_to_longevity"] > 1e-3
    assert off["lost_to_longevity"] == pytest.approx(0, abs=1e-12)


def test_switching_off_career_length_scales_transfers_to_the_mean_length(base):
    years = np.array([10, 15, 20, 25, 30])
    members = kp.simulate(five_men(years), base).members
    income, transfer = (
        members["pv_contributions_krw"].to_numpy() / 0.09,
        members["net_transfer_krw"].to_numpy(),
    )
    row, equal = kp.redistribution(five_men(years), base).iloc[0], transfer * 20 / years
    assert row["quintile_ratio_equal_career_length"] == pytest.approx(row["quintile_ratio"] / 3)
    assert row["lost_to_career_length"] == pytest.approx(
        gini(income + transfer, np.ones(5)) - gini(income + equal, np.ones(5))
    )
    assert kp.redistribution(five_men(), base)["lost_to_career_length"][0] == pytest.approx(
        0, abs=1e-12
    )


def test_the_three_factors_by_hand(base):
    """At half the A value for 20 years after 2028: 40% x (1/0.5 + 1)/2 x 20/40."""
    row = kp.decompose(five_men([20] * 5), base).iloc[0]
    assert row["replacement_rate":"regressive_factor"].tolist() == pytest.approx(
        [0.3, 0.4, 1.5, 0.5]
    )


def test_the_parts_of_a_transfer_add_up(base):
    careers = kp.read_careers(WEIGHTED)
    members, values = kp.decompose(careers, base, by="member"), kp.simulate(careers, base).members
    totals = values[["pv_benefits_krw", "pv_contributions_krw"]].mul(values["weight"], axis=0)
    totals = totals.groupby(values["birth_year"]).transform("sum")
    fair = (
        values["pv_contributions_krw"] * totals["pv_benefits_krw"] / totals["pv_contributions_krw"]
    )
    np.testing.assert_allclose(
        members["within_generation_krw"], values["pv_benefits_krw"] - fair, atol=1e-3
    )
    np.testing.assert_allclose(
        members["between_generations_krw"], fair - values["pv_contributions_krw"]
    )
    cells = kp.decompose(careers, base, by="decile")
    within = (cells["within_generation_krw"] * cells["members"]).groupby(cells["birth_year"]).sum()
    assert within.abs().max() < 0.01 < cells["within_generation_krw"].abs().min()


def test_weights_equal_repeated_people(base):
    weighted, repeated = kp.read_careers(WEIGHTED), kp.read_careers(repeated_by_weight(WEIGHTED))
    for measure in (kp.redistribution, kp.decompose):
        pd.testing.assert_frame_equal(measure(weighted, base), measure(repeated, base), rtol=1e-8)


def test_tables_by_sex_and_decile(base):
    rows = pd.concat(steady_career(n, 1980, n, sex=("male", "female")[n % 2]) for n in range(1, 21))
    result = kp.simulate(kp.read_careers(rows), base)
    assert result.table("relative_income", by="sex").loc[1980].to_dict() == {
        "male": 11,
        "female": 10,
    }
    assert result.table("relative_income", by="decile").loc[1980].tolist() == list(
        np.arange(1.5, 20, 2)
    )
    assert result.table("relative_income", by=["quintile", "sex"]).loc[1980, ("female", 5)] == 18
    assert result.table("members", by=None).values.tolist() == [[20]]
