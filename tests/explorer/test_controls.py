"""From the controls to scenarios, and to the files that are saved."""

import tomllib
from dataclasses import replace

import pytest

import kpension as kp
from kpension.explorer import saving
from kpension.explorer.cases import Question
from kpension.explorer.controls import CONTROLS, PRESETS, code_of, moves_in, usual_value
from kpension.scenario.uses import changed_keys

CURRENT = kp.load_scenario("current")


def reform_of(base=CURRENT, **moves):
    return Question.of(base.name, base, moves).reform.scenario(base)


def unnamed(scenario):
    return replace(scenario, name="", description="")


@pytest.mark.parametrize(
    ("baseline", "rate", "replacement", "age"),
    [("current", 0.13, 0.43, 65), ("pre2025", 0.09, 0.4, 65), ("age_68", 0.13, 0.43, 68)],
)
def test_the_controls_start_where_the_baseline_ends(baseline, rate, replacement, age):
    names = "contribution_rate", "target_replacement", "pension_age"
    base = kp.load_scenario(baseline)
    assert [usual_value(name, base) for name in names] == [rate, replacement, age]


def test_a_baselines_own_value_becomes_a_stop_and_is_no_move():
    base = CURRENT.reform("own", earnings_weight=float("inf"), discount_rate={"shift": 0.01})
    stops = {control.name: control.stops(base) for control in CONTROLS}
    assert stops["earnings_weight"][-2:] == [3, float("inf")]
    assert stops["discount_rate"][:2] == ["own", "wage_growth"]
    query = {"earnings_weight": "inf", "discount_rate": "own", "pension_age": "66"}
    assert moves_in(query, base) == {"pension_age": 66}


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_the_built_in_proposal(name):
    moves = moves_in({key: code_of(value) for key, value in PRESETS[name].items()}, CURRENT)
    reform, proposal = reform_of(**moves), kp.load_scenario(name)
    for key in {*changed_keys(reform), *changed_keys(proposal)}:
        ours, theirs = reform.setting(key), proposal.setting(key)
        assert ours == theirs or ours.first_difference(theirs) is None, key


def test_a_later_start_delays_each_change():
    moves = {"contribution_rate": 0.14, "pension_age": 66, "basic_pension_amount": 400_000}
    reform = reform_of(start=2045, **moves)
    assert reform.law.at("contribution_rate", [2044, 2045, 2046]).tolist() == [0.13, 0.135, 0.14]
    # Those born in 1980 are the first to reach 65 in 2045.
    assert reform.law.at("pension_age", [1979, 1980]).tolist() == [65, 66]
    # The amount is in won of 2027, and follows prices with a year's lag.
    [(year, amount)] = reform.setting("basic_pension_amount").steps
    rise = (1 + CURRENT.economy.inflation.at(range(2027, 2045))).prod()
    assert (year, amount) == (2045, round(400_000 * rise))


def test_the_economy_and_the_financing_are_no_reform():
    moves = {"fund_return": 0.01, "population": "low", "financing": "both", "start": 2030}
    question = Question.of("current", CURRENT, moves)
    assert not question.has_reform
    assert question.baseline.changes == {"fund_return": {"shift": 0.01}, "population": "low"}
    assert saving.command(question, CURRENT, []) == (
        "kpension run explored_base.toml --financed-by both"
    )


def test_a_reform_of_a_saved_reform_is_not_saved_over_it(tmp_path):
    base = CURRENT
    for name, age in (("explored", 66), ("explored_2", 67), ("explored_3", 68)):
        case = Question.of("current", base, {"pension_age": age}).reform
        assert saving.file_name(case) == f"{name}.toml"
        (tmp_path / f"{name}.toml").write_text(saving.scenario_file(case, base), encoding="utf-8")
        base = kp.load_scenario(tmp_path / f"{name}.toml")
    assert base.law.at("pension_age", [1972, 1973, 1977, 1981]).tolist() == [65, 66, 67, 68]


@pytest.mark.parametrize("end", [0, -1])
@pytest.mark.parametrize("baseline", ["current", "automatic_adjustment+age_68", "a 폴더/b.toml"])
def test_the_saved_files_hold_the_very_scenarios(baseline, end, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a 폴더").mkdir()
    (tmp_path / "a 폴더/b.toml").write_text('base = "pre2025"', encoding="utf-8")
    base = kp.load_scenario(baseline)
    moves = moves_in({each.name: code_of(each.values[end]) for each in CONTROLS}, base)
    question = Question.of(baseline, base, moves)
    (tmp_path / "downloads").mkdir()
    for case in (question.baseline, question.reform):
        path = tmp_path / "downloads" / saving.file_name(case)
        path.write_text(saving.scenario_file(case, base), encoding="utf-8")
        assert tomllib.loads(path.read_text("utf-8"))["format_version"] == 1
        assert unnamed(kp.load_scenario(path)) == unnamed(case.scenario(base))
    assert set(question.reform.changes) == moves.keys() - {"start", "financing"}
