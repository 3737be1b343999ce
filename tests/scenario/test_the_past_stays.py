"""Whatever its value, a lever that is dated in a year changes no flow before that year."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, reject, settings
from hypothesis import strategies as st

import kpension as kp
from kpension.scenario.keys import DATED_CHOICES, KEYS
from kpension.scenario.uses import accepted_keys
from tests.support.cohorts import some_cohorts

pytestmark = pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning:.*means_test")

NOW = kp.load_scenario("korea2026")
# The discount rate takes no dates on this base, and moves no flow.
LEVERS = [
    name
    for name in accepted_keys(NOW)
    if KEYS[name].by and not KEYS[name].by_birth_year and name != "discount_rate"
]
# Some levers do nothing until another is in force.
IN_FORCE = NOW.reform(
    "in force",
    adjustment_start=2027,
    last_contribution_age={2027: 62},
    contribution_subsidy={2027: 0.3},
    basic_pension_poorest_share={2027: 0.2},
    basic_pension_poorest_amount={2027: 450_000},
    minimum_pension={2027: 0.1},
    funded_share={2027: 0.2},
)
# A funded account's pension is priced on the returns and prices of all its years.
FORESEEN_BY_ACCOUNTS = ("inflation", "fund_return")
YEARS = st.integers(2028, 2075)
LAST_YEAR = 2080
EARLIEST_CLAIM_AGE = 55


@pytest.fixture(autouse=True)
def _in_place_of_the_built_in_people(monkeypatch):
    people = some_cohorts()
    monkeypatch.setattr("kpension.population.korea.people._usual_people", lambda: people)


def values_of(name):
    key = KEYS[name]
    if name in DATED_CHOICES:
        return st.sampled_from(DATED_CHOICES[name])
    highest = key.highest if np.isfinite(key.highest) else 1000
    if key.is_whole:
        return st.integers(int(key.lowest), int(highest))
    return st.integers(0, 100).map(lambda step: np.linspace(key.lowest, highest, 101)[step])


@cache
def fund_of(scenario):
    yearly = kp.project_fund(scenario, until=LAST_YEAR, careers=some_cohorts()).yearly
    return yearly.set_index("year").select_dtypes("number")


@cache
def snapshot_of(scenario, year):
    return kp.snapshot(some_cohorts(), scenario, year).drop(columns="scenario")


def assert_same_before(year, base, reform):
    old, new = (fund_of(one).loc[: year - 1] for one in (base, reform))
    # A funded account brings columns of its own.
    old = old.reindex(columns=new.columns, fill_value=0.0)
    pd.testing.assert_frame_equal(new, old, rtol=1e-9, atol=0)
    old, new = (snapshot_of(one, year - 1) for one in (base, reform))
    pd.testing.assert_frame_equal(new, old, rtol=1e-9, atol=1e-6)


def reaches_back(year, base, changes):
    try:
        assert_same_before(year, base, base.reform("x", **changes))
    except AssertionError:
        return True
    except kp.InputError as error:
        if "nobody is left to pay" in str(error):
            reject()
        raise
    return False


@pytest.mark.parametrize("base", [NOW, IN_FORCE], ids=lambda base: base.name)
@settings(max_examples=3, phases=[Phase.generate])
@given(YEARS, st.fixed_dictionaries({name: values_of(name) for name in LEVERS}))
def test_levers_by_calendar_year(base, year, values):
    """All move at once, so that each example tries every lever. A failure names the culprits."""
    foreseen = FORESEEN_BY_ACCOUNTS if base.law.has_funded_accounts else ()
    changes = {name: {year: value} for name, value in values.items() if name not in foreseen}
    if reaches_back(year, base, changes):
        culprits = [name for name in changes if reaches_back(year, base, {name: changes[name]})]
        pytest.fail(f"flows before {year} changed, through {culprits or 'levers together'}")


@settings(max_examples=2)
@given(YEARS, values_of("pension_age_link"))
def test_levers_that_are_dated_in_other_ways(year, link):
    first_cohort = year - EARLIEST_CLAIM_AGE
    reform = NOW.reform("x", adjustment_start=year, pension_age_link={first_cohort: link})
    assert_same_before(year, NOW, reform)
