"""Reforms of the Basic Pension, worked out by hand for people with no National Pension."""

import pytest

import kpension as kp
from tests.support.made_up import steady_career
from tests.support.members import steps
from tests.support.one_couple import Person, rows_of, spell

pytestmark = pytest.mark.usefixtures("few_koreans")

NOW = kp.load_scenario("korea2026")
# Two years are too few for a pension, so nothing is offset.
COUPLE = [Person(1950, "male", 1, spell(40, 41, 0.5)), Person(1952, "female", 1)]
PENSIONERS = [Person(1960, "male", 5, spell(28, 59, 2.0)), Person(1961, "female", 1)]
# Prices rise by 2.2% in 2026 to 2030, and wages by 4.1%.
IN_2030 = 349_700 * 1.022**4


def amounts(year, people=COUPLE, **changes):
    """All that the husband may draw, from the least."""
    rows = kp.snapshot(kp.read_careers(rows_of(people)), NOW.reform("x", **changes), year)
    won = rows.loc[rows["person_id"] == 0, "basic_pension_krw"]
    return sorted(set(won[won > 0].round(4)))


@pytest.mark.parametrize(
    ("changes", "alone"),
    [
        ({"basic_pension_amount": {2027: 400_000}}, 400_000 * 1.022**3),
        ({"basic_pension_amount": {2027: 400_000, 2029: 400_000}}, 400_000 * 1.022),
        ({"basic_pension_amount": {2031: 400_000}}, IN_2030),
        ({"basic_pension_indexation": "wages"}, 349_700 * 1.041**4),
        ({"basic_pension_indexation": {2030: "wages"}}, 349_700 * 1.022**3 * 1.041),
        (
            {
                "basic_pension_amount": {2027: 400_000},
                "basic_pension_indexation": {2027: "wages", 2030: "prices"},
            },
            400_000 * 1.041**2 * 1.022,
        ),
    ],
)
def test_the_amount_and_its_indexation(changes, alone):
    assert amounts(2030, **changes) == pytest.approx([0.8 * alone, alone])


def test_the_cut_for_a_couple():
    expected = [0.9 * IN_2030, IN_2030]
    assert amounts(2030, basic_pension_couple_cut={2030: 0.1}) == pytest.approx(expected)


def test_an_offset_of_zero_removes_the_link():
    assert amounts(2030, PENSIONERS)[-1] < 0.8 * IN_2030
    whole = [0.8 * IN_2030, IN_2030]
    assert amounts(2030, PENSIONERS, basic_pension_offset=0) == pytest.approx(whole)


def test_the_poorest_get_their_own_amount():
    band = {"basic_pension_poorest_share": 0.3, "basic_pension_poorest_amount": {2029: 600_000}}
    more = 600_000 * 1.022
    expected = [0.8 * IN_2030, IN_2030, 0.8 * more, more]
    assert amounts(2030, **band) == pytest.approx(expected)


def test_the_bands_have_their_shares_of_the_elderly_and_add_up_to_the_fund(few_koreans):
    reform = NOW.reform(
        "x",
        basic_pension_coverage={2030: 0.5},
        basic_pension_poorest_share={2030: 0.2},
        basic_pension_poorest_amount={2030: 2_000_000},
    )
    rows = kp.snapshot(few_koreans, reform, 2030).query("birth_year <= 1965")
    shares, won = rows["weight"] / rows["weight"].sum(), rows["basic_pension_krw"]
    assert shares[won > 0].sum() == pytest.approx(0.5, abs=0.005)
    assert shares[won > 1.01 * IN_2030].sum() == pytest.approx(0.2, abs=0.005)

    fund, unreformed = (kp.project_fund(one, until=2030).yearly for one in (reform, NOW))
    cost = fund.pop("basic_pension_krw")
    assert 12 * won @ rows["weight"] == pytest.approx(cost.iloc[-1], rel=1e-9)
    assert cost[:-1].tolist() == pytest.approx(unreformed["basic_pension_krw"][:-1].tolist())
    assert fund["fund_krw"].equals(unreformed["fund_krw"])


def test_the_calculator_and_lives_from_60_follow_the_amount():
    law = kp.load_scenario("law2026").reform("x", basic_pension=[1] * 5)
    doubled = law.reform("doubled", basic_pension_amount=2 * 349_700)
    member = steps("1961-03", doubled, years=8, first_month="2010-01")
    assert member["basic_pension"] == 2 * 349_700

    careers = kp.read_careers(steady_career(1, 1975, 0.3, ages=range(50, 60)))
    old, new = (kp.simulate(careers, one).members["pv_basic_pension_krw"] for one in (law, doubled))
    assert new.item() == pytest.approx(2 * old.item())


def test_they_are_described_with_their_years():
    reform = kp.load_scenario("basic_pension_400k")
    assert "400,000 won from 2027, instead of the standard amount" in reform.describe()
    later = NOW.reform("x", basic_pension_amount={2030: 400_000})
    assert "2030년부터 40만원 (기존 2027년부터 40만원)" in later.describe(reform, lang="ko")
    wages = NOW.reform("x", basic_pension_indexation={"2030": "wages"})
    assert "wages from 2030, instead of prices" in wages.describe()
    assert "2030년부터 임금 (기존 물가)" in wages.describe(lang="ko")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"basic_pension_indexation": "gdp"}, "expected 'prices' or 'wages'"),
        ({"basic_pension_indexation": {2030: 1}}, "expected 'prices' or 'wages'"),
        ({"basic_pension_amount": {"shift": 50_000}}, "no path to shift"),
    ],
)
def test_what_they_do_not_take(changes, cause):
    with pytest.raises(kp.InputError, match=cause):
        kp.load_scenario("basic_pension_400k").reform("x", **changes)
