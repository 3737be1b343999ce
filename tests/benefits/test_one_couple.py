"""Whole lives against a plain calculation for one couple, which shares no rule with the engine."""

from functools import cache

import pytest

import kpension as kp
from tests.support.misses import known_miss
from tests.support.one_couple import Member, Person, World, rows_of, spell

PASSING = [0.95, 0.85, 0.7, 0.45, 0.2]
HUSBAND = Person(1975, "male", 4, spell(25, 57, 1.3))
COUPLES = {
    "single": [HUSBAND],
    "a wife who never pays": [HUSBAND, Person(1978, "female", 1)],
    "each keeps their own pension": [HUSBAND, Person(1977, "female", 3, spell(24, 55, 1.0))],
    "she gives up a small pension": [
        HUSBAND,
        Person(1978, "female", 1, spell(45, 55, 0.3, kind="regional")),
    ],
    "under ten years": [
        Person(1970, "male", 2, spell(30, 36, 0.8, 0.9)),
        Person(1972, "female", 1, spell(22, 23, 0.6) | spell(56, 61, 0.4, kind="voluntary")),
    ],
    "refunds before 1999": [
        Person(
            1962, "male", 3, spell(26, 32, 1) | spell(40, 58, 0.9), refunded_at=34, repaid_at=50
        ),
        Person(1965, "female", 2, spell(23, 28, 0.7) | spell(42, 55, 0.5), refunded_at=30),
    ],
    "a repayment long after the last job": [
        Person(1964, "male", 3, spell(30, 55, 1)),
        Person(1966, "female", 2, spell(22, 25, 0.7), refunded_at=27, repaid_at=50),
    ],
    "a buy-back": [
        Person(1963, "male", 2, spell(36, 58, 0.7, 0.75, "regional")),
        Person(1966, "female", 1, spell(52, 58, 0.4, kind="voluntary"), bought=(56, 4.5)),
    ],
    "early and deferred claims": [
        Person(1980, "male", 3, spell(27, 52, 1.1), claim_offset=-4),
        Person(1981, "female", 4, spell(25, 58, 1.2), claim_offset=3),
    ],
    "claims before 60": [
        Person(1954, "male", 3, spell(34, 52, 1.1), claim_offset=-5),
        Person(1957, "female", 1),
    ],
    "the earnings test": [
        Person(1958, "male", 5, spell(30, 59, 3.0)),
        Person(1970, "female", 5, spell(48, 59, 2.4)),
    ],
    "the cap": [
        Person(1966, "male", 1, spell(22, 59, 0.2)),
        Person(1973, "female", 1, spell(25, 45, 0.05) | spell(46, 52, 0.25, 0.7), claim_offset=2),
    ],
    "a low income that rises": [Person(1975, "male", 1, spell(22, 47, 0.3) | spell(48, 58, 0.6))],
    "credits": [
        Person(2006, "male", 3, spell(26, 58, 1), births=(30, 32, 35), military_months=18),
        Person(2007, "female", 1, spell(24, 32, 0.6), births=(29, 31, 34)),
    ],
    "earlier credits": [
        Person(1990, "male", 3, spell(26, 44, 1), births=(30, 32), military_months=21),
        Person(1991, "female", 2, spell(24, 50, 0.6), births=(29, 31)),
    ],
    "a wide gap in age": [
        Person(1960, "male", 4, spell(28, 59, 1.2)),
        Person(1982, "female", 2, spell(30, 50, 0.6)),
    ],
    "the special pension": [
        Person(1940, "male", 2, spell(52, 58, 0.8)),
        Person(1944, "female", 1, spell(55, 62, 0.4, kind="regional")),
    ],
}
REFORM = {
    "survivor_share_kept": {2055: 0.7},
    "survivor_share_long": {2045: 0.75},
    "disability_share_1": {2028: 1.8},
}
KINDS = ["contributions", "old_age", "disability", "survivor", "refund", "basic_pension"]


def to_1e_9(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-9)


@cache
def scenario_and_world(reformed=False):
    scenario = kp.load_scenario("korea2026").reform("five shares", basic_pension=PASSING)
    if not reformed:
        return scenario, World(scenario, PASSING)
    scenario = scenario.reform("for survivors", **REFORM)
    return scenario, World(scenario, PASSING, *REFORM.values())


@cache
def by_hand(name, reformed=False):
    _, world = scenario_and_world(reformed)
    people = COUPLES[name]
    return [Member(world, *people[place:], *people[:place]) for place in range(len(people))]


@cache
def values_by_hand(name, reformed=False):
    """Those who never pay are not among the members."""
    members = [member for member in by_hand(name, reformed) if member.own.person.work]
    return [member.present_values() for member in members]


@cache
def simulated(reformed=False):
    scenario, _ = scenario_and_world(reformed)
    members = kp.simulate(kp.read_careers(rows_of(*COUPLES.values())), scenario).members
    members = members.sort_values("person_id")
    return {name: members[members["person_id"] // 10 == n] for n, name in enumerate(COUPLES)}


@cache
def careers_of(name):
    return kp.read_careers(rows_of(COUPLES[name]))


@cache
def fund_of(name):
    scenario, _ = scenario_and_world()
    return kp.project_fund(scenario, careers=careers_of(name)).yearly.set_index("year")


def yearly_won(name, year):
    """What each spouse can expect in a year, by the snapshot."""
    rows = kp.snapshot(careers_of(name), scenario_and_world()[0], year)
    won = 12 * rows.filter(like="_krw").mul(rows["weight"], axis=0)
    return won.groupby(rows["person_id"]).sum()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", COUPLES)
def test_each_kind_of_benefit_agrees(name, kind):
    column = f"pv_{kind}_krw"
    expected = [values[column] for values in values_by_hand(name)]
    assert simulated()[name][column].tolist() == to_1e_9(expected)


@pytest.mark.parametrize(
    "name",
    ["a wife who never pays", "each keeps their own pension", "she gives up a small pension"],
)
def test_a_later_reform_of_survivor_pensions_agrees(name):
    expected = [values["pv_survivor_krw"] for values in values_by_hand(name, True)]
    assert simulated(True)[name]["pv_survivor_krw"].tolist() == to_1e_9(expected)
    assert expected[0] > 1.1 * values_by_hand(name)[0]["pv_survivor_krw"]


def test_a_disability_pension_over_the_basic_amount_may_reach_the_last_five_years_income():
    """The cap is the greater of two means, and not that of the whole record alone (Act art. 53)."""
    name = "a low income that rises"
    [expected] = [values["pv_disability_krw"] for values in values_by_hand(name, True)]
    assert simulated(True)[name]["pv_disability_krw"].item() == to_1e_9(expected)


@pytest.mark.parametrize(("months", "is_covered"), [(0.9, False), (1, True)])
def test_less_than_a_month_gives_no_cover(months, is_covered):
    """Before 1999 any record was a third of the coverable time, and fitted careers pay slivers."""
    member = Person(1950, "male", 3, spell(40, 40, 1.0, months / 12))
    careers = kp.read_careers(rows_of([member, Person(1952, "female", 1)]))
    [values] = kp.simulate(careers, "current").members.to_dict("records")
    assert (values["pv_disability_krw"] > 0) == is_covered
    assert (values["pv_survivor_krw"] > 0) == is_covered


def test_the_couples_meet_the_rules_that_they_are_named_for():
    def gives_up(name):
        _, given_up = by_hand(name)[0].survivor()
        return any(given_up.values())

    assert gives_up("she gives up a small pension")
    assert not gives_up("each keeps their own pension")
    assert not any(member.own.has_pension for member in by_hand("under ten years"))
    assert any(member.own.uncapped > member.own.cap for member in by_hand("the cap"))
    for life in (member.own for member in by_hand("the earnings test")):
        assert life.old_age(life.settled + 4) < life.old_age(life.settled + 4, tested=False)
    for name in ("credits", "a buy-back"):
        wife = by_hand(name)[1].own
        assert wife.has_pension and len(wife.person.work) < 10


def test_the_usual_five_shares_replace_the_means_test_too():
    usual = [1, 0.9, 0.7, 0.4, 0.1]
    scenario = kp.load_scenario("korea2026").reform("usual shares", basic_pension=usual)
    members = kp.simulate(careers_of("a wife who never pays"), scenario).members
    husband = Member(World(scenario, usual), *COUPLES["a wife who never pays"])
    expected = husband.present_values()["pv_basic_pension_krw"]
    assert members["pv_basic_pension_krw"].item() == to_1e_9(expected)


@pytest.mark.parametrize("name", ["a wife who never pays", "each keeps their own pension"])
@pytest.mark.parametrize("year", [2028, 2058])
def test_a_snapshot_gives_each_spouse_what_they_draw(name, year):
    husband, wife = by_hand(name)
    won = yearly_won(name, year)
    divorced = husband.divorcing * husband.own.alive[year] * wife.own.alive[year]
    his, hers = (member.split_share() * member.own.old_age(year) for member in (husband, wife))
    to_her = divorced * (his - hers)
    assert (to_her > 0) == (year == 2058)

    expected = {
        "old_age_krw": [husband.old_age()[year] - to_her, wife.old_age()[year] + to_her],
        "survivor_krw": [wife.survivor()[0][year], husband.survivor()[0][year]],
        "disability_krw": [husband.disability_pensions[year], wife.disability_pensions[year]],
        "basic_pension_krw": [husband.basic_pension()[year], wife.basic_pension()[year]],
        "contribution_krw": [husband.contributions()[year], wife.contributions()[year]],
    }
    for column, amounts in expected.items():
        assert won[column].tolist() == to_1e_9(amounts), column


@pytest.mark.parametrize(
    ("name", "year"),
    [
        ("credits", 2050),
        ("credits", 2090),
        ("she gives up a small pension", 2030),
        ("she gives up a small pension", 2060),
    ],
)
def test_the_fund_is_the_sum_of_the_two(name, year):
    couple = by_hand(name)

    def both(amount):
        return sum(map(amount, couple))

    expected = {
        "contributions_krw": both(lambda one: one.contributions()[year]),
        "old_age_krw": both(lambda one: one.old_age()[year] - one.survivor()[1][year]),
        "disability_krw": both(lambda one: one.disability_pensions[year]),
        "survivor_krw": both(lambda one: one.survivor()[0][year]),
        "refunds_krw": both(lambda one: one.refunds()[year] + one.lump_sums[year]),
        "basic_pension_krw": both(lambda one: one.basic_pension()[year]),
        "state_subsidy_krw": both(lambda one: one.state_subsidy(year)),
    }
    assert (expected["state_subsidy_krw"] > 0) == (year == 2090)
    assert fund_of(name).loc[year, list(expected)].to_dict() == to_1e_9(expected)


@known_miss("a disabled spouse gives up an old-age pension twice, and loses a share on divorce")
def test_a_snapshot_adds_up_to_the_fund_where_a_spouse_may_be_disabled():
    name = "she gives up a small pension"
    total = yearly_won(name, 2060)["old_age_krw"].sum()
    assert total == to_1e_9(fund_of(name).loc[2060, "old_age_krw"])
