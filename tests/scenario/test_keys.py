"""No key is accepted and then ignored, and no change of law reaches back before its date."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import kpension as kp
from kpension.benefits.by_age import flows_by_age
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import survival_of
from kpension.fund.national.model import national_flows
from kpension.lifetime.people import ValuedPeople
from kpension.lifetime.scope import Scope
from kpension.panel.careers import CIRCUMSTANCES
from kpension.panel.streaming.partitions import Partitions
from kpension.scenario.catalogue import base_names
from kpension.scenario.keys import KEYS
from kpension.scenario.uses import accepted_keys, keys_read_by
from tests.support.made_up import steady_career
from tests.support.members import spells

# The means test finds nobody in most of the birth years, since `koreans` keeps only a few.
pytestmark = pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning:.*means_test")

NOW = kp.load_scenario("law2026")
DATED_RULES = [name for name, key in KEYS.items() if key.table == "law" and key.by]
# Only whole lives with the people's fund can take it.
DATED_RULES.remove("funded_share")
WHOLE = kp.load_scenario("korea2026")
# Each chooses an engine, and has a test of its own.
ENGINES = ("lives", "projection")
OF_PEOPLE = keys_read_by(("lifetimes", "whole_lives", "people_model"))
OTHER_SCHEMES = ("kihasa2001", "kdi2016")
WITH_WHOLE_LIVES = ("current", "pre2025", "korea2024", "korea2026")

EVERY_GROUP = [
    {"occupation": occupation, "sex": sex}
    for occupation in ("general", "education")
    for sex in ("male", "female")
]
CHOICES = {
    "formula": ["full_career"],
    "adjustment_start": [2027],
    "contribution_phase_in": [0.001],
    "discount_rate": [0.06],
    "life_table": ["forecast", "projection_2011"],
    "basic_pension": [True],
    "basic_pension_amount": [500_000],
    "basic_pension_poorest_amount": [500_000],
    "basic_pension_indexation": ["wages"],
    "state_subsidy_krw": [1e13],
    "population": ["low"],
    "mode": ["structural", "replication"],
    "entry_ages": [[35, 35, 35, 35]],
    "scheme_mortality": ["published"],
    "civil_contribution_rate": [0.12],
    "civil_accrual_rate": [0.01],
    "short_service_take_up": [0.1],
    "active_members": [pd.DataFrame(EVERY_GROUP).assign(age=50, service=25, persons=250_000)],
    "pensioners": [
        pd.DataFrame(
            {"kind": kind, "sex": sex, "age": 70, "persons": 1e5, "monthly_pension": 2e6}
            for kind in ("retirement", "survivor")
            for sex in ("male", "female")
        )
    ],
    "exit_rates": [pd.DataFrame({"age": [20, 60], "rate": [0.02, 0.5]})],
    "pay_table": [pd.DataFrame({"service": [0, 30], "monthly_pay": [2e6, 6e6]})],
    "take_up": [pd.DataFrame({"service": [10, 30], "rate": [0.2, 0.5]})],
}
# What must be switched on before a key can matter.
NEEDED = {
    "statutory_limits": {"statutory_limits": True},
    "adjustment_start": {"adjustment_start": 2027},
    "basic_pension": {"basic_pension": True},
    "claim_offset": {"claim_offset": {1900: -2, 2000: 2}},
    "children": {"children": 4},
    "military_months": {"military_months": 21},
    "last_contribution_age": {"last_contribution_age": 64},
    "basic_pension_poorest_share": {"basic_pension_poorest_share": 0.3},
    "basic_pension_poorest_amount": {"basic_pension_poorest_amount": 450_000},
    "contribution_subsidy": {"contribution_subsidy": 0.5},
}
ALSO_NEEDED = {
    "contribution_phase_in": {"contribution_rate": {2030: 0.2}},
    "pensioner_adjustment": {"life_table": "forecast"},
    "pension_age_link": {"life_table": "forecast"},
}
NEEDED_BY_WHOLE_LIVES = ALSO_NEEDED | {
    "adjustment_floor": NEEDED["adjustment_start"],
    "adjustment_for_longevity": NEEDED["adjustment_start"],
    "basic_pension_poorest_share": NEEDED["basic_pension_poorest_amount"],
    "basic_pension_poorest_amount": NEEDED["basic_pension_poorest_share"],
    "contribution_subsidy_limit": NEEDED["contribution_subsidy"],
    # So that the cap binds on some of these few people.
    "cap_years": {"target_replacement": 1},
    "fund_return": {"discount_rate": "fund_return"},
    "late_employment_ratio": NEEDED["last_contribution_age"],
}
# Whole lives always have the Basic Pension, so only shares of one's own change them.
WHOLE_CHOICES = {"basic_pension": [[1, 1, 0.5, 0, 0]]}
MEMBERS = [
    # Low pay that rises, for the cap and the Basic Pension; and high pay, for the earnings test.
    {"statement": spells(("2030-01", "2059-12", 420_000), ("2060-01", "2064-12", 600_000))},
    {"monthly_income": 9e6, "years": 30, "earnings": 12e6},
    {"monthly_income": 6e6, "years": 14, "earnings": 4.5e6, "children": [2035, 2037, 2039]},
    {"monthly_income": 6e6, "years": 30, "earnings": 6e6, "claim_age": 69, "deferred_share": 0.5},
    {"monthly_income": 2e6, "years": 18, "claim_age": 62, "military_months": 21},
    # Each is covered by one test alone, and the last by none.
    {"monthly_income": 2e6, "years": 4},
    {"monthly_income": 2e6, "years": 3, "first_month": "2033-01", "event_month": "2040-12"},
    {"monthly_income": 2e6, "years": 10, "first_month": "2033-01", "event_month": "2068-12"},
    {"monthly_income": 2e6, "years": 1, "first_month": "2036-01"},
]


@cache
def careers():
    rising = [0.15] * 35 + [0.22] * 5
    people = [
        steady_career(f"{born} {number}", born, income, ages)
        for born in (1965, 2006, 2015)
        for number, (income, ages) in enumerate(
            [(rising, range(20, 60)), (3.0, range(30, 60)), (1.0, range(46, 60))]
        )
    ]
    return kp.read_careers(pd.concat(people))


@cache
def koreans(without=None):
    """A few cohorts, since the time goes by cohort. `without` is a circumstance to leave open."""
    if without:
        [part] = koreans().parts
        return replace(koreans(), parts=Partitions([replace(part, **{without: None})]))
    everyone = kp.korean_careers(people=20_000, seed=5)
    [part] = everyone.parts
    chosen = part.take(np.flatnonzero(np.isin(part.birth_year, [1974, 1976, 2008, 2010, 2050])))
    return replace(everyone, parts=Partitions([chosen]))


def lifetimes(scenario):
    yield kp.simulate(careers(), scenario, members=False).cells.drop(columns="discounting")


def calculator(scenario):
    # A short record has no pension to claim early or late.
    has_offset = scenario.members.claim_offset.at(2006) != 0
    for member in MEMBERS[:5] if has_offset else MEMBERS:
        yield kp.member_pension("2006-01", scenario, sex="male", quintile=1, **member).steps


def projection(scenario):
    yield kp.project_fund(scenario, until=2045).yearly


def whole_lives(scenario, without=None):
    whole = scenario.reform(scenario.name, lives="whole")
    cells = kp.simulate(koreans(without), whole, members=False).cells
    yield cells.select_dtypes(float)


def people_model(scenario, without=None):
    """Only what is summed from the people, and not the figures that are set beside it."""
    yearly = kp.project_fund(scenario, until=2078, careers=koreans(without)).yearly
    yield yearly[["contributions_krw", "benefits_krw", "investment_krw", "basic_pension_krw"]]


def civil_model(scenario):
    yield from projection(scenario)
    yield kp.civil_service_lifetime(scenario, hire_years=2016, pay_levels=2)


def structural_mode(scenario):
    yield from projection(scenario.reform(scenario.name, mode="structural"))


RESULTS = {
    "lifetimes": lifetimes,
    "calculator": calculator,
    "whole_lives": whole_lives,
    "people_model": people_model,
    "cohort_model": projection,
    "aggregate_model": projection,
    "structural_mode": structural_mode,
    "civil_model": civil_model,
}
READERS = {
    "choi2021": ("lifetimes", "calculator", "whole_lives"),
    "kihasa2001": ("aggregate_model", "structural_mode"),
    "kdi2016": ("civil_model",),
}
OF_THE_OTHERS = ("lifetimes", "calculator", "cohort_model")


def other_values(scenario, name):
    key, setting = KEYS[name], scenario.setting(name)
    if name in CHOICES:
        return CHOICES[name]
    if key.kind == "switch":
        return [not setting]
    now = float(setting.at(2030)) if setting else 0.05
    if key.kind == "age":
        return [now + 1, now + 6]
    values = [12 if math.isinf(now) else now / 2, 2 * now, 1, 30, key.highest]
    values = np.clip(np.round(values) if key.is_whole else values, *key.range).tolist()
    return [value for value in dict.fromkeys(values) if value != now]


def ready_for(base, name):
    changes = NEEDED.get(KEYS[name].needs, {}) | ALSO_NEEDED.get(name, {})
    if name == "fund_return" and base.values_careers:
        changes = {"fund_return": {1988: 0.05}, "discount_rate": "fund_return"}
    return base.reform("x", **changes)


@cache
def unchanged(scenario, reader):
    return list(RESULTS[reader](scenario))


def moves(base, name, reader):
    before = ready_for(base, name)
    for value in other_values(before, name):
        after = RESULTS[reader](before.reform("x", **{name: value}))
        if any(
            not old.equals(new) for old, new in zip(unchanged(before, reader), after, strict=True)
        ):
            return True
    return False


@pytest.mark.parametrize(
    "base_name", [name for name in base_names() if name not in WITH_WHOLE_LIVES]
)
def test_every_key_that_a_base_accepts_changes_a_result(base_name):
    """On today's law and the two other models, in every calculation that is said to read it."""
    base = kp.load_scenario(base_name)
    enough = all if base_name in ("law2026", "kihasa2001", "kdi2016") else any
    idle = []
    for name in [name for name in accepted_keys(base) if name not in (*ENGINES, "funded_share")]:
        if set(KEYS[name].read_by) <= {"whole_lives", "people_model"}:
            continue  # The next test has these.
        readers = [r for r in READERS.get(base_name, OF_THE_OTHERS) if r in KEYS[name].read_by]
        if not readers or not enough(moves(base, name, reader) for reader in readers):
            idle.append(name)
    assert not idle


@cache
def unchanged_whole(scenario, reader, without):
    return next(RESULTS[reader](scenario, without))


def moves_whole(name, reader):
    """The people's own children and service serve, unless the key is to stand in for them."""
    without = name if name in CIRCUMSTANCES else None
    before = WHOLE.reform("x", **NEEDED_BY_WHOLE_LIVES.get(name, {}))
    old = unchanged_whole(before, reader, without)
    for value in WHOLE_CHOICES.get(name) or other_values(before, name):
        [new] = RESULTS[reader](before.reform("x", **{name: value}), without)
        if not np.allclose(new, old, rtol=1e-9, atol=0, equal_nan=True):
            return True
    return False


@pytest.mark.parametrize("name", [name for name in OF_PEOPLE if name not in ENGINES])
def test_every_key_changes_whole_lives_and_the_fund_summed_from_them(name):
    if name in keys_read_by(("lifetimes", "whole_lives")):
        assert moves_whole(name, "whole_lives")
    assert moves_whole(name, "people_model") == (name != "discount_rate")


@pytest.mark.parametrize("base_name", [name for name in base_names() if name not in OTHER_SCHEMES])
def test_lives_chooses_the_values_on_every_base(base_name):
    from_60, whole = (
        kp.simulate(koreans(), kp.load_scenario(base_name).reform("x", lives=lives), members=False)
        for lives in ("from_60", "whole")
    )
    assert (from_60.cells["pv_survivor_krw"] == 0).all()
    assert whole.cells["pv_survivor_krw"].sum() > 0


@pytest.mark.parametrize("base_name", ["korea2026", "law2026", "valuation2023", "nabo2019"])
def test_projection_chooses_the_fund_and_lives_does_not(base_name, monkeypatch):
    monkeypatch.setattr("kpension.population.korea.people._usual_people", koreans)

    def benefits(**changes):
        scenario = kp.load_scenario(base_name).reform("x", **changes)
        return next(projection(scenario))["benefits_krw"]

    of_people = benefits(projection="people", lives="whole")
    assert not np.isclose(of_people, benefits(projection="cohorts", lives="whole")).any()
    assert of_people.equals(benefits(projection="people", lives="from_60"))


def test_a_rule_that_is_said_to_be_unread_is_unread():
    for name in DATED_RULES:
        before = ready_for(NOW, name)
        after = before.reform("x", **{name: other_values(before, name)[0]})
        if "lifetimes" not in KEYS[name].read_by:
            assert next(lifetimes(after)).equals(*unchanged(before, "lifetimes")), name
        if "cohort_model" not in KEYS[name].read_by:
            assert next(projection(after)).equals(*unchanged(before, "cohort_model")), name


def flows_before_2040(scenario):
    people = ValuedPeople.of(careers(), scenario, Scope())
    side_by_side = SideBySide([scenario], people.membership.cohorts)
    for lives in people.membership.lives(next(iter(careers().parts)), ()):
        flows = flows_by_age(side_by_side, lives, survival_of(side_by_side, lives))
        yield flows.expected_contributions(0)[:, lives.years < 2040]
        yield flows.expected_benefits(0)[:, lives.birth_year + flows.old_age.ages < 2040]
    for column in national_flows(scenario, 2045).columns.values():
        yield column[: 2040 - scenario.first_projected_year]
    for options in (
        {"claim_age": 60},
        {"claim_age": 66, "earnings": 9e6, "event_month": "2030-01"},
    ):
        member = kp.member_pension("1962-03", scenario, monthly_income=2e6, years=20, **options)
        yield member.steps.loc[:, :"contributions_paid"].to_numpy()


@pytest.mark.parametrize("name", [name for name in DATED_RULES if not KEYS[name].by_birth_year])
def test_a_change_dated_2040_moves_nothing_paid_before(name):
    before = ready_for(NOW, name)
    after = before.reform("x", **{name: {2040: other_values(before, name)[0]}})
    for old, new in zip(flows_before_2040(before), flows_before_2040(after), strict=True):
        np.testing.assert_allclose(new, old, rtol=1e-12)


def test_a_change_dated_before_a_rules_own_data_leaves_the_years_before_it():
    law = NOW.reform("x", earnings_test_most={2010: 0.1}).law
    assert law.at("earnings_test_most", [2009, 2010]).tolist() == [0.5, 0.1]


@pytest.mark.parametrize(
    ("base", "changes", "advice"),
    [
        ("law2026", {"civil_contribution_rate": 0.1}, "use contribution_rate"),
        ("kdi2016", {"contribution_rate": 0.1}, "use civil_contribution_rate"),
        ("choi2021", {"fertility": 1.2}, "choi2021 does not use this key"),
    ],
)
def test_a_key_that_nothing_reads_is_an_error(base, changes, advice):
    with pytest.raises(kp.InputError, match=advice):
        kp.load_scenario(base).reform("x", **changes)


def test_a_scenario_holds_one_schemes_settings():
    assert not hasattr(NOW, "civil_service")
    assert not hasattr(kp.load_scenario("kdi2016"), "members")


@pytest.mark.parametrize(
    ("changes", "notice"),
    [
        ({"survivor_share_long": 0.7}, "do not use survivor_share_long"),
        ({"first_child_credit": 24}, "no lifetime value without children"),
        ({"qualifying_years": 5}, "min_years=0 values all"),
    ],
)
def test_lifetime_values_say_which_changes_they_do_not_show(changes, notice, caplog):
    reform = NOW.reform("x", **changes)
    assert notice in " ".join(kp.simulate(careers(), reform).notices)
    caplog.clear()
    kp.compare(careers(), NOW, reform)
    assert notice in caplog.text
