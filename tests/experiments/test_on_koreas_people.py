"""Everything that takes careers takes the built-in people, and agrees with `simulate`."""

from dataclasses import replace

import numpy as np
import pytest

import kpension as kp
from kpension.panel.streaming.partitions import Partitions
from tests.support.proposals import on_law2026

# The first never paid, the next have the special pension and refunds, and the last are children.
COHORTS = [1890, 1940, 1958, 1968, 1990, 2030]
LAW2026 = kp.load_scenario("law2026")
SCENARIOS = [
    *map(kp.load_scenario, ["law2026", "choi2021", "us_formula"]),
    on_law2026("age_68"),
    LAW2026.reform("free", contribution_rate={1988: 0}),
    LAW2026.reform("basic", basic_pension=True),
]


@pytest.fixture(scope="module")
def people(small_korea):
    """A few whole cohorts, since the time goes by cohort."""
    [part] = small_korea.parts
    chosen = part.take(np.flatnonzero(np.isin(part.birth_year, COHORTS)))
    return replace(small_korea, parts=Partitions([chosen]))


def net_transfers(people, scenario, **options):
    cells = kp.simulate(people, scenario, **options).cells_by(None)
    assert np.isfinite(cells["net_transfer_krw"]).all()
    return pytest.approx(cells["net_transfer_krw"].tolist(), rel=1e-9)


def of_net_transfer(rows):
    return rows[rows["measure"] == "net_transfer_krw"]


@pytest.mark.parametrize(
    ("scenario", "min_years"), [(LAW2026, None), *((scenario, 0) for scenario in SCENARIOS)]
)
def test_the_experiments_agree_with_simulate(people, scenario, min_years):
    options = {"by": None, "min_years": min_years}
    later = scenario.reform("later", pension_age=67, wage_growth=0.03)
    expected = net_transfers(people, scenario, min_years=min_years)

    compared = of_net_transfer(kp.compare(people, scenario, later, **options))
    assert compared["baseline"].tolist() == expected
    assert compared["reform"].tolist() == net_transfers(people, later, min_years=min_years)
    assert kp.decompose(people, scenario, **options)["net_transfer_krw"].tolist() == expected
    resampled = kp.bootstrap(people, scenario, draws=2, **options)
    assert of_net_transfer(resampled)["estimate"].tolist() == expected
    moved = of_net_transfer(kp.sensitivity(people, scenario, **options))
    assert moved.drop_duplicates("birth_year")["baseline"].tolist() == expected
    assert kp.redistribution(people, scenario, min_years=min_years)["gini_after"].max() < 1


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)
def test_a_long_sweep_and_a_solved_rate_agree_with_simulate(people, scenario):
    grid = {"contribution_rate": np.linspace(0, 0.2, 11), "pension_age": [63, 67]}
    swept = kp.sweep(people, scenario, grid, by=None)
    last = swept.query("contribution_rate == 0.2 and pension_age == 67")
    dearest = scenario.reform("dearest", contribution_rate=0.2, pension_age=67)
    assert last["net_transfer_krw"].tolist() == net_transfers(people, dearest)

    solved = kp.solve(people, scenario, parameter="contribution_rate", target=0, birth_year=2030)
    fair = scenario.reform("fair", contribution_rate=solved["value"].item())
    cells = kp.simulate(people, fair).cells_by(None).set_index("birth_year")
    assert cells["net_transfer_krw"][2030] == pytest.approx(0, abs=1000)


def test_the_accounts_are_reconciled(people):
    rows = kp.reconcile(people, LAW2026).set_index("birth_year")
    cells = kp.simulate(people, LAW2026).cells_by(None).set_index("birth_year")
    expected = cells["net_transfer_krw"][rows.index].tolist()
    assert rows["lifetime_net_transfer_krw"].tolist() == pytest.approx(expected)


def test_a_chart_of_one_member_shows_what_they_pay(people):
    member = kp.simulate(people, LAW2026).members.query("birth_year == 1958").iloc[0]
    [panel] = kp.charts.cash_flows(people, LAW2026, member["person_id"]).axes
    millions = -sum(bar.get_height() for bar in panel.containers[0])
    assert 1e6 * millions == pytest.approx(member["pv_contributions_krw"])


def test_there_are_no_fits_to_chart(people):
    with pytest.raises(kp.InputError, match="no fits to show"):
        kp.charts.age_profiles(people)
