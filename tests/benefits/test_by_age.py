"""The cohort engine at any ages, against plain loops that share no code with it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import kpension as kp
from kpension.panel.careers import GivenCareers
from kpension.panel.people import People
from kpension.panel.streaming.partitions import Partitions
from tests.support import one_person
from tests.support.made_up import steady_career

BORN, AGES = 1980, np.arange(15, 70)


def careers_at_all_ages(density, income):
    """No file holds these ages, so they take the place of a file's."""
    read = kp.read_careers(steady_career(1, BORN, 1.0))
    [part] = read.parts
    wide = GivenCareers.of(
        People(**part.identity()),
        quintile=np.array([3]),
        density=density[None],
        relative_income=income[None],
        first_age=int(AGES[0]),
    )
    return replace(read, parts=Partitions([wide]))


@pytest.mark.parametrize("last_age_paid", [59, 62, 64, 67, 69])
def test_ages_15_to_69(last_age_paid):
    density = np.where(last_age_paid >= AGES, 0.3 + AGES / 100, 0)
    income = 0.5 + AGES / 50
    member = kp.simulate(careers_at_all_ages(density, income), "choi2021").members.iloc[0]

    rules, alive = one_person.Rules(), [1] * 60 + one_person.survival("male", 3)
    career = {age: (n, z) for age, n, z in zip(AGES.tolist(), density, income, strict=True) if n}
    paid = {
        age: 12
        * n
        * z
        * rules.a_value(BORN + age)
        * rules.contribution_rate(BORN + age)
        * alive[age]
        for age, (n, z) in career.items()
    }
    b_value = density @ income / density.sum()
    accrued = sum(n * rules.yearly_accrual(BORN + age, b_value) for age, (n, _) in career.items())
    claim = max(65, last_age_paid + 1)
    pension = rules.a_value(BORN + claim - 1) * accrued
    drawn = {age: pension * 1.02 ** (age - claim) * alive[age] for age in range(claim, 100)}

    def net(rate):
        return one_person.at_60(drawn, rate) - one_person.at_60(paid, rate)

    assert member["net_transfer_nominal_krw"] == pytest.approx(net(0.04), rel=1e-9)
    assert member["irr"] == pytest.approx(brentq(net, 0, 1, xtol=1e-14), rel=1e-9)


def test_a_short_record_past_60_is_refunded_when_it_ends():
    # One year at 63, refunded at 64 with a year's interest at 3.3%, to those still alive.
    scenario = kp.load_scenario("law2026").reform("x", life_table="study")
    careers = careers_at_all_ages(1.0 * (AGES == 63), np.ones(len(AGES)))
    [irr] = kp.simulate(careers, scenario, min_years=0).members["irr"]
    alive = one_person.survival("male", 3)
    assert 1 + irr == pytest.approx(1.033 * alive[4] / alive[3])


def test_members_with_their_own_claims_under_several_laws_at_once():
    people = [
        steady_career(number, 1975, 0.2 + number / 10).assign(claim_offset=number - 5)
        for number in range(11)
    ]
    careers, now = kp.read_careers(pd.concat(people)), kp.load_scenario("law2026")
    reforms = [
        now.reform("cut", early_claim_cut={2037: 0.004}, cap_years={2037: 10}),
        now.reform("later", pension_age=67, wage_growth=0.03),
    ]
    together = kp.compare(careers, now, reforms, by=None).set_index(["scenario", "measure"])
    for reform in reforms:
        [alone] = kp.simulate(careers, reform).cells_by(None)["pv_benefits_krw"]
        assert together["reform"][reform.name, "pv_benefits_krw"] == pytest.approx(alone, rel=1e-12)
