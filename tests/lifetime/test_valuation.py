import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kpension as kp
from tests.support import one_person
from tests.support.made_up import career_rows, saved, steady_career
from tests.support.one_person import Rules

AGES_TO_70 = {1973: 66, 1977: 67, 1981: 68, 1985: 69, 1989: 70}
CASES = {
    "base": ({}, Rules()),
    "rate": ({"contribution_rate": {2020: 0.13}}, Rules(rate=0.13)),
    "replacement": ({"target_replacement": {2020: 0.5}}, Rules(replacement=0.5)),
    "flat": ({"earnings_weight": {2020: 0}}, Rules(weight=0)),
    "steeper": ({"earnings_weight": {2020: 1.3}}, Rules(weight=1.3)),
    "earnings only": ({"earnings_weight": {2020: math.inf}}, Rules(weight=math.inf)),
    "later": ({"pension_age": AGES_TO_70}, Rules(highest_age=70)),
    "discount": ({"discount_rate": 0.045}, Rules(discount=0.045)),
    "wages": ({"wage_growth": {"shift": -0.01}}, Rules(growth=0.025)),
    "prices": ({"inflation": {1988: 0.03}}, Rules(inflation=0.03)),
}


def members_of(rows, scenario, folder):
    return kp.simulate(kp.read_careers(saved(rows, folder / "careers.parquet")), scenario).members


@pytest.mark.parametrize(("changes", "rules"), CASES.values(), ids=CASES)
def test_every_measure_agrees_with_the_one_person_version(changes, rules, base, tmp_path):
    rows = career_rows()
    members = members_of(rows, base.reform("reform", **changes), tmp_path)
    assert len(members) > 50
    for member in members.to_dict("records"):
        career = one_person.career_of(rows[rows["person_id"] == member["person_id"]])
        who = member["birth_year"], member["sex"], member["quintile"]
        expected = one_person.measures(rules, *who, career)
        assert {name: member[name] for name in expected} == pytest.approx(expected, rel=1e-9)


def test_forty_years_at_the_a_value_replace_forty_percent(base, tmp_path):
    """The Act's own promise. The A value of 2020 is 2,356,670 x 1.035^2."""
    member = members_of(steady_career(1, 2010, 1.0), base, tmp_path).iloc[0]
    assert member["replacement_rate"] == pytest.approx(0.4)
    assert member["monthly_pension_krw"] == pytest.approx(0.4 * 2_524_524, abs=1)


def test_discounting_at_wage_growth_just_adds_contributions_up(base, tmp_path):
    scenario = base.reform("wages", discount_rate="wage_growth")
    member = members_of(steady_career(1, 1990, 2.0), scenario, tmp_path).iloc[0]
    assert member["pv_contributions_krw"] == pytest.approx(40 * 12 * 0.09 * 2 * 2_524_524, rel=1e-6)


def test_discounting_at_the_funds_return_uses_its_path(base, tmp_path):
    rows = career_rows(people=10)
    at_return = base.reform("same", discount_rate="fund_return", fund_return={1988: 0.05})
    pd.testing.assert_frame_equal(
        members_of(rows, at_return, tmp_path).select_dtypes(float),
        members_of(rows, base.reform("same", discount_rate=0.05), tmp_path).select_dtypes(float),
    )


@given(seed=st.integers(0, 10**6), rate=st.floats(0.01, 0.6))
def test_present_value_at_the_irr_is_zero(seed, rate, base, tmp_path):
    rows = career_rows(seed, people=6, cohorts=(1938, 1970, 2010))
    careers = kp.read_careers(saved(rows, tmp_path / "careers.parquet"))
    scenario = base.reform("rate", contribution_rate={2020: rate})
    for member in kp.simulate(careers, scenario, min_years=0).members.itertuples():
        career = one_person.career_of(rows[rows["person_id"] == member.person_id])
        who = member.birth_year, member.sex, member.quintile
        paid, drawn, *_ = one_person.cash_flows(Rules(rate=rate), *who, career)
        assert one_person.at_60(drawn, member.irr) == pytest.approx(
            one_person.at_60(paid, member.irr), rel=1e-10
        )
