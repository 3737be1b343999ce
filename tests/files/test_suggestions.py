"""A wrong name gets a suggestion only if one is related to it."""

import pytest

import kpension as kp
from kpension.files.suggestions import nearest
from kpension.scenario.keys import KEYS


def refusal(call, *arguments, **options):
    with pytest.raises(kp.InputError) as caught:
        call(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("key", "ending"),
    [
        ("retirement_age", "is 'pension_age', then 'basic_pension_age' and 'pension_age_link'"),
        ("income_cap", "is 'income_ceiling_factor'"),
        ("subsidy", "is 'state_subsidy', then 'state_subsidy_krw' and 'contribution_subsidy'"),
        ("basic_pension_level", "is 'basic_pension_amount', then 'basic_pension_poorest_amount'"),
        ("replacement_rate", "is 'target_replacement'"),
        ("birth_rate", "is 'fertility'"),
        ("WageGrowth", "is 'wage_growth'"),
        ("tax_rate", "docs/keys.md lists the choices"),
        ("unemployment_credit", "docs/keys.md lists the choices"),
        ("basic_pension_taper", "docs/keys.md lists the choices"),
        ("_", "docs/keys.md lists the choices"),
    ],
)
def test_a_wrong_key(key, ending, tmp_path):
    file = tmp_path / "reform.toml"
    file.write_text(f"base = 'current'\n[law]\n{key} = 1", encoding="utf-8")
    assert refusal(kp.load_scenario, file).endswith(ending)
    assert refusal(kp.load_scenario("current").reform, "x", **{key: 1}).endswith(ending)


def test_only_keys_of_the_bases_own_scheme_are_suggested():
    civil = kp.load_scenario("kdi2016")
    assert refusal(civil.reform, "x", income_cap=1).endswith("is 'reform_income_cap'")


def test_a_key_with_a_letter_missing_is_found():
    for key in KEYS:
        middle = len(key) // 2
        assert key in nearest(key[:middle] + key[middle + 1 :], KEYS)


@pytest.mark.parametrize(
    ("by", "ending"),
    [
        ("region", "the choices are sex, quintile, decile, member_type"),
        ("gender", "the nearest group is 'sex'"),
        ("quintiles", "the nearest group is 'quintile'"),
    ],
)
def test_a_wrong_group(by, ending, small_sample):
    assert refusal(kp.compare, small_sample, "choi2021", "rate_11", by=by).endswith(ending)


def test_a_wrong_scenario_or_word():
    assert refusal(kp.load_scenario, "sweden").endswith("`kpension scenarios` lists the choices")
    words = refusal(kp.load_scenario("current").reform, "x", discount_rate="bonds")
    assert "'wage_growth' or 'fund_return'" in words
