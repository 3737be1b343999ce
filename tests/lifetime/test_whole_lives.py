"""Whole lives of many people. `tests/benefits/test_one_couple.py` checks the amounts."""

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.lifetime.one_person import member_flows
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope
from tests.support.made_up import career_rows, detailed_career, repeated_by_weight

CURRENT = kp.load_scenario("current")
KINDS = ["pv_old_age_krw", "pv_disability_krw", "pv_survivor_krw", "pv_refund_krw"]


@pytest.fixture(scope="module")
def result(small_korea):
    return kp.simulate(small_korea, CURRENT)


def test_everyone_who_ever_pays_is_valued_and_the_kinds_add_up(result, small_korea):
    has_paid = small_korea.to_frame().groupby("person_id")["density"].sum() > 0
    members = result.members
    assert set(members["person_id"]) == set(has_paid[has_paid].index)
    assert (members[KINDS] >= 0).all().all()
    assert members[KINDS].sum(axis=1).tolist() == pytest.approx(members["pv_benefits_krw"].tolist())
    with_basic = members["net_transfer_krw"] + members["pv_basic_pension_krw"]
    assert members["net_transfer_with_basic_krw"].tolist() == pytest.approx(with_basic.tolist())


def test_results_are_grouped_by_the_type_that_is_paid_longest(few_koreans):
    mostly_regional = dict.fromkeys(range(20, 45), "regional") | dict.fromkeys(
        range(45, 60), "workplace"
    )
    rows = [
        detailed_career(1, 1990, 0.5, member_type=mostly_regional),
        detailed_career(2, 1990, 1.5, member_type=dict.fromkeys(range(20, 60), "workplace")),
    ]
    result = kp.simulate(kp.read_careers(pd.concat(rows)), CURRENT)
    cells = result.cells_by("member_type").set_index("member_type")
    assert cells["relative_income"].to_dict() == pytest.approx({"workplace": 1.5, "regional": 0.5})


def test_flows_are_worth_nothing_at_the_irr(result, small_korea):
    people = ValuedPeople.of(small_korea, CURRENT, Scope())
    assert result.members["irr"].notna().all()
    for member in result.members.iloc[::300].itertuples():
        flows = member_flows(people, member.person_id, None)
        a_values = CURRENT.economy.a_value(member.birth_year + flows["age"].to_numpy())
        worth = a_values / (1 + member.irr) ** flows["age"]
        paid, drawn = flows["contributions_krw"] @ worth, flows["expected_pension_krw"] @ worth
        assert drawn == pytest.approx(paid, rel=1e-8)


def test_lives_from_60_on_the_new_base_are_those_of_the_old(small_sample):
    old = kp.simulate(small_sample, "law2026").cells
    new = kp.simulate(small_sample, CURRENT.reform("law2026", lives="from_60")).cells
    pd.testing.assert_frame_equal(new, old)


def test_the_two_kinds_of_lives_can_be_compared_either_way(small_korea):
    def survivors(*scenarios):
        return kp.compare(small_korea, *scenarios, by=None).query("measure == 'pv_survivor_krw'")

    assert (survivors("law2026", "current")["baseline"] == 0).all()
    assert survivors("current", "law2026")["change"].max() <= 0


def test_assumed_families_give_nearly_what_peoples_own_do(korea):
    rows = pd.concat(
        part.take(np.flatnonzero(np.isin(part.birth_year, [1955, 1975, 2000]))).rows().to_pandas()
        for part in korea.parts
    )
    alone = kp.read_careers(
        rows.drop(columns=["partner_id", "births", "children", "military_months"])
    )
    lent = kp.simulate(alone, CURRENT)
    assert any("name no partners" in notice for notice in lent.notices)
    own = (
        kp.simulate(korea, CURRENT, members=False).cells_by("sex").set_index(["birth_year", "sex"])
    )
    lent = lent.cells_by("sex").set_index(["birth_year", "sex"])
    error = lent["pv_benefits_krw"] / own["pv_benefits_krw"][lent.index] - 1
    assert error.abs().max() < 0.03


def test_a_weight_is_that_many_people_and_workers_change_no_digit(few_koreans):
    rows = career_rows().assign(weight=lambda rows: 1 + rows["person_id"] % 3)
    weighted = kp.simulate(kp.read_careers(rows), CURRENT).cells
    with kp.computing(workers=1):
        assert kp.simulate(kp.read_careers(rows), CURRENT).cells.equals(weighted)
    repeated = kp.simulate(kp.read_careers(repeated_by_weight(rows)), CURRENT).cells
    pd.testing.assert_frame_equal(weighted, repeated, rtol=1e-10)


def test_the_scenarios_own_children_replace_the_assumed_ones(few_koreans):
    careers = kp.read_careers(detailed_career(1, 2010, sex="female"))

    def pension(**changes):
        return kp.simulate(careers, CURRENT.reform("with", **changes)).members[
            "monthly_pension_krw"
        ]

    # Forty years and half of 12 + 15 months, against half of 12, all at the A value.
    assert (pension(children=2) / pension(children=1)).item() == pytest.approx(41.125 / 40.5)


def test_seventy_in_a_hundred_of_the_elderly_draw_the_basic_pension(korea):
    rows = kp.snapshot(korea, CURRENT, 2045).query("birth_year <= 1980")
    draws = np.average(rows["basic_pension_krw"] > 0, weights=rows["weight"])
    assert draws == pytest.approx(0.7, abs=0.003)
    low, high = (rows[rows["quintile"] == quintile] for quintile in (1, 5))
    assert np.average(low["basic_pension_krw"] > 0, weights=low["weight"]) > 0.7
    assert np.average(high["basic_pension_krw"] > 0, weights=high["weight"]) < 0.6


def test_a_pension_age_of_75_is_financed_and_valued(few_koreans):
    late = kp.financed(CURRENT.reform("late", pension_age={1975: 75}, fund_return=0.02))
    cells = kp.simulate(few_koreans, late).cells_by(None).set_index("birth_year")
    usual = kp.simulate(few_koreans, CURRENT).cells_by(None).set_index("birth_year")
    assert 0.4 < cells["pv_old_age_krw"][1990] / usual["pv_old_age_krw"][1990] < 0.8


def test_scenarios_that_share_their_pensions_give_what_each_gives_alone(small_korea):
    reforms = [
        CURRENT.reform("rate", contribution_rate=0.2),
        CURRENT.reform("later", pension_age=67),
        CURRENT.reform("discount", discount_rate=0.05),
    ]
    together = kp.compare(small_korea, CURRENT, reforms, by=None).set_index(["scenario", "measure"])
    for reform in reforms[::2]:
        alone = kp.simulate(small_korea, reform).cells_by(None)
        for measure in ("net_transfer_krw", "pv_refund_krw", "irr", "pv_basic_pension_krw"):
            seen = together["reform"].sort_index(kind="stable")[reform.name, measure]
            assert seen.tolist() == pytest.approx(alone[measure].tolist(), rel=1e-12)
