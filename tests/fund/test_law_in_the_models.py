"""The cell models take each rule from the law, at its date."""

from dataclasses import replace

import numpy as np
import pytest

import kpension as kp
from kpension.fund.aggregate.model import aggregate_flows
from kpension.fund.national.model import national_flows
from kpension.fund.projection import FundResult
from kpension.law.schedule import Schedule
from kpension.scenario.keys import KEYS

LAW2026 = kp.load_scenario("law2026")
STRUCTURAL = kp.load_scenario("kihasa2001_structural")
GRADES = ("disability_share_1", "disability_share_2", "disability_share_3")


def yearly(base, until=None, **changes):
    return kp.project_fund(base.reform("x", **changes), until=until).yearly.set_index("year")


@pytest.mark.parametrize("base", [LAW2026, STRUCTURAL], ids=lambda base: base.name)
def test_a_disability_pension_is_the_laws_share_of_the_basic_amount(base):
    """Awards are linear in the shares, so halving them goes half the way to having none."""
    whole, half, none = (
        yearly(base, **dict(zip(GRADES, [scale, 0.8 * scale, 0.6 * scale], strict=True)))
        for scale in (1, 0.5, 0)
    )
    assert none["disability_krw"][2060] < 0.7 * whole["disability_krw"][2060]
    np.testing.assert_allclose(
        2 * half["disability_krw"], whole["disability_krw"] + none["disability_krw"]
    )
    assert np.isfinite(none["benefits_krw"]).all()


def test_the_cohort_model_passes_over_qualifying_years_altogether(caplog):
    assert yearly(LAW2026, qualifying_years=25).equals(yearly(LAW2026))
    assert caplog.messages == ["x: the projection passes over qualifying_years."]


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, key in KEYS.items()
        if key.table == "law" and {"aggregate_model", "structural_mode"} & set(key.read_by)
    ],
)
def test_a_rule_dated_2040_moves_no_earlier_flow_of_the_aggregate_model(name):
    halved = float(STRUCTURAL.law.at(name, 2040)) / 2
    old, new = (yearly(STRUCTURAL, **changes) for changes in ({}, {name: {2040: halved}}))
    assert new.loc[:2039].equals(old.loc[:2039])
    assert not new.equals(old)


@pytest.mark.parametrize(
    ("base", "flows_of", "rule", "value"),
    [
        (LAW2026, national_flows, "a_value_years", 1),
        (LAW2026, national_flows, "claim_window", 2),
        (STRUCTURAL, aggregate_flows, "a_value_years", 1),
    ],
)
def test_a_rule_that_is_no_key_is_read_at_its_date_too(base, flows_of, rule, value):
    schedule = base.law.schedules[rule].replaced_by(Schedule.of({2040: value}))
    law = base.law.reformed({rule: schedule})
    amended = replace(base, scheme=replace(base.scheme, law=law))
    old, new = (flows_of(scenario, 2060) for scenario in (base, amended))
    is_changed = ~np.isclose(old.outgo, new.outgo, rtol=1e-12, atol=0)
    # An A value applies to the next year's awards.
    assert old.years[is_changed][0] == (2041 if rule == "a_value_years" else 2040)


def test_a_subsidy_does_not_make_a_scheme_the_civil_servants():
    flows = national_flows(LAW2026, 2040)
    subsidy = np.full(len(flows.years), 1e12)
    plain = FundResult.of(LAW2026, flows)
    helped = FundResult.of(
        LAW2026, replace(flows, columns={**flows.columns, "subsidy_krw": subsidy})
    )
    assert helped.position[0] - plain.position[0] == pytest.approx(1e12)
    assert set(helped.yearly) == {*plain.yearly, "subsidy_krw"}
    assert np.isnan(helped.turning_points["first_deficit_year"])
