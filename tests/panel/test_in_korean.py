"""What is said about a register, careers or a statement is wholly Korean when that is asked for."""

import io
import re
import sys

import pandas as pd
import pytest

import kpension as kp
from kpension.files.messages import translated
from kpension.panel.reading.statement import read_statement
from kpension.panel.streaming import progress
from tests.support.made_up import detailed_career, register_rows, saved

HEADER = "person_id,birth_year,sex,year,months_paid,monthly_income\n"
PAID = "7,1970,male,2010,12,2000000\n"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(folder, text):
    (folder / "a.csv").write_text(text, encoding="utf-8")
    return "a.csv"


def refusal(read, source, **options):
    with pytest.raises(kp.InputError) as caught:
        read(source, **options)
    return translated(caught.value, "ko")


def korean(texts):
    return [translated(text, "ko") for text in texts]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("7,1970,female,2011,12,2000000", "개인번호 7의 성별이 두 가지입니다: 남성, 여성"),
        ("7,1970,male,2010,12,2000000", "개인번호 7의 연도가 중복됩니다: 2010"),
        ("7,1970,male,2011,12,0", "monthly_income '0' 값은 납부한 달이 있으면 0일 수 없습니다"),
        ("7,1970,male,2011,12,200", "월 소득 2건 가운데 1건이 1만원 미만입니다. 만원이나 천원"),
    ],
)
def test_a_fault_in_a_register(row, expected, tmp_path):
    said = refusal(kp.read_register, written(tmp_path, HEADER + PAID + row))
    assert said.startswith("a.csv, 3번째 줄")
    assert expected in said


def test_a_fault_in_a_mapping_given_as_a_dict(tmp_path):
    mapping = {"refunded_months": -1}
    said = refusal(kp.read_register, written(tmp_path, HEADER + PAID), mapping=mapping)
    assert said == "매핑, refunded_months: 0~600 사이의 개월 수여야 합니다"


def test_a_fault_in_someones_details():
    rows = detailed_career(3, 1980, refunded={30: 1, 40: 1})
    expected = "개인번호 3의 반환일시금 수령이 두 번입니다: 30세와 40세인데 한 번만 가능합니다"
    assert expected in refusal(kp.read_careers, rows)


def test_reasons_and_notices_stay_with_the_people(tmp_path):
    rows = "7,1970,male,2012,12,2000000\n8,1970,male,2010,0,0\n9,1970,3,2010,12,2000000\n"
    register = kp.read_register(written(tmp_path, HEADER + PAID + rows), drop_invalid=True)
    assert korean(entry.reason for entry in register.provenance.set_aside) == [
        "관측기간 중 18~59세 납부 이력 없음",
        "잘못된 값(sex 값이 남성(1)이나 여성(2)이 아닙니다)",
    ]
    assert korean(register.provenance.notices)[0].startswith("2011년에는 납부한 사람이 없어")


def test_the_fits_notices_name_sexes_and_equations():
    men = kp.read_register(register_rows(people=30).assign(sex="male"))
    of_fixed_effects = " ".join(korean(kp.fit_careers(men).notices))
    assert "가입밀도 추정식에서 age_sex, age2_sex 항을 뺐습니다" in of_fixed_effects
    of_dynamic = " ".join(korean(kp.fit_careers(men, model="dynamic").notices))
    assert "남성의 동태모형을 추정하기에는 가입이력 자료가 너무 작습니다" in of_dynamic
    assert re.search(r"가입이력 자료에 \d\d, \d\d세 남성이 없거나", of_dynamic)


def test_a_statements_notice_has_its_name_and_money_in_korean_units(tmp_path, caplog):
    spells = {"period": ["2010-01 ~ 2015-12"], "monthly_income": 2_345_000, "months_paid": 72}
    saved(pd.DataFrame(spells), tmp_path / "a.csv")
    read_statement("a.csv", {"bought_back_months": 6})
    assert korean(record.msg for record in caplog.records) == [
        "a.csv: 추후납부한 6개월은 2015-12에 기준소득월액 234.5만원으로 납부한 것으로 봅니다. "
        '그보다 먼저 추후납부하였다면 매핑 파일에 bought_back_in = "YYYY-MM" 줄을 넣으십시오.'
    ]


def test_the_progress_bar_is_in_the_language_that_it_was_told(tmp_path, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    progress.set_progress_language("ko")
    try:
        kp.read_register(written(tmp_path, HEADER + PAID))
    finally:
        progress.set_progress_language("en")
    assert "읽는 중" in screen.getvalue()
    assert "Reading" not in screen.getvalue()
