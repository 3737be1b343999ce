"""Life tables' errors and notices in Korean, where they are put together from parts."""

from pathlib import Path

import pytest

import kpension as kp
from kpension.files.messages import translated


@pytest.fixture(autouse=True)
def short_paths(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, *lines):
    Path(name).write_text("\n".join(lines), encoding="utf-8")
    return name


def refusal(function, *arguments):
    with pytest.raises(kp.InputError) as raised:
        function(*arguments)
    return translated(raised.value, "ko")


def test_a_fact_from_the_name_of_a_file(caplog):
    kp.read_mortality(written("women.csv", "year,age,mx", "2020,60,0.01", "2020,61,0.02"))
    notices = [translated(record.msg, "ko") for record in caplog.records]
    assert notices == ["women.csv: 파일 이름에서 읽은 성별 값(female)을 사용합니다."]


def test_a_cell_is_named_by_its_year_and_age():
    file = written("a.csv", "sex,year,age,mx", "male,2020,60,0.01", "male,2020,61,-0.02")
    korean = refusal(kp.read_mortality, file)
    assert korean == "a.csv, 3번째 줄: 2020년 61세의 male mx 값이 음수입니다"


def test_the_advice_of_a_mapping_file_is_replaced():
    file = written("a.csv", "entry_age,exit_age", "60,70")
    assert refusal(kp.fit_gompertz, file) == (
        "a.csv, 머리글: died 열이 없습니다(있는 열: entry_age, exit_age). "
        "해당하는 열에 이 이름을 붙이십시오"
    )


def test_the_built_in_forecast_has_a_korean_name():
    korean = refusal(kp.korean_death_rates("male").life_table, 1900)
    assert korean == (
        "내장 사망률 전망, male: 1900년의 사망률이 필요한데 자료는 1983~2100년뿐입니다"
    )
