import pytest

import kpension as kp
from kpension.files.messages import translated


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"contribution_rate": {2020: 0.13}}, "Contribution rate: 13% from 2020, instead of 9%."),
        (
            {"contribution_rate": {"from": 2026, "step": 0.005, "to": 0.13}},
            "Contribution rate: 9.5% from 2026, moving by steps to 13% from 2033, instead of 9%.",
        ),
        (
            {"pension_age": {1973: 66, 1977: 67}},
            "Pension age: 66 from birth year 1973, 67 from birth year 1977, instead of 65.",
        ),
        ({"discount_rate": 0.045}, "Discount rate: 4.5% in all years, instead of 4%."),
        ({"discount_rate": "wage_growth"}, "Discount rate: wage growth, instead of 4%."),
        (
            {"formula": "full_career"},
            "Benefit formula: the Act's without N/40, instead of the Act's.",
        ),
        ({"contribution_rate": {2020: 0.09}}, ""),
    ],
)
def test_a_reform_says_how_it_differs(changes, words, base):
    assert base.reform("x", **changes).describe() == words


def test_in_korean_and_against_another():
    reform, other = kp.load_scenario("rate_13"), kp.load_scenario("rate_11")
    assert reform.describe(other, lang="ko") == "보험료율: 2020년부터 13% (기존 11%)"


def test_a_phase_in_stops_at_its_goal_going_either_way(base):
    law = base.reform(
        "x",
        contribution_rate={"from": 2026, "step": 0.015, "to": 0.13},
        target_replacement={"from": 2030, "step": 0.05, "to": 0.3},
        pension_age={"from": 1973, "step": 1, "to": 70, "every": 4},
    ).law
    assert law.at("contribution_rate", range(2025, 2030)).tolist() == [
        0.09,
        0.105,
        0.12,
        0.13,
        0.13,
    ]
    assert law.at("target_replacement", [2029, 2030, 2031, 2032]).tolist() == [0.4, 0.35, 0.3, 0.3]
    assert law.setting("pension_age") == kp.load_scenario("age_70").setting("pension_age")


@pytest.mark.parametrize(
    ("phase", "message"),
    [
        ({"from": 2026, "step": 0.5, "to": 0.13}, "write 0.5 points as 0.005"),
        ({"from": 2026, "step": 0.005, "to": 13}, "write 13% as 0.13"),
        ({"from": 2026, "step": 0, "to": 0.13}, "do not reach"),
        ({"from": 2026, "to": 0.13}, "needs from, step and to"),
        ({"from": 2026, "steps": 0.005, "to": 0.13}, "nearest valid key is 'step'"),
    ],
)
def test_a_bad_phase_in_is_refused(phase, message, base):
    with pytest.raises(kp.InputError, match=message):
        base.reform("x", contribution_rate=phase)


@pytest.mark.parametrize(
    ("changes", "english", "korean"),
    [
        ({"fertility": 5.8 / 7}, ": 0.83 from", "년부터 0.83 "),
        ({"fertility": 0.828571}, "0.828571 from 2026", "2026년부터 0.828571 "),
        ({"contribution_rate": 0.4 / 3}, "13.33% from 2026", "2026년부터 13.33% "),
        ({"contribution_rate": 0.123456}, "12.3456% from 2026", "2026년부터 12.3456% "),
        ({"death_rate_ratio": 299 / 300}, "0.99667", "0.99667"),
        ({"basic_pension_amount": 349_700}, "349,700 won", "34만 9,700원"),
        ({"state_subsidy_krw": 1.05e13}, "10,500,000,000,000 won", "10조 5,000억원 (기존 0원)"),
        ({"net_migration": 50_000}, "50,000 from 2026", "2026년부터 50,000명"),
    ],
)
def test_a_typed_number_is_shown_whole_and_a_computed_one_rounded(changes, english, korean):
    reform = kp.load_scenario("law2026").reform("mine", **changes)
    assert english in reform.describe()
    assert korean in reform.describe(lang="ko")


def test_a_base_describes_itself_in_korean():
    assert kp.load_scenario("nabo2019").describe(lang="ko") == "2019년의 법과 국회예산정책처의 가정"


@pytest.mark.parametrize(
    ("changes", "korean"),
    [
        (
            {"contribution_rate": {2030: 13}},
            "개혁안 'mine', contribution_rate, 2030: 입력한 값(13)이 허용 범위(0~0.99)를 "
            "벗어납니다. 비율은 소수로 적으므로 13%는 0.13입니다",
        ),
        (
            {"pension_age": {"shift": 0.5}},
            "개혁안 'mine', pension_age(shift 적용 후), 1957: "
            "정수여야 하는데 입력한 값은 62.5입니다",
        ),
        (
            {"lives": "all"},
            "개혁안 'mine', lives: 'from_60' 또는 'whole' 중 하나여야 하는데 "
            "입력한 값은 'all'입니다",
        ),
    ],
)
def test_a_refusal_is_korean_from_its_place_to_its_remedy(changes, korean, base):
    with pytest.raises(kp.InputError) as refusal:
        base.reform("mine", **changes)
    assert translated(refusal.value, "ko") == korean
