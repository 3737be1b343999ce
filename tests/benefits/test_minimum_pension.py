"""A floor on new old-age pensions, and on nothing else."""

import pytest

import kpension as kp
from tests.support.made_up import steady_career
from tests.support.one_couple import Person, rows_of, spell

pytestmark = pytest.mark.usefixtures("few_koreans")

NOW = kp.load_scenario("korea2026")


def members(people, scenario):
    rows = kp.simulate(kp.read_careers(rows_of(*people)), scenario).members
    return rows.sort_values("person_id")


@pytest.mark.parametrize("lives", ["whole", "from_60"])
def test_it_lifts_only_new_small_pensions(lives):
    people = [
        # The first two claim in 2030. The cap holds the second to 0.15 of the A value.
        [Person(1966, "male", 1, spell(48, 59, 0.3))],
        [Person(1969, "male", 1, spell(20, 55, 0.15), claim_offset=-4)],
        # A claim in 2029, and a pension that is over the floor.
        [Person(1965, "male", 1, spell(48, 59, 0.3))],
        [Person(1966, "male", 4, spell(25, 59, 1.5))],
    ]
    base = NOW.reform("x", lives=lives)
    old = members(people, base)["monthly_pension_krw"].tolist()
    new = members(people, base.reform("y", minimum_pension={2030: 0.2}))["monthly_pension_krw"]
    floor = 0.2 * NOW.economy.a_value(2026)
    assert max(old[:3]) < floor
    assert new.tolist() == pytest.approx([floor, floor, *old[2:]])


def test_it_needs_the_qualifying_years_even_without_the_refund():
    careers = kp.read_careers(steady_career(1, 1975, 0.5, ages=range(55, 60)))
    base = kp.load_scenario("choi2021")
    old, new = (
        kp.simulate(careers, one, min_years=0).members["monthly_pension_krw"].item()
        for one in (base, base.reform("x", minimum_pension=0.2))
    )
    assert 0 < new == old


def test_it_raises_no_survivor_pension_and_nothing_before_a_deferred_claim():
    # He is awarded his pension in 2027, and first draws it in 2031.
    couple = [
        Person(1964, "male", 1, spell(49, 59, 0.2), claim_offset=4),
        Person(1966, "female", 1),
    ]
    careers = kp.read_careers(rows_of(couple))
    old, new = (
        kp.project_fund(one, until=2040, careers=careers).yearly.set_index("year")
        for one in (NOW, "minimum_pension_20")
    )
    assert new["survivor_krw"].equals(old["survivor_krw"])
    assert new.loc[:2030, "benefits_krw"].equals(old.loc[:2030, "benefits_krw"])

    rows = kp.snapshot(careers, "minimum_pension_20", 2031).query("person_id == 0")
    first_payment = 0.2 * NOW.economy.a_value(2026) * 1.022**4
    assert rows["old_age_krw"].max() == pytest.approx(first_payment)
