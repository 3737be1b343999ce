"""With --lang ko the terminal has no English but the names that a user types."""

import logging
import re
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import typer
from rich.cells import cell_len

import kpension as kp
from kpension import cli
from kpension.cli.helping import korean_help
from kpension.cli.language import asked_language
from kpension.files.messages import message
from kpension.panel.streaming import progress
from kpension.report.checking import differences
from kpension.scenario.catalogue import built_in, reforms
from kpension.scenario.keys import KEYS
from tests.support.made_up import register_rows, saved

COMMANDS = typer.main.get_command(cli.app).commands
# Koreans write these in Latin letters too: A값, B값, %p, N/40.
ABBREVIATIONS = {*"ABFNp", "GDP", "KDI", "CPP", "AIC", "BIC", "RMSE", "TOML", "Dask"}
SCENARIO_NAMES = {part for name in built_in() for part in name.split("/")}
OPTION_FILE_OR_NUMBER = re.compile(
    r"--[a-z-]+|output[/\\][\w/\\-]*|\w*\.(csv|parquet|html|json|toml|png|svg)|\de[+-]\d", re.ASCII
)


def english_in(text, typed=""):
    def words(text):
        return set(re.findall(r"[A-Za-z]\w*", OPTION_FILE_OR_NUMBER.sub(" ", text), re.ASCII))

    return words(text) - words(typed) - ABBREVIATIONS - SCENARIO_NAMES - set(KEYS)


@pytest.fixture
def terminal(command, monkeypatch):
    """As `command`, on 80 columns and with notices printed, not kept by pytest."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(line):
        with monkeypatch.context() as patch:
            patch.setattr(logging.root, "handlers", [])
            return command(*line.split())

    return run


@pytest.fixture
def inputs(command):
    saved(register_rows().assign(memo=""), Path("register.csv"))
    deaths = [
        (sex, year, age, 1e5, round(level * 1.1 ** (age - 60) * 0.98 ** (year - 1990)) + year % 3)
        for sex, level in (("male", 900), ("female", 500))
        for year in range(1990, 2012)
        for age in range(60, 95)
    ]
    columns = ["sex", "year", "age", "exposure", "deaths"]
    saved(pd.DataFrame(deaths, columns=columns), Path("deaths.csv"))
    Path("bad.toml").write_text('base = "choi2021"\n[law]\ncontribution_rate = 13')
    Path("report.toml").write_text(
        'language = "ko"\nscenarios = ["choi2021", "rate_13"]\ndata.register = "register.csv"'
    )


RUNS = {
    "run": "부족분 미충당",
    "run choi2021 rate_13 --register register.csv --min-cell-size 3 --no-members": "알림: ",
    "fund nabo2019 kdi2016 kihasa2001": "기금 소진 연도",
    "snapshot law2026 --year 2040 --register register.csv": "노령연금",
    "pension --birth-date 1975-03 --income 3000000 --years 20": "월 연금액",
    "fit register.csv --backtest 2010 --engine linearmodels": "군집 표준오차",
    "fit register.csv --model dynamic": "18~20세 연 증가율",
    "mortality deaths.csv --model cbd --paths 5": "deaths.csv, 여자: cbd 모형, 최대우도법, 60~94세",
    "mortality deaths.csv --model gompertz": "곰페르츠",
    "mortality deaths.csv --model lc --backtest --paths 5": "전망 시작값",
    "sweep choi2021 --register register.csv --vary earnings_weight=0,1": "소득비례 가중치",
    "sweep kdi2016 --vary civil_contribution_rate=0.1": "정부 보전금",
    "solve choi2021 --register register.csv --birth-year 1982 --target 20000000": "목표(만원)",
    "solve nabo2019 --measure depletion_year --target 2060": "기금 소진 연도 목표",
    "scenarios": "2020년부터 보험료율 13%",
    "scenarios age_68+higher_ceiling": "현행법 대비",
    "scenarios kdi2016": "물가연동 여부",
    "replicate npri2015": "수급자 사망률",
    "synthesize --people 300 --out made.csv": "made.csv 파일에 300명의 자료를 저장했습니다.",
}
# What the text tells the user to type or to look for.
ALSO_NAMED = "memo kosis kr DT_1B42 FILE income_cap minimum_service indexed service_cap"


@pytest.mark.parametrize("line", RUNS)
def test_a_command_speaks_only_korean(line, terminal, inputs, few_koreans):
    status, out, notices = terminal(f"{line} --lang ko")
    assert status == 0, notices
    assert RUNS[line] in out + notices
    assert not english_in(out + notices, f"{line} {ALSO_NAMED}")
    assert all(notice.startswith("알림: ") for notice in notices.splitlines())
    (out + notices).replace("\N{MINUS SIGN}", "-").encode("cp949")


def test_every_command_that_ends_by_itself_is_tried():
    assert set(COMMANDS) - {line.split()[0] for line in RUNS} <= {"report", "explore"}


def test_a_report_speaks_its_definitions_language_unless_told_otherwise(terminal, inputs):
    status, out, notices = terminal("report report.toml")
    assert (status, "폴더에 저장했습니다" in out) == (0, True)
    assert not english_in(out + notices, "memo")
    for line in ("report report.toml --lang en --check", "--lang en report report.toml --check"):
        assert terminal(line)[2].startswith(
            f"Error: {Path('output/report/report-en')}: there is no"
        )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("rnu", "'rnu' 명령은 없습니다(가장 비슷한 이름: run)"),
        ("run --registr a.csv", "--registr 옵션은 없습니다(가장 비슷한 이름: --register)"),
        ("run --workers", "--workers 옵션에는 값이 필요합니다. 사용법은 'kpension run --lang ko"),
        ("run --workers many", "--workers: 쉼표나 단위 없이 정수로 적으십시오"),
        ("run --min-years ten", "--min-years: 쉼표나 단위 없이 숫자로만 적으십시오"),
        ("run --no-members=1", "--no-members 옵션에는 값을 붙이지 않습니다"),
        ("run --model random", "--model: fixed_effects, dynamic 가운데 하나를 지정하십시오"),
        ("solve --between 1", "--between 옵션에는 값이 2개 필요합니다"),
        ("snapshot", "--year 옵션을 지정해야 합니다"),
        ("fit", "파일 인수를 지정해야 합니다"),
        ("fit a.csv b.csv", "인수가 너무 많습니다(b.csv)"),
        ("fit a.csv", "a.csv: 파일이 없습니다"),
        ("fit register.csv --window 2000", "1988-2015처럼 처음과 끝을 적으십시오"),
        ("run choi2020", "choi2021"),
        ("run bad.toml", "0.13"),
        ("sweep --vary pension_age=1:2", "처음:끝:간격"),
        ("synthesize --people 0", "people"),
    ],
)
def test_bad_input_gets_one_line_of_korean(line, cause, terminal, inputs):
    status, out, errors = terminal(f"--lang ko {line}")
    assert (status, out, errors[:4], errors.count("\n")) == (2, "", "오류: ", 1)
    assert cause in errors
    assert not english_in(errors, f"{line} {cause} kpension ko")


def test_a_failure_of_the_system_is_told_in_korean(terminal, monkeypatch):
    def fail(_):
        raise PermissionError(13, "Permission denied", "a.toml")

    monkeypatch.setattr(kp, "load_scenario", fail, raising=False)
    status, _, errors = terminal("scenarios a.toml --lang ko")
    assert (status, errors[:12], english_in(errors)) == (1, "오류: a.toml: ", set())


@pytest.mark.parametrize(
    ("line", "lang"),
    [
        ("run --help --lang ko", "ko"),
        ("--lang=ko run", "ko"),
        ("--lang ko run --lang en", "en"),
        ("run ko", "en"),
        ("run -- --lang ko", "en"),
        ("run --lang", "en"),
    ],
)
def test_the_last_lang_counts_wherever_it_stands(line, lang):
    assert asked_language(line.split()) == lang


def test_lang_before_the_command_reaches_it_and_the_progress_bar(terminal, monkeypatch):
    languages = []
    monkeypatch.setattr(progress, "set_progress_language", languages.append)
    assert "그 밖의 설정" in terminal("--lang ko scenarios choi2021")[1]
    assert languages == ["ko", "en"]
    assert "Other settings" in terminal("scenarios choi2021")[1]


# The values and names that the help tells the user to type.
TYPED_VALUES = """
    kpension en ko contributions benefits both fixed_effects dynamic unpaid unknown within
    linearmodels lc lc2 li_lee li_lee_common cbd cbd_cubic m7 gompertz deaths exposure mx qx
    likelihood least_squares observed fitted full indices male female sex quintile decile cohort
    reserve_ratio depletion_year net_transfer_krw npri2015
"""


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_is_in_one_language_with_no_python_types(name, terminal):
    status, korean, _ = terminal(f"{name} --help --lang ko")
    assert (status, korean) == (0, terminal(f"--lang ko {name} --help")[1])
    assert not english_in(korean, " ".join([TYPED_VALUES, *COMMANDS]))
    english = terminal(f"{name} --help")[1]
    assert english.isascii() and english.startswith("Usage: kpension")
    types = r"[<>]|\b(str|int|float|bool|Path|None|True|False|TEXT|INTEGER|FLOAT|PATH)\b|list\["
    assert not re.search(types, english + korean)
    assert max(map(cell_len, (english + korean).splitlines())) < 80


def test_no_korean_help_is_left_over(terminal):
    pages = " ".join(terminal(f"{name} --help")[1] for name in ["", *COMMANDS])
    shown = " ".join(pages.split())
    assert not [english for english in korean_help() if english not in shown]


def test_no_korean_description_is_left_over():
    korean = tomllib.loads(Path(cli.__file__).with_name("scenarios.ko.toml").read_text("utf-8"))
    assert set(korean) <= {reform["description"] for reform in reforms().values()}


@pytest.mark.parametrize(
    ("lang", "printed"),
    [
        ("en", ["Notice: a.csv: no such file", "Notice: 3 rows"]),
        ("ko", ["알림: a.csv: 파일이 없습니다", "알림: 3 rows"]),
    ],
)
def test_a_notice_is_printed_once(lang, printed, terminal, base, monkeypatch):
    def load_with_notices(_):
        for _ in range(2):
            logging.getLogger("kpension").warning("a.csv: " + message("no such file"))
            logging.getLogger("a library").warning("%d rows", 3)
        return base

    monkeypatch.setattr(kp, "load_scenario", load_with_notices, raising=False)
    for _ in range(2):
        assert terminal(f"scenarios choi2021 --lang {lang}")[2].splitlines() == printed


def test_check_tells_the_differences_in_korean(tmp_path):
    for folder, table in (("old", "a,b\n1,2\n"), ("new", "a,c\n3,4\n")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "cells.csv").write_text(table)
    (tmp_path / "new/report.html").touch()
    assert [line.ko for line in differences(tmp_path / "old", tmp_path / "new")] == [
        "cells.csv: 새로 생긴 열: c",
        "cells.csv: 없어진 열: b",
        "cells.csv: 1개 행이 다릅니다. 2행: 이전 '1', 지금 '3'",
        "report.html: 파일이 없습니다",
    ]


def test_a_definitions_errors_are_in_its_language(terminal):
    Path("empty.toml").write_text('language = "ko"')
    assert terminal("report empty.toml")[2].startswith("오류: empty.toml: scenarios = [")
    assert terminal("report empty.toml")[2].endswith("가운데 하나만 지정하십시오\n")
