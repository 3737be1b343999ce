import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.lifetime.measures import KINDS, LATER_PENSIONS, MEASURES
from tests.support.made_up import career_rows, steady_career


@pytest.mark.parametrize("by", ["quintile", "decile", ("sex", "quintile"), None])
def test_a_comparison_is_the_difference_of_two_runs(by, base):
    careers = kp.read_careers(
        career_rows(people=150).assign(weight=lambda r: 1 + r["person_id"] % 3)
    )
    reforms = [kp.load_scenario("age_70"), kp.load_scenario("flat_benefit")]
    rows, before = (
        kp.compare(careers, base, *reforms, by=by),
        kp.simulate(careers, base).cells_by(by),
    )
    assert len(rows) == 2 * len((*MEASURES, *KINDS, *LATER_PENSIONS)) * len(before)
    for reform in reforms:
        after = kp.simulate(careers, reform).cells_by(by)
        for measure in (*MEASURES, *KINDS, *LATER_PENSIONS):
            found = rows[(rows["scenario"] == reform.name) & (rows["measure"] == measure)]
            old, new = before[measure], after[measure]
            np.testing.assert_allclose(found[["baseline", "reform"]].T, [old, new], rtol=1e-12)
            np.testing.assert_allclose(found["change"], new - old, atol=1e-12 * old.abs().max())
            np.testing.assert_allclose(
                found["growth_rate"], (new / old - 1).where(old > 0), atol=1e-11
            )


def test_under_a_flat_benefit_those_below_the_a_value_gain(base):
    """At the A value both formulas pay the same. Someone who retired in 2010 is not touched."""
    people = [(2000, 0.5, 3), (2000, 1.0, 1), (2000, 2.0, 4), (1950, 0.5, 1)]
    careers = kp.read_careers(
        pd.concat(steady_career(n, born, b, weight=w) for n, (born, b, w) in enumerate(people))
    )
    rows = kp.compare(careers, base, [kp.load_scenario("flat_benefit")], by=None)
    rows = rows[rows["measure"] == "net_transfer_krw"]
    assert rows[["share_gaining", "share_losing"]].values.tolist() == [[0, 0], [3 / 8, 4 / 8]]
    assert rows["change"].iloc[0] == 0


def test_the_fiscal_effect_is_the_growth_of_the_cohorts_mean(small_sample, base):
    reform = kp.load_scenario("rate_11")
    before, after = (
        kp.simulate(small_sample, s).members.groupby("birth_year")["net_transfer_krw"].mean()
        for s in (base, reform)
    )
    rows = kp.compare(small_sample, base, reform)
    np.testing.assert_allclose(
        rows["fiscal_effect"], rows["birth_year"].map(after / before - 1), atol=1e-12
    )


def test_small_cells_are_blank_in_every_column(small_sample, base):
    rows = kp.compare(small_sample, base, kp.load_scenario("rate_11"), min_cell_size=5)
    blank = rows["members"].isna()
    assert 0 < blank.mean() < 1
    assert rows.loc[blank, "members":"share_losing"].isna().all(axis=None)


def test_misuse_is_explained(small_sample, base):
    reform = kp.load_scenario("rate_11")
    for call, message in [
        (lambda: kp.compare(small_sample, base), "at least one reform"),
        (lambda: kp.compare(small_sample, base, base), "2 scenarios have the name"),
        (lambda: kp.compare(small_sample, base, reform, by="gender"), "cannot cut by 'gender'"),
        (lambda: kp.compare(small_sample, base, reform, min_year=5), "'min_years'"),
    ]:
        with pytest.raises(kp.InputError, match=message):
            call()
