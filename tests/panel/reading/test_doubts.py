"""Files that could be misread without a word. Each must be read rightly, questioned or refused."""

import pandas as pd
import pyreadstat
import pytest

import kpension as kp
from tests.support.made_up import register_rows, saved

ROWS = register_rows(people=30)


def notices(source, **options):
    return " ".join(kp.read_register(source, **options).provenance.notices)


def same_as_clean(source):
    expected = kp.read_register(ROWS).to_frame()
    pd.testing.assert_frame_equal(kp.read_register(source).to_frame(), expected)


def test_a_clean_file_raises_no_doubt():
    assert not notices(ROWS)


@pytest.mark.parametrize(
    ("rows", "notice"),
    [
        (ROWS.assign(w9=2), "Columns not used: w9"),
        (ROWS.assign(가입상태="납부예외"), "although a status says unpaid"),
        (ROWS.assign(person_id=ROWS.index), "No id appears twice"),
        (
            ROWS.assign(
                person_id=[f"{n:0{y % 2 * 4}}" for n, y in ROWS[["person_id", "year"]].values]
            ),
            "0001 and 1 are taken as different people",
        ),
        (
            ROWS.query("months_paid > 0").rename(columns={"months_paid": "납부월"}),
            "nobody has two in a year",
        ),
    ],
)
def test_what_is_doubtful_gets_a_notice(rows, notice):
    assert notice in notices(rows)


def test_a_sheet_that_is_passed_over_is_named(tmp_path):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as book:
        ROWS.to_excel(book, sheet_name="first", index=False)
        ROWS.to_excel(book, sheet_name="rest", index=False, header=False)
    assert "Only the sheet first was read, not rest" in notices(tmp_path / "two.xlsx")


@pytest.mark.parametrize("name", ["표본가중치", "pweight", "wt"])
def test_a_surveys_weight_is_recognised(name):
    assert set(kp.read_register(ROWS.assign(**{name: 2.5})).to_frame()["weight"]) == {2.5}


def test_an_id_saved_as_a_float_is_the_same_person(tmp_path):
    ids = ROWS["person_id"].astype(str)
    rows = ROWS.assign(person_id=ids.mask(ROWS["year"] > 2007, ids + ".0"))
    same_as_clean(saved(rows, tmp_path / "mixed.csv"))


def test_a_birth_month_of_six_digits_gives_the_year():
    same_as_clean(ROWS.assign(출생년월=ROWS["birth_year"] * 100 + 3).drop(columns="birth_year"))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS.astype({"person_id": str}).replace({"person_id": {"2": "NA"}}), "'NA' is empty"),
        (ROWS.rename(columns={"monthly_income": "소득(년)"}), "looks like a yearly income"),
        (ROWS.assign(기준년월=ROWS["year"] * 100 + 12), 'put layout = "yearly"'),
    ],
)
def test_what_cannot_be_right_is_refused(rows, message):
    with pytest.raises(kp.InputError, match=message):
        kp.read_register(rows)


def test_a_labelled_code_is_not_an_income(tmp_path):
    rows = ROWS.assign(monthly_income=ROWS["monthly_income"].mask(ROWS.index == 3, 9_999_999))
    labels = {"monthly_income": {9_999_999: "모름"}}
    pyreadstat.write_sav(rows, tmp_path / "survey.sav", variable_value_labels=labels)
    with pytest.raises(kp.InputError, match=r"row 4: .*'모름'; put blank = \[9999999\]"):
        kp.read_register(tmp_path / "survey.sav", drop_invalid=True)


def test_a_pandas_period_in_parquet_is_a_month(tmp_path):
    months = pd.period_range("2009-11", "2010-01", freq="M")
    rows = pd.DataFrame({"id": 1, "birth_year": 1970, "sex": 1, "month": months, "income": 1e6})
    read = kp.read_register(saved(rows, tmp_path / "periods.parquet")).to_frame()
    assert read[["year", "months_paid"]].values.tolist() == [[2009, 2], [2010, 1]]


@pytest.mark.parametrize("form", ["7,001,011,234,5{:02}", "70.01.01-12345{:02}"])
def test_a_resident_number_with_other_separators_is_replaced(form):
    read = kp.read_register(ROWS.assign(person_id=ROWS["person_id"].map(form.format))).to_frame()
    assert read["person_id"].max() <= len(ROWS)


@pytest.mark.parametrize("window", ["2013-2014", range(2010, 2014), (2014, 2013), (2010,)])
def test_a_window_is_two_years(window):
    with pytest.raises(kp.InputError, match=r"window: expected 2 values|give a first and a last"):
        kp.read_register(ROWS, window=window)


def test_an_id_typed_in_full_width_is_the_same_person(tmp_path):
    ids = ROWS["person_id"].astype(str).mask(ROWS.index == 2, "\uff11")
    plain = kp.read_register(saved(ROWS, tmp_path / "plain.csv")).to_frame()
    typed = kp.read_register(saved(ROWS.assign(person_id=ids), tmp_path / "typed.csv")).to_frame()
    pd.testing.assert_frame_equal(typed, plain)


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#NAME?", "#####"])
def test_a_spreadsheets_error_is_nobodys_id(error):
    ids = ROWS["person_id"].astype(str).mask(ROWS.index == 2, error)
    with pytest.raises(kp.InputError, match=r"row 3: person_id .* is a spreadsheet's error"):
        kp.read_register(ROWS.assign(person_id=ids))
