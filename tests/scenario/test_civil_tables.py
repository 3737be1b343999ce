"""Civil servants' tables, with what their publishers add to them."""

import openpyxl
import pandas as pd
import pytest

import kpension as kp
from kpension.files.messages import translated
from kpension.scenario.civil.tables import own_input

MEMBERS = [
    (occupation, sex, age, 5, 100)
    for occupation in ("일반직", "교육직")
    for sex in ("남", "여")
    for age in (30, 31)
]


def members(*more):
    table = pd.DataFrame([*more, *MEMBERS], columns=["직종", "성별", "연령", "재직기간", "인원"])
    return own_input("active_members", table, "x")


@pytest.mark.parametrize(
    "row",
    [
        ("합 계", None, None, None, 800),
        ("Total", "Total", "Total", "Total", 800),
        ("일반직 계", None, None, None, 400),
        ("일반직", "소계", None, None, 400),
        ("일반직", "남", "계", None, 200),
        ("일반직", "남자계", None, None, 200),
        ("일반직", "남", "30대", None, 200),
        ("총원", None, None, None, 800),
        ("일반직", "남", 30, "Subtotal", 100),
        ("일반직", "남", "30~34세", 5, 200),
        ("일반직", "남", 30, "10년 미만", 100),
        ("일반직", "남", "평균연령", None, 30.5),
    ],
)
def test_civil_servants_totals_are_passed_over(row, caplog):
    assert members(row).sha256 == members().sha256
    assert "passed over: 1" in caplog.text and "add up" not in caplog.text


def test_civil_servants_with_their_units():
    rows = [(*cell[:4], f"{cell[4]}명") for cell in MEMBERS]
    table = pd.DataFrame(rows, columns=["직종", "성별", "연령(세)", "재직기간(년)", "인원(명)"])
    assert own_input("active_members", table, "x").sha256 == members().sha256


def test_a_footnote_is_no_row():
    assert members(("주: 휴직자 포함", None, None, None, None)).sha256 == members().sha256


def test_a_total_that_the_rows_do_not_reach_is_said(caplog):
    members(("합계", None, None, None, 900))
    assert "a total says 900 people, but the other rows add up to 800" in caplog.text


def test_rates_for_both_sexes_together_are_no_totals():
    table = pd.DataFrame({"sex": "전체", "age": [30, 40, "계"], "rate": [0.1, 0.2, 0.15]})
    rows = own_input("exit_rates", table, "x").rows
    assert rows.to_dict("list") == {"age": [30, 40], "rate": [0.1, 0.2]}


@pytest.fixture
def read(tmp_path):
    def rows_of(key, text):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return own_input(key, tmp_path / "table.csv", key).rows.to_dict("list")

    return rows_of


@pytest.mark.parametrize(
    "text",
    [
        "age,퇴직률(%)\n30,0.5\n40,0.8",
        "age,exit_rate_pct\n30,0.5\n40,0.8",
        "age,rate (percent)\n30,0.5\n40,0.8",
        "age,퇴직률(‰)\n30,5\n40,8",
        "age,퇴직률(천명당)\n30,5\n40,8",
        "(단위: %)\nage,퇴직률\n30,0.5\n40,0.8",
        "연령별 퇴직률 2014,(단위: 명,%)\nage,퇴직률\n30,0.5\n40,0.8",
        '"Exit rates per 1,000"\nage,rate\n30,5\n40,8',
        "Exit rates per 1,000\nage,rate\n30,5\n40,8",
        "age,퇴직률\n30,0.5\n40,0.8\n※ 단위: %",
        "age,퇴직률\n30,0.5\n40,0.8\n(단위: %)",
        "age,퇴직률,(단위: %)\n30,0.5,\n40,0.8,",
        "age,퇴직률,단위\n30,0.5,%\n40,0.8,%",
        "age,rate\n30,0.5%\n40,0.8 %",
        "age;rate\n30;0,5%\n40;0,8%",
        "age,퇴직률(%)\n30,0.5%\n40,0.8",
        "Exit rates after the 9% reform\nage,rate\n30,0.005\n40,0.008",
        "(단위: 천명)\nage,rate\n30,0.005\n40,0.008",
        "age,rate\n30,0.005\n40,0.008\n,0.006",
    ],
)
def test_rates_in_their_units(read, text):
    assert read("exit_rates", text) == {"rate": [0.005, 0.008], "age": [30, 40]}


@pytest.mark.parametrize(
    ("rate", "shown_as"), [(0.5, "General"), (0.5, '0.0"%"'), (0.005, "0.0%"), (0.005, "0.00%")]
)
def test_a_sheet_that_shows_half_a_percent(rate, shown_as, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["age", "퇴직률(%)"])
    book.active.append([30, rate])
    book.active["B2"].number_format = shown_as
    book.save(tmp_path / "a.xlsx")
    assert own_input("exit_rates", tmp_path / "a.xlsx", "x").rows["rate"].tolist() == [0.005]


@pytest.mark.parametrize(
    "text",
    [
        '보수(천원)\n"4,200"',
        "보수(만원)\n420",
        "보수(백만원)\n4.2",
        "monthly_pay (thousand won)\n4200",
        "공무원 보수 (단위: 천 원)\n보수\n4200",
        "(단위: 천원)\n보수(원)\n4200000",
        "공무원 보수\n보수\n4200000",
    ],
)
def test_pay_in_its_unit(read, text):
    assert read("pay_table", text) == {"monthly_pay": [4_200_000]}


def pensioners(title, persons, pension, header="인원,월연금액"):
    rows = [f"{kind},{sex},70,{persons},{pension}" for kind in ("퇴직", "유족") for sex in "남여"]
    return "\n".join([title, f"구분,성별,연령,{header}", *rows])


@pytest.mark.parametrize(
    "text",
    [
        pensioners("(단위: 천명)", 1.5, 2_000_000),
        pensioners("(단위: 천 명, 만원)", 1.5, 200),
        pensioners("(단위: 1,000명)", 1.5, 2_000_000),
        pensioners("(단위: 명, 천원)", 1500, 2000),
        pensioners("(단위: 천명)", 1500, 2_000_000, "인원(명),월연금액"),
        pensioners("", 1.5, 2000, "인원(천명),월연금액(천원)"),
        pensioners("수급자 6천명", 1500, 2_000_000),
        pensioners("수급자 0.6만 명", 1500, 2_000_000),
    ],
)
def test_people_and_money_each_take_their_own_unit(read, text):
    rows = read("pensioners", text)
    assert rows["persons"] == [1500] * 4
    assert rows["monthly_pension"] == [2_000_000] * 4


def test_a_unit_from_the_title_is_said_and_applies_to_totals(read, caplog):
    read("pensioners", pensioners("(단위: 천명)", 1.5, 2_000_000) + "\n합계,,,7,")
    assert "'인원' is taken as in units of 1,000" in caplog.text
    assert "a total says 7,000 people, but the other rows add up to 6,000" in caplog.text


MERGED = """직종,성별,연령,재직기간,인원
일반직,남,30,5,100
,,31,5,100
{}
,여,30,5,100
,,31,5,100
{}
교육직,남,30,5,100
,,31,5,100
,여,30,5,100
,,31,5,100
{}"""


@pytest.mark.parametrize(
    "totals",
    [
        ("", "", ""),
        (",,소계,,200", ",소계,,,400", "합계,,,,800"),
        (",,,,200", ",,,,400", ",,,,800"),
        ("일반직,남,,,200", "일반직,,,,400", ",,,,800"),
    ],
)
def test_merged_labels_and_unlabelled_totals(read, totals):
    assert read("active_members", MERGED.format(*totals)) == members().rows.to_dict("list")


def test_an_unlabelled_total_in_a_frame():
    assert members((None, None, None, None, 800)).sha256 == members().sha256


def test_bands_of_ages_in_the_schemes_mortality(read, caplog):
    header = "sex,age,persons,deaths\n"
    ages = ("60-64", "65~69세", "70", "60-69", "71세 이상")
    text = header + "".join(f"{sex},{age},9000,90\n" for sex in "MF" for age in ages)
    rows = read("scheme_mortality", text)
    assert rows["age"] == [60, 65, 70] * 2
    assert rows["age_to"] == [64, 69, 70] * 2
    assert "open bands of ages have no middle age, and are passed over: 2" in caplog.text


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("exit_rates", "age,rate\n30,0.5%\n40,0.8", "line 3: '0.8' has no % sign"),
        ("exit_rates", "age,퇴직률(%)\n30,150", "line 2: .* is not from 0 to 100"),
        ("exit_rates", "age,rate\n30,0.1\n,0.15\n50,0.2", "line 3: age is empty"),
        ("exit_rates", "age,rate\n30,0.1\n40,0.2\n,0.3", "line 4: age is empty"),
        ("exit_rates", "age,rate\n,(%)\n30,0.5", "line 2: (age|rate)"),
        ("exit_rates", "sex,age,rate\n,30,0.1\nF,30,0.1", "line 2: sex is empty"),
        ("exit_rates", "재직기간(개월),rate\n12,0.1", "is in months; give years"),
        ("active_members", MERGED.format("", "", ",,,,750"), "line 12: 직종 is empty"),
        ("active_members", MERGED.format(",,32,,100", "", ""), "line 4: 재직기간 is empty"),
        ("pensioners", pensioners("(단위: 천명, 명)", 2, 2e6), "more than one unit .* '인원'"),
        ("scheme_mortality", "sex,age,persons,deaths\nM,60-64,9,1\nF,x,9,1", "not an age or a"),
    ],
)
def test_what_is_in_doubt_is_refused(read, key, text, message):
    with pytest.raises(kp.InputError, match=message):
        read(key, text)


def test_the_korean_advises_no_mapping_file_either():
    table = pd.DataFrame({"sex": ["male"], "age": [60], "persons": [1], "monthly_pension": [2e6]})
    with pytest.raises(kp.InputError) as refusal:
        kp.load_scenario("kdi2016").reform("mine", pensioners=table)
    assert translated(refusal.value, "ko") == (
        "개혁안 'mine', pensioners: DataFrame, 머리글: kind 열이 없습니다"
        "(있는 열: sex, age, persons, monthly_pension)"
    )
