"""A statement as the pension service shows it, and as members copy it. All figures are made up."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import kpension as kp
from kpension.files.months import spelled
from kpension.panel.reading.statement import read_statement

CASES = Path(__file__).parents[2] / "cases"
TABLE = """\
기간,기준소득월액,납부한 보험료,,납부하지 않은 보험료,,가입자의 종류,비고
,,월수,금액,월수,금액,,
1993-01 ~ 1996-12,"700,000원",48개월,"2,016,000원",0개월,0원,사업장,예시상사
2018-01 ~ 2025-12,"2,000,000원",96개월,"17,280,000원",0개월,0원,지역,
"""
COPIED = (CASES / "statement-copied/from-pdf.txt").read_text("utf-8")
FOOTER = "26. 9. 27. 오전 10:00 전자민원 > 개인 > 조회 > 가입내역조회 https://example.org/a?b=1 2/4"


@pytest.fixture
def read(tmp_path):
    def statement(text, encoding="utf-8", **mapping):
        (tmp_path / "statement.txt").write_text(text, encoding)
        return read_statement(tmp_path / "statement.txt", mapping)

    return statement


def count_and_start(statement):
    return len(statement.months), spelled(statement.months[0])


def steps(path, **options):
    return kp.member_pension("1965-06", statement=path, **options).steps


def test_months_refunded_above_the_table_do_not_count(caplog):
    folder = CASES / "statement-refund-ignored"
    member = kp.member_pension("1965-06", statement=folder / "statement.csv")
    assert (member.steps["paid_months"].iloc[0], member.monthly_krw) == (96, 0)
    assert member.steps.equals(steps(folder / "without-refunded-spell.csv"))
    assert "48 months were refunded" in caplog.text


@pytest.mark.parametrize("name", ["from-browser.tsv", "from-pdf.txt"])
def test_a_copied_statement(name):
    member = kp.member_pension("1965-06", statement=CASES / "statement-copied" / name)
    assert (member.steps["paid_months"].iloc[0], member.monthly_krw) == (144, 441_750)


def test_a_pdf_is_named():
    with pytest.raises(kp.InputError, match=r"this is a PDF.*text pasted into a \.txt"):
        steps(CASES / "statement-copied/statement.pdf")


@pytest.mark.parametrize("table", [TABLE, COPIED], ids=["table", "copied"])
@pytest.mark.parametrize("order", ["{summary}\n{table}", "{table}\n{summary}\n"])
@pytest.mark.parametrize(
    ("summary", "months", "start"),
    [
        ("반환일시금 총 지급기간,48개월", 96, "2018-01"),
        ("반환일시금 총 지급기간 : 2년 6개월", 114, "1995-07"),
        ("반환일시금 지급기간(개월),18", 126, "1994-07"),
        ("반환일시금,48개월", 96, "2018-01"),
        ("반환일시금 산정기간,48개월", 96, "2018-01"),
        ("Months refunded,48", 96, "2018-01"),
        ("가입기간 합계,96개월\n반환월수,48개월", 96, "2018-01"),
        ("추납 인정기간,24개월", 168, "1993-01"),
        ("※ 추납은 119개월까지 신청할 수 있습니다", 144, "1993-01"),
        ("납부한 연금보험료 (반환일시금 지급내역 포함) 19296000원", 144, "1993-01"),
        ("반환일시금 총 지급기간\n48개월", 96, "2018-01"),
        ('반환일시금 총 지급액,반환일시금 총 지급기간\n"2,016,000원",48개월', 96, "2018-01"),
        ("반환일시금 총 지급기간 0개월 반환일시금 총 지급액 0원", 144, "1993-01"),
        ("반환일시금 총 지급기간,-", 144, "1993-01"),
        ("총 가입기간,96개월\n반환일시금 총 지급액,2016000원", 96, "2018-01"),
        ("총 가입기간,144개월\n반환일시금 총 지급기간,48개월\n반납금,3000000원", 144, "1993-01"),
        ("총 가입기간,120개월\n반환일시금 총 지급기간,48개월\n반납금,1500000원", 120, "1995-01"),
        ("추납보험료 납부액 (개월) 4,320,000원 (24)", 168, "1993-01"),
        ('추납보험료 납부액 (개월),"4,320,000원 (24)"', 168, "1993-01"),
        ("추납보험료 납부액 (개월) 0원 (0) 반납금 납부액 0원", 144, "1993-01"),
        ("추납 월수,24개월\n반환일시금 총 지급기간,48개월", 120, "2018-01"),
        ("총 가입기간,168개월\n추납보험료 납부액,4320000원", 168, "1993-01"),
        ("총 가입기간,144개월\n추납 월수,24개월", 144, "1993-01"),
        ("총 가입기간,144개월\n추납 월수,48개월\n반환일시금 지급기간,48개월", 144, "2018-01"),
        ('합계,,144개월,"19,296,000원",0개월,0원', 144, "1993-01"),
    ],
)
def test_a_summary_above_or_below(summary, months, start, order, table, read, caplog):
    statement = read(order.format(summary=summary, table=table))
    assert count_and_start(statement) == (months, start)
    assert "gives a total" not in caplog.text


@pytest.mark.parametrize(
    ("summary", "key", "months"),
    [
        ("반환일시금 총 지급액,2016000원", "refunded_months", 120),
        ("반환일시금 총 지급기간,1993-01 ~ 1994-12", "refunded_months", 120),
        ("반환일시금 총 지급기간,48개월\n반납금 납부액,1500000원", "refunded_months", 120),
        ("추납보험료 납부액,4320000원", "bought_back_months", 168),
        ("반환일시금 지급내역,1993-01 ~ 1994-12,24개월", "refunded_months", 120),
        ("반환일시금을 받은 기간,24개월", "refunded_months", 120),
        ('반환일시금 수령,"2,016,000원"', "refunded_months", 120),
        ("Lump-sum refund,24 months", "refunded_months", 120),
        ("추납으로 납부한 기간,24개월", "bought_back_months", 168),
    ],
)
def test_months_that_are_not_stated_are_asked_for(summary, key, months, read):
    with pytest.raises(kp.InputError, match=f"put {key} = N in a mapping"):
        read(f"{summary}\n{TABLE}")
    assert len(read(f"{summary}\n{TABLE}", **{key: 24}).months) == months


def test_a_total_that_is_not_reached_gets_a_notice(read, caplog):
    assert len(read(f"총 가입기간,200개월\n{TABLE}").months) == 144
    assert "a total of 200 months, but 144 were counted" in caplog.text


@pytest.mark.parametrize("summary", ["", "반환일시금 총 지급기간,48개월\n"])
def test_months_marked_as_refunded_go_only_once(summary, read):
    noted = TABLE.replace("예시상사", "반환일시금 지급")
    in_a_column = TABLE.replace("비고", "반환일시금").replace("예시상사", "Y")
    for table in (noted, in_a_column):
        assert count_and_start(read(summary + table)) == (96, "2018-01")


def test_refunded_rows_that_were_deleted_are_not_taken_again(read):
    rest = (CASES / "statement-refund-ignored/without-refunded-spell.csv").read_text("utf-8")
    assert len(read(f"총 가입기간,96개월\n반환일시금 총 지급기간,48개월\n{rest}").months) == 96


def test_bought_back_months_are_paid_for_in_their_month(tmp_path, caplog):
    """24 months at 9% of 2,000,000 won cost 4,320,000 won, and a year's own cost 2,160,000."""
    (tmp_path / "s.csv").write_text(f"추납 월수,24개월\n{TABLE}", "utf-8")
    for mapping, year in ((None, 2025), ({"bought_back_in": "2020-05"}, 2020)):
        member = kp.member_pension("1965-06", statement=tmp_path / "s.csv", mapping=mapping)
        row = member.years.set_index("year").loc[year]
        assert (row["months"], row["contributions_krw"]) == (36, 6_480_000)
    assert "24 bought-back months count as paid in 2025-12" in caplog.text


def test_a_summary_in_a_workbook_or_a_frame(tmp_path):
    rows = [
        ["기간", "기준소득월액"],
        ["1993-01 ~ 2004-12", 700_000],
        ["반환일시금 총 지급기간", "48개월"],
    ]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "s.xlsx")
    for source in (tmp_path / "s.xlsx", pd.DataFrame(rows[1:], columns=rows[0])):
        assert count_and_start(read_statement(source)) == (96, "1997-01")


WHOLE_PAGE = f"""\
가입내역조회 아무개 고객님의 기간별 상세내역입니다. 2026년 09월 27일 (10:00) 조회일
총 가입기간 월수 120개월 금액 21,600,000원
총 가입기간은 연금보험료, 추납보험료, 반납금의 합산기간입니다.
납부한 연금보험료 (반환일시금 지급내역 포함) 19,296,000원 (144개월)
납부하지 않은 연금보험료 0원 (0개월)
반납금 납부액 0원 추납보험료 납부액 (개월) 4,320,000원 (24)
반환일시금 지급내역 반환일시금 총 지급기간 48개월 반환일시금 총 지급액 2,016,000원
{FOOTER}
연금보험료 상세내역 1988-01 ~ 2026-09
기간 기준소득월액 납부한 보험료 납부하지 않은 보험료 가입자의 종류 비고 월수 금액 월수 금액
1993-01 ~ 1996-12 700,000원 48개월 2,016,000원 0개월 0원 사업장 (주)예시 2공장
1996-12 ~ 2001-06 700,000원 0개월 0원 0개월 0원 지역 납부예외
2018-01 ~
2025-12 2,000,000원
{FOOTER}
96개월 17,280,000
원 0개월 0원 지역 지역
2026-01 ~ 2026-01 2,000,000원 0개월 0원 1개월 190,000원 지역 지역
총 예상가입기간(납부월수) 1993년 01월 ~ 2025년 12월(총360개월 ) 총 가입개월 360개월 A값 3,193,511원
"""


@pytest.mark.parametrize("encoding", ["utf-8", "cp949", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", " "])
def test_a_whole_page_copied_from_a_pdf(encoding, line_end, read, caplog):
    statement = read(WHOLE_PAGE.replace("\n", line_end), encoding)
    assert count_and_start(statement) == (120, "2018-01")
    assert statement.regional.all() and set(statement.income) == {2_000_000}
    assert "gives a total" not in caplog.text


def test_copied_rows_need_no_header_and_may_have_a_line_for_each_cell(read):
    rows = COPIED.partition("\n")[2]
    for text in (rows, rows.replace(" ", "\n"), rows.replace("원", "").replace("개월", "")):
        assert count_and_start(read(text)) == (144, "1993-01")


def test_empty_cells_in_a_browsers_copy_keep_their_places(read):
    header = "기간\t기준소득월액\t납부한 보험료\t납부하지 않은 보험료\t가입자의 종류\n"
    paid = "2010-01 ~ 2010-12\t1,000,000원\t12개월\t1,080,000원\t\t\t지역\n"
    unpaid = "2011-01 ~ 2011-06\t1,000,000원\t\t\t6개월\t540,000원\t지역\n"
    exempt = "2011-07 ~ 2012-06\t1,000,000원\t\t\t\t\t지역\t납부예외\n"
    assert len(read(header + paid + unpaid + exempt).months) == 12


@pytest.mark.parametrize(
    ("whole", "damaged"),
    [("2018-01 ~ ", ""), ("2018-01", "2O18-01"), ("96개월", "96개"), (" 지역", "")],
)
def test_a_damaged_copied_spell_is_not_passed_over(whole, damaged, read):
    with pytest.raises(kp.InputError, match="line 3: this spell does not read as"):
        read(COPIED.replace(whole, damaged))


def test_subtotals_and_a_repeated_header_among_the_spells(read):
    first, second, early, late = TABLE.splitlines()
    subtotals = ['1990년대 소계,"700,000원",48개월', ",소계,48개월"]
    text = "\n".join([first, second, early, *subtotals, first, second, late])
    assert len(read(text).months) == 144


def test_a_table_with_amounts_but_no_months_counts_whole_spells(read):
    text = (
        "기간,기준소득월액,가입자의 종류,납부한 보험료\n2010-01 ~ 2010-12,1000000원,지역,1080000원"
    )
    assert len(read(text).months) == 12
