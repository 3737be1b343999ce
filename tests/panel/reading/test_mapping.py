import pytest

import kpension as kp
from tests.support.layouts import assert_reads_as
from tests.support.made_up import register_rows, saved

ROWS = register_rows(people=30)
ZERO_ONE = ROWS.assign(sex=(ROWS["sex"] == "male").astype(int))


@pytest.mark.parametrize("drop_invalid", [False, True])
def test_sex_coded_0_and_1_must_be_settled(drop_invalid):
    with pytest.raises(kp.InputError, match=r"sex '0' is a 0/1 code.*\[codes.sex\]"):
        kp.read_register(ZERO_ONE, drop_invalid=drop_invalid)
    mapping = {"codes": {"sex": {"male": [1], "female": [0]}}}
    assert_reads_as(kp.read_register(ZERO_ONE, mapping=mapping), ROWS)


@pytest.mark.parametrize("drop_invalid", [False, True])
@pytest.mark.parametrize("unit", [1_000, 10_000])
def test_incomes_that_look_like_a_larger_unit_must_be_settled(unit, drop_invalid):
    rows = ROWS.assign(monthly_income=ROWS["monthly_income"] / unit)
    with pytest.raises(kp.InputError, match=r'under 10,000 won.*income_unit = "만원"'):
        kp.read_register(rows, drop_invalid=drop_invalid)


def test_a_unit_given_for_incomes_in_won_is_caught():
    with pytest.raises(kp.InputError, match="check income_unit"):
        kp.read_register(ROWS, mapping={"income_unit": "천원"})


def test_one_odd_income_gets_a_notice():
    rows = ROWS.copy()
    rows.loc[rows["months_paid"].idxmax(), "monthly_income"] = 150
    assert "1 of " in kp.read_register(rows).provenance.notices[0]


def test_a_mapping_file_names_columns_and_can_switch_one_off(tmp_path):
    (tmp_path / "map.toml").write_text(
        '[columns]\nperson_id = "번호"\nmonthly_income = "B"\nweight = ""', encoding="utf-8"
    )
    rows = ROWS.rename(columns={"person_id": "번호", "monthly_income": "B"}).assign(
        income=0, weight=70
    )
    register = kp.read_register(rows, mapping=tmp_path / "map.toml")
    assert_reads_as(register, ROWS.assign(weight=1))
    assert register.provenance.reading["columns"]["monthly_income"] == "B"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("income_units = '만원'", "nearest valid key is 'income_unit'"),
        ("income_unit = '억원'", "'억원' is not one of"),
        ("layout = 'long'", "'long' is not one of"),
        ("encoding = 'korean-ish'", "is unknown"),
        ("[columns]\nincome = 'x'", "nearest valid key is 'monthly_income'"),
        ("[columns]\nweight = 'wieght'", "has no column 'wieght'"),
        ("[columns]\nyear = 'x'\nsex = 'X'", "'x' is given for 2 fields"),
        ("[codes.sex]\nmen = [0]", "nearest valid key is 'male'"),
        ("[codes.sex]\nmale = [0]\nfemale = ['0']", "0 has 2 meanings"),
        ("[codes.sex]\nmale = 0", "expected a list"),
        ("format_version = 2", "upgrade kpension"),
    ],
)
def test_a_bad_mapping_is_named_with_its_cause(text, cause, tmp_path):
    (tmp_path / "map.toml").write_text(text, encoding="utf-8")
    with pytest.raises(kp.InputError, match=f"map.toml.*{cause}"):
        kp.read_register(ROWS, mapping=tmp_path / "map.toml")


def test_invalid_rows_are_listed_or_on_request_dropped_and_counted(tmp_path):
    rows = ROWS.copy()
    bad = rows.index[rows["months_paid"] == 0][[5, 6, 7, 8]]
    rows.loc[bad, "months_paid"] = 14
    rows.loc[rows.index[-1], "birth_year"] -= 1
    path = saved(rows, tmp_path / "mine.csv")
    lines = ".*; ".join(f"line {at + 2}: months_paid '14'" for at in bad[:3])
    with pytest.raises(kp.InputError, match=f"{lines}.*; and more"):
        kp.read_register(path)
    register = kp.read_register(path, drop_invalid=True)
    assert_reads_as(register, ROWS[ROWS["person_id"] < 30])
    assert register.provenance.set_aside == (
        ("people", "invalid, two birth years", 1),
        ("rows", "invalid, months_paid is not a whole number from 0 to 12", 4),
    )
