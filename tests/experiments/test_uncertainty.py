import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.panel.synthetic.sample import synthetic_rows
from tests.support.made_up import register_rows, steady_career

ROWS = register_rows(people=300)
CELL = ["scenario", "measure", "birth_year", "quintile"]


def fitted(rows):
    return kp.fit_careers(kp.read_register(rows, window=(rows["year"].min(), 2015))).careers


def test_a_draw_is_the_whole_pipeline_on_resampled_people(base):
    """With two draws and the widest level, an interval's ends are the draws themselves."""
    reform, cells, changes = kp.load_scenario("flat_benefit"), [], []
    for draw in range(2):
        counts = np.random.default_rng([7, draw]).multinomial(300, np.full(300, 1 / 300))
        careers = fitted(ROWS.assign(weight=counts[ROWS["person_id"] - 1]))
        before, after = (kp.simulate(careers, s).table().stack() for s in (base, reform))
        cells.append(after)
        changes.append(after - before)
    rows = kp.bootstrap(fitted(ROWS), base, reform, draws=2, seed=7, level=1 - 1e-12)
    rows = rows.set_index(CELL).sort_index().loc["flat_benefit", "net_transfer_krw"]
    for prefix, draws in (("", pd.concat(cells, axis=1)), ("change_", pd.concat(changes, axis=1))):
        expected = draws.agg(["min", "max"], axis=1).loc[rows.index]
        np.testing.assert_allclose(
            rows[[f"{prefix}low", f"{prefix}high"]], expected, rtol=1e-6, atol=1
        )


def test_the_seed_decides_and_the_workers_do_not(base):
    careers = fitted(ROWS)
    with kp.computing(workers=1):
        first = kp.bootstrap(careers, base, draws=12, seed=1)
    pd.testing.assert_frame_equal(
        first, kp.bootstrap(careers, base, draws=12, seed=1), check_exact=True
    )
    assert not first.equals(kp.bootstrap(careers, base, draws=12, seed=2))


@pytest.mark.parametrize(("sampling_weights", "people"), [(False, 400), (True, 100)])
def test_the_error_of_a_mean_is_sd_over_root_n(sampling_weights, people, base):
    """Half earn 1 and half 3, so the standard deviation is 1."""
    rows = pd.concat(steady_career(n, 1980, 1 + 2 * (n % 2), weight=4) for n in range(100))
    found = kp.bootstrap(
        kp.read_careers(rows), base, by=None, draws=600, sampling_weights=sampling_weights
    )
    assert found.set_index("measure")["std_error"]["relative_income"] == pytest.approx(
        people**-0.5, rel=0.1
    )


def test_intervals_cover_a_known_truth(base):
    """The truth is a synthetic population's own result. benchmarks/ has a larger study."""
    batches = (table.to_pandas() for table in synthetic_rows(300_000, 1))
    rows = pd.concat(batch.query("birth_year in [1960, 1972, 1984]") for batch in batches)
    reform, by_person = kp.load_scenario("rate_13"), rows.set_index("person_id")
    truth = kp.compare(fitted(rows), base, reform).query("measure == 'net_transfer_krw'")
    random, levels, changes = np.random.default_rng(0), [], []
    for seed in range(20):
        chosen = random.choice(by_person.index.unique(), 1500, replace=False)
        # So few people are quicker on one thread.
        with kp.computing(workers=1):
            careers = fitted(by_person.loc[chosen])
            found = kp.bootstrap(careers, base, reform, draws=60, seed=seed, level=0.8)
        found = found.query("measure == 'net_transfer_krw' and scenario == 'rate_13'")
        for held, value, low, high in (
            (levels, "reform", "low", "high"),
            (changes, "change", "change_low", "change_high"),
        ):
            inside = (found[low].values <= truth[value].values) & (
                truth[value].values <= found[high].values
            )
            held.extend(inside[truth["change"] != 0])
    assert 0.7 < np.mean(levels) < 0.92
    assert 0.7 < np.mean(changes) < 0.92


def test_sensitivity_moves_one_assumption_at_a_time(small_sample, base):
    rows = kp.sensitivity(small_sample, base).query("measure == 'net_transfer_krw'")
    expected = {
        ("discount_rate", -0.01): {"discount_rate": 0.03},
        ("discount_rate", 0.01): {"discount_rate": 0.05},
        ("wage_growth", -0.01): {"wage_growth": {2021: 0.025}},
        ("wage_growth", 0.01): {"wage_growth": {2021: 0.045}},
        ("death_rates", -0.2): {"death_rate_ratio": 0.8},
        ("death_rates", 0.2): {"death_rate_ratio": 1.2},
    }
    groups = dict(list(rows.groupby(["assumption", "shift"])))
    assert set(groups) == set(expected)
    for move, changes in expected.items():
        cells = kp.simulate(small_sample, base.reform("x", **changes)).cells
        np.testing.assert_allclose(groups[move]["moved"], cells["net_transfer_krw"], rtol=1e-9)


def test_a_shift_of_a_discount_rate_that_follows_wages(base):
    careers = kp.read_careers(steady_career(1, 2010, 1.0))
    shifted = base.reform("x", discount_rate="wage_growth").reform(
        "x", discount_rate={"shift": 0.01}
    )
    pd.testing.assert_frame_equal(
        kp.simulate(careers, shifted).table(),
        kp.simulate(careers, base.reform("x", discount_rate=0.045)).table(),
    )


def test_an_empty_list_of_reforms_gives_no_columns_of_changes(base, small_sample):
    rows = kp.bootstrap(small_sample, base, [], draws=2, by=None)
    assert list(rows.filter(like="change")) == []
