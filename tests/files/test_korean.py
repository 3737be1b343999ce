"""Bad files and arguments are refused in Korean, however the refusal is put together."""

import errno
import gzip
import zipfile
from typing import Annotated, Literal

import msgspec
import pandas as pd
import pytest

import kpension as kp
from kpension.files.arguments import Level, Within, accepted
from kpension.files.causes import library_cause, system_cause
from kpension.files.errors import InputError
from kpension.files.messages import translated
from kpension.files.opening import open_table
from kpension.files.rows import checked_frame
from kpension.files.settings import read_record
from kpension.files.table import Dialect


class Settings(msgspec.Struct):
    draws: Annotated[int, msgspec.Meta(ge=2)]
    by: int | str = 0
    method: Literal["mean", "median"] = "mean"


@pytest.fixture(autouse=True)
def short_paths(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refusal(function, *arguments):
    with pytest.raises(InputError) as raised:
        function(*arguments)
    return translated(raised.value, "ko")


@pytest.mark.parametrize(
    ("annotation", "expected"),
    [
        (Level, "0 초과 1 미만의 숫자(예: 0.95)"),
        (Annotated[int, Within(2, limit=50)], "2 이상 50(한도) 이하의 정수"),
        (Annotated[float, Within(highest=5)], "5 이하의 숫자"),
        (list[str] | str, "목록(각 항목은 문자열) 또는 문자열"),
    ],
)
def test_an_argument(annotation, expected):
    korean = refusal(accepted, "x", 99, annotation)
    assert korean == f"x: 필요한 값은 {expected}인데 입력한 값은 99입니다"


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("drawz = 2", ": 알 수 없는 키 'drawz'입니다. 가장 비슷한 것은 'draws'입니다"),
        ("by = 2", ": 'draws' 키가 없습니다"),
        ("draws = 1", ", draws: 필요한 값은 2 이상의 정수입니다"),
        ("draws = [2]", ", draws: 필요한 값은 정수인데 입력한 값은 목록입니다"),
        ("draws = 2\nby = 1.5", "정수 또는 따옴표로 감싼 문자열인데 입력한 값은 숫자입니다"),
        ("draws = 2\nmethod = 'mode'", "쓸 수 있는 값은 mean, median입니다"),
        ("draws = [2", "(파일 끝: 목록의 대괄호가 닫히지 않았거나 쉼표가 빠졌습니다)"),
        (
            "\ndraws = 9%",
            "(2번째 줄 10번째 글자: 값 뒤에 다른 내용이 더 있습니다). "
            "비율은 소수로 적으십시오(13%는 0.13)",
        ),
    ],
)
def test_a_settings_file(tmp_path, text, ending):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    assert refusal(read_record, tmp_path / "a.toml", Settings).endswith(ending)


def test_faults_in_rows_are_listed_with_their_remedy(tmp_path):
    (tmp_path / "a.csv").write_text("income\n-9\nmuch\n", encoding="utf-8")
    table = open_table("a.csv", {"income": "income"}.get, Dialect())

    def incomes(rows):
        return pd.DataFrame({"income": rows.amount("income")})

    assert refusal(checked_frame, table, {"income": 0}, incomes) == (
        "a.csv, 2번째 줄: income '-9' 값이 음수입니다. "
        "3번째 줄: income 'much' 값이 숫자가 아닙니다. "
        "무응답 코드라면 매핑 파일에 blank = [-1]처럼 적으십시오"
    )


def test_a_damaged_file_has_the_cause_from_a_library_or_from_us(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"year,age\n" * 9)[:-12])
    korean = refusal(kp.read_mortality, "a.gz")
    assert korean == "a.gz: 압축을 풀 수 없습니다(파일이 중간에 잘렸습니다)"
    with zipfile.ZipFile("a.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    assert refusal(kp.read_mortality, "a.xlsx").endswith("workbook.xml.rels 파일이 없습니다)")


def test_a_cause_keeps_its_english_and_is_quoted_if_unknown():
    denied = system_cause(OSError(errno.EACCES, "Access is denied"))
    assert (denied, denied.ko) == ("Access is denied", "접근 권한이 없습니다")
    odd = system_cause(OSError(errno.EXDEV, "Odd {link}"))
    assert odd.ko == "운영체제가 오류를 알렸습니다(원문: Odd {link})"
    assert library_cause(ValueError("Odd page")).ko == "원문: Odd page"


@pytest.mark.parametrize(
    ("text", "advice"),
    [("base = \u201ccurrent\u201d", "곧은 따옴표"), ("보험료율 = 0.15", "키는 영문으로")],
)
def test_what_a_korean_keyboard_or_a_word_processor_makes_gets_advice(text, advice, tmp_path):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    with pytest.raises(kp.InputError) as refusal:
        kp.load_scenario(tmp_path / "a.toml")
    assert advice in translated(refusal.value, "ko")
    with pytest.raises(kp.InputError, match=r"there is a file a\.toml"):
        kp.load_scenario(tmp_path / "a")
