import math

import pytest

import kpension as kp
from kpension.scenario.catalogue import REFORMS

BASE = 'base = "choi2021"\n'


@pytest.fixture
def load(tmp_path):
    def load_text(text, name="mine.toml", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return kp.load_scenario(tmp_path / name)

    return load_text


def test_a_file_and_a_call_give_the_same_reform(load, base):
    from_file = load(
        BASE
        + """
        [law]
        contribution_rate = { 2020 = 0.13 }
        target_replacement = { 2020 = 0.50 }
        earnings_weight = { 2020 = inf }
        pension_age = { 1973 = 66, 1977 = 67 }
        [economy]
        discount_rate = 0.045
        fund_return = { shift = 0.01 }
        wage_growth = { 2030 = 0.03 }
        """
    )
    assert from_file == base.reform(
        "mine",
        contribution_rate={2020: 0.13},
        target_replacement={2020: 0.5},
        earnings_weight={2020: math.inf},
        pension_age={1977: 67, 1973: 66},
        discount_rate=0.045,
        wage_growth={2030: 0.03},
    )


def test_a_schedule_replaces_the_bases_from_its_first_year_on(base):
    rates = base.reform("x", target_replacement={2020: 0.5}).setting("target_replacement")
    assert rates.at([1990, 2019, 2020, 2040]).tolist() == [0.7, 0.445, 0.5, 0.5]


def test_a_number_or_a_shift_starts_in_the_first_projected_year(base):
    reform = base.reform("x", contribution_rate=0.12, target_replacement={"shift": 0.1})
    assert reform.law.at("contribution_rate", [2018, 2019]).tolist() == [0.09, 0.12]
    assert reform.law.at("target_replacement", [2018, 2019, 2028]) == pytest.approx(
        [0.45, 0.545, 0.5]
    )


def test_a_bare_pension_age_spares_those_who_have_claimed(base):
    """Born in 1956, people claimed at 61 in 2017; born in 1957, at 62 in 2019."""
    assert base.reform("x", pension_age=67).law.at("pension_age", [1956, 1957]).tolist() == [61, 67]


def test_a_file_can_build_on_another(load):
    load(BASE + "[law]\ncontribution_rate = { 2020 = 0.11 }", "first.toml")
    second = load('base = "first.toml"\n[law]\ncontribution_rate = { 2030 = 0.15 }')
    assert second.law.at("contribution_rate", [2019, 2020, 2030]).tolist() == [0.09, 0.11, 0.15]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp949"])
def test_notepads_encodings_are_read(encoding, load):
    assert load(BASE + 'name = "보험료 인상"', encoding=encoding).name == "보험료 인상"


def test_spaces_pasted_from_a_web_page_are_read(load):
    assert load(BASE + "[law]\npension_age\u00a0=\u300067").law.at("pension_age", 2000) == 67


@pytest.mark.parametrize("name", sorted(path.stem for path in REFORMS.glob("*.toml")))
def test_each_built_in_reform_changes_the_law(name):
    reform = kp.load_scenario(name)
    assert reform.name == name
    base = kp.load_scenario(reform.base)
    assert (reform.law, reform.fund) != (base.law, base.fund)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BASE + "[law]\ncontribution_rte = 0.1", "nearest valid key is 'contribution_rate'"),
        (BASE + "[laws]\ncontribution_rate = 0.1", "nearest valid key is 'law'"),
        (BASE + "[law]\ncontribution_rate = { 2020 = 13 }", "2020: 13 is .* write 13% as 0.13"),
        (BASE + "[law]\ncontribution_rate = 13%", "write rates as fractions"),
        (BASE + "[law]\ntarget_replacement = 50", "write 50% as 0.5"),
        (BASE + "[economy]\ndiscount_rate = 4.5", "write 4.5% as 0.045"),
        (BASE + "[economy]\nwage_growth = { shift = 1 }", "write 1 points as 0.01"),
        (BASE + "[economy]\ncontribution_rate = 0.1", r"belongs under \[law\]"),
        (BASE + "contribution_rate = 0.1", r"belongs under \[law\]"),
        (BASE + "[law]\ncontribution_rate = { 20 = 0.1 }", "expected a year"),
        (BASE + "[law]\ncontribution_rate = '0.1'", "expected a number"),
        (BASE + "[law]\nearnings_weight = nan", "expected a number"),
        (BASE + "[law]\npension_age = { 1973 = 65.5 }", "not a whole number"),
        (BASE + "[economy]\ndiscount_rate = 'wages'", "'wage_growth'"),
        (BASE + "[economy]\ndiscount_rate = 'fund_return'", "has no fund return"),
        (BASE + "format_version = 99\nnew_key = 1", "upgrade kpension"),
        ("name = 'x'", "missing key 'base'"),
        ("base = 'choi2020'", "nearest built-in name is 'choi2021'"),
        ("base = 'mine.toml'", "leads back to this file"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(text, cause, load):
    with pytest.raises(kp.InputError, match=f"mine.toml.*{cause}"):
        load(text)


def test_a_call_is_checked_like_a_file(base):
    with pytest.raises(kp.InputError, match="nearest valid key is 'earnings_weight'"):
        base.reform("x", earning_weight=0)
    with pytest.raises(kp.InputError, match=r"write 13% as 0\.13"):
        base.reform("x", contribution_rate={2020: 13})
