"""Names and paths serve as scenarios, NumPy's types as numbers, and each size has a limit."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import kpension as kp
from tests.support.made_up import career_rows

MEMBER = {"monthly_income": 3_000_000, "years": 20}


@pytest.fixture(scope="module")
def careers():
    return kp.read_careers(career_rows())


@pytest.fixture
def reform_file(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('base = "choi2021"\n[law]\ncontribution_rate = 0.12\n', encoding="utf-8")
    return path


def test_names_and_paths_serve_in_lists_too(careers, base, reform_file):
    loaded = [kp.load_scenario("rate_11"), kp.load_scenario(reform_file)]
    expected = kp.compare(careers, base, *loaded)
    assert_frame_equal(kp.compare(careers, "choi2021", ["rate_11", reform_file]), expected)
    assert_frame_equal(kp.compare(careers, base, "rate_11", str(reform_file)), expected)
    title = kp.charts.gains(expected, reform_file).get_suptitle()
    assert title == kp.charts.gains(expected, "mine").get_suptitle()


def test_a_target_can_be_a_name(careers):
    options = {"birth_year": 2001, "target": "rate_11", "start": 2020}
    flat = kp.load_scenario("rate_11")
    by_name = kp.solve(careers, "choi2021", "contribution_rate", **options)
    options["target"] = flat
    assert_frame_equal(by_name, kp.solve(careers, "choi2021", "contribution_rate", **options))


def test_a_name_that_two_studies_use_is_resolved_as_by_the_commands():
    theirs = kp.load_scenario("nabo2019/rate_10")
    assert kp.load_scenario("rate_10").base == "choi2021"
    assert kp.project_fund("rate_10").scenario == theirs
    assert kp.member_pension("1975-03", "nabo2019", "rate_10", **MEMBER).scenarios[1] == theirs
    assert theirs.parent.describe("rate_10") == theirs.parent.describe(theirs)


def test_numpy_and_pandas_values_give_what_plain_ones_do(careers, base):
    plain = kp.sweep(careers, base, {"pension_age": [66, 67]}, by=["sex"], birth_years=[2001])
    others = {"by": pd.Index(["sex"]), "birth_years": pd.Series([2001.0]), "irr": np.False_}
    assert_frame_equal(kp.sweep(careers, base, {"pension_age": range(66, 68)}, **others), plain)

    plain = {"spouse": True, "sex": "female", "claim_age": 67, "deferred_share": 0.7}
    others = {"spouse": 1, "sex": 2, "claim_age": np.int8(67), "deferred_share": np.float32(0.7)}
    expected = kp.member_pension("1975-03", **MEMBER, **plain, children=[2010, 2012]).steps
    for born in (197503, 19750321, pd.Period("1975-03"), np.datetime64("1975-03-21")):
        member = kp.member_pension(born, **MEMBER, **others, children=np.array([2010, 2012]))
        assert_frame_equal(member.steps, expected)


def test_both_calculators_refuse_an_income_in_the_wrong_unit():
    message = "monthly_income: expected won a month, a number from 10,000"
    with pytest.raises(kp.InputError, match=message):
        kp.expected_pension(300, 40)
    with pytest.raises(kp.InputError, match=message):
        kp.member_pension("1975-03", monthly_income=300, years=40)


def test_each_size_has_a_stated_limit(careers, base):
    rates = np.linspace(0.1, 0.2, 1000)
    wide_grid = {"contribution_rate": rates, "earnings_weight": rates}
    for limit, too_much in [
        ("100,000", lambda: kp.bootstrap(careers, base, draws=10**9)),
        ("100,000", lambda: kp.simulate_fund("current", paths=10**7)),
        ("100,000,000", lambda: kp.sample_careers(people=10**9)),
        ("1024", lambda: kp.computing(workers=10**6)),
        ("2200", lambda: kp.project_fund("current", until=10**6)),
        ("100,000", lambda: kp.sweep(careers, base, wide_grid)),
        ("100,000", lambda: kp.sweep_fund("current", {"pension_age": range(10**12)})),
        ("100", lambda: kp.expected_pension(3e6, 1e9, "contribution")),
        (
            "100,000",
            lambda: kp.civil_service_lifetime(hire_years=[2016] * 200, pay_levels=5 * rates),
        ),
    ]:
        with pytest.raises(kp.InputError, match=f"the limit of {limit}(,? |$)"):
            too_much()


def test_many_cells_lower_the_limit_on_draws(small_sample, base):
    with pytest.raises(kp.InputError, match="draws: with so many cells and scenarios, the limit"):
        kp.bootstrap(small_sample, base, draws=100_000, by=["sex", "decile"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            "[bootstrap]\ndraws = 1000000000",
            "[bootstrap], draws: expected a whole number from 2",
        ),
        ("[fund]\npaths = 10000000", "[fund], paths: expected a whole number from 0 to the limit"),
        ("[data]\npeople = 1000000000", "[data], people: expected a whole number from 1 to the"),
        ("[data]\nmin_years = nan", "[data], min_years: expected a number from 0 to 47"),
    ],
)
def test_a_report_is_refused_before_any_work(table, message, command, tmp_path):
    (tmp_path / "big.toml").write_text(f'scenarios = ["current"]\n{table}\n', encoding="utf-8")
    status, _, errors = command("report", "big.toml")
    assert status == 2
    assert f"big.toml, {message}" in errors


@pytest.mark.parametrize(
    "words", ["fund --paths 1000000000", "synthesize --people 1000000000", "run --workers 99999"]
)
def test_a_command_states_the_limit(words, command):
    status, _, errors = command(*words.split())
    assert status == 2
    assert "to the limit of" in errors
