"""Expected months and incomes are counted by hand from the rows shown."""

import pandas as pd
import pytest

import kpension as kp

WHO = "person_id,birth_year,sex,"
MONTHLY, SPELLS = WHO + "month,monthly_income", WHO + "first_month,last_month,monthly_income"


@pytest.fixture
def read(tmp_path):
    def read_rows(header, *rows, **options):
        lines = [header, *(f"1,1970,male,{row}" for row in rows)]
        (tmp_path / "mine.csv").write_text("\n".join(lines), encoding="utf-8")
        return kp.read_register(tmp_path / "mine.csv", **options)

    return read_rows


def years(register):
    return register.to_frame()[["year", "months_paid", "monthly_income"]].values.tolist()


def notices(register):
    return " ".join(register.provenance.notices)


def test_a_month_counts_only_if_paid_and_not_refunded(read):
    register = read(
        MONTHLY + ",가입상태,수납상태,반환일시금 수급여부",
        "2010-01,1000000,납부,수납,N",
        "2010-02,2000000,납부,수납,",
        "2010-03,9000000,납부,미납,N",
        "2010-04,9000000,납부예외,,N",
        "2010-05,9000000,납부,수납,Y",
        "2010-12,,,,",
    )
    assert years(register) == [[2010, 2, 1_500_000]]
    assert register.provenance.set_aside == (("months", "settled by a lump-sum refund", 1),)
    assert not notices(register)


def test_year_and_month_can_be_two_columns(read):
    register = read(WHO + "연도,월,소득월액", "2010,1,1000000", "2010,12월,3000000")
    assert years(register) == [[2010, 2, 2_000_000]]


@pytest.mark.parametrize(
    ("neighbour", "clashes_with"), [("2010.03", "2010-10"), ("2010.3", "2010-01")]
)
def test_point_one_is_the_month_that_its_neighbours_show(neighbour, clashes_with, read):
    with pytest.raises(kp.InputError, match=f"a duplicate month, {clashes_with}"):
        read(MONTHLY, "2010.1,1000000", f"{neighbour},1000000", f"{clashes_with},1000000")


def test_a_statement_with_its_two_header_rows(tmp_path):
    (tmp_path / "statement.csv").write_text(
        "개인번호,주민번호,기간,기준소득월액,납부한 보험료,,"
        "납부하지 않은 보험료,,가입자의 종류,비고\n"
        ",,,,월수,금액,월수,금액,,\n"
        '1,700101-2,2009-11 ~ 2010-02,"1,000,000원",4개월,"360,000원",0개월,0원,사업장,\n'
        '1,700101-2,2010-02 ~ 2010-10,"1,000,000원",,,,,지역,납부예외\n'
        '1,700101-2,2010-11 ~ 2010-12,"3,000,000원",2개월,"540,000원",0개월,0원,지역,\n',
        encoding="cp949",
    )
    register = kp.read_register(tmp_path / "statement.csv")
    assert years(register) == [[2009, 2, 1_000_000], [2010, 4, 2_000_000]]
    assert set(register.to_frame()["sex"]) == {"female"}


def test_a_spell_paid_in_part_is_paid_from_its_start(read):
    register = read(SPELLS + ",months_paid", "2009-10,2010-12,1000000,5")
    assert years(register) == [[2009, 3, 1_000_000], [2010, 2, 1_000_000]]
    assert "From line 2, 1 spells that were paid in part" in notices(register)


def test_a_wide_rows_own_count_is_checked(read):
    register = read(WHO + "납부월수,2010-01,2010-02,2010-12", "3,1000000,,2000000")
    assert years(register) == [[2010, 2, 1_500_000]]
    assert "own count of months paid differs" in notices(register)
    assert "9 months, from 2010-03, have no columns" in notices(register)


def test_a_wide_layout_can_have_months_above_fields():
    months = pd.MultiIndex.from_product([["2010-01", "2010-02"], ["소득", "상태"]])
    frame = pd.DataFrame([[1e6, "납부", 2e6, "대기"]], columns=months)
    frame["주민번호", ""] = "7001011"
    assert years(kp.read_register(frame)) == [[2010, 1, 1_000_000]]


@pytest.mark.parametrize(
    ("header", "row", "notice"),
    [
        (MONTHLY + ",st", "2010-01,1000000,3", "not used: st.*No status column was recognised"),
        (WHO + "income_201001,st_201001", "1000000,3", "Columns not used: st\\."),
        (MONTHLY, "2010-06,1000000", "covers only part of 2010"),
    ],
)
def test_what_could_mislead_gets_a_notice(header, row, notice, read):
    assert pd.Series([notices(read(header, row))]).str.contains(notice).all()


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (WHO + "year,months_paid,income", ["2008,1,900000", "2010,0,", "2011,,"]),
        (MONTHLY, ["2008-01,900000", "2010-05,0"]),
        (SPELLS, ["2008-01,2008-01,900000", "2010-05,2010-06,0"]),
        (WHO + "2008-01,2009-01,2010-01", ["900000,,0"]),
    ],
    ids=["yearly", "monthly", "spells", "wide"],
)
def test_a_missing_year_is_unknown_in_a_survey(header, rows, read):
    assert years(read(header, *rows, missing_years="unknown")) == [[2008, 1, 900_000], [2010, 0, 0]]
    assert years(read(header, *rows[:2]))[1] == [2009, 0, 0]


def test_a_survey_like_klips_is_read_through_a_mapping(read):
    mapping = {
        "income_unit": "만원",
        "blank": [-1, 3],
        "columns": {"monthly_income": "p1642", "status": "p2101"},
        "codes": {"status": {"paid": [1], "unpaid": [2]}},
    }
    rows = "2008,250,1", "2009,-1,2", "2010,260,3"
    register = read(WHO + "year,p1642,p2101", *rows, mapping=mapping, missing_years="unknown")
    assert years(register) == [[2008, 12, 2_500_000], [2009, 0, 0]]
    assert register.provenance.set_aside == (("rows", "no answer on paying", 1),)


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        (MONTHLY, ["2010-13,1000000"], "line 2: month '2010-13' is not a month"),
        (MONTHLY, ["2010.1,1000000"], "line 2: month '2010.1' could be January or October"),
        (MONTHLY, ["2099-01,1000000"], "line 2: month '2099-01' is after 20"),
        (MONTHLY, ["201001,1000000", "2010년 1월,0"], "line 3: .* a duplicate month, 2010-01"),
        (MONTHLY + ",status", ["2010-01,1000000,1"], r"line 2: status '1' .*\[codes.status\]"),
        (MONTHLY + ",status", ["2010-01,1000000,"], "line 2: status is empty"),
        (MONTHLY + ",status", ["2010-01,,paid"], "line 2: monthly_income is empty"),
        (WHO + "year,month,income", ["2010,2011-01,1000000"], "line 2: .* not in the row's year"),
        (SPELLS, ["2010-05,2010-04,1000000"], "line 2: .* ends before it starts"),
        (SPELLS, ["2010-05,,1000000"], "line 2: last_month is empty"),
        (SPELLS, ["1987-05,1990-01,1000000"], "line 2: .* has payments before 1988"),
        (SPELLS + ",months", ["2010-01,2010-02,1000000,3"], "line 2: .* more than the spell's"),
        (
            SPELLS,
            ["2009-01,2010-03,1000000", "2010-03,2010-09,1000000"],
            r"line 3: person 1 has overlapping paid spells, 2010-03 \(see line 2\)",
        ),
        (WHO + "period,income", ["2010-01,1000000"], "line 2: period '2010-01' is not two months"),
        (WHO + "income_201001", ["1000000", "1000000"], "line 3: person 1 has two rows"),
        (WHO + "income_201001", ["-1"], "line 2: income_201001 '-1' is negative"),
        (WHO + "income_201013", ["1"], "header: 'income_201013' .* does not name a month"),
        (
            WHO + "소득_201001,소득 2010-01",
            ["1,1"],
            "header: .* could both be monthly_income 2010-01",
        ),
        (
            WHO + "소득_201001,소득_201002,상태_201001",
            ["1,1,1"],
            "header: missing column status 2010-02",
        ),
    ],
)
def test_a_fault_is_named_with_its_place(header, rows, message, read):
    with pytest.raises(kp.InputError, match=f"mine.csv, {message}"):
        read(header, *rows)
