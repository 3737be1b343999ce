import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import register_rows, saved

HEADER = "person_id,birth_year,sex,year,months_paid,monthly_income\n"
GOOD = "1,1970,male,2000,12,1500000\n"


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "mine.csv").write_text(text, encoding="utf-8")
        return kp.read_register(tmp_path / "mine.csv", **options)

    return read_text


@pytest.mark.parametrize("name", ["register.csv", "register.parquet"])
def test_a_register_is_read_as_written(name, tmp_path):
    rows = register_rows()
    register = kp.read_register(saved(rows, tmp_path / name))
    assert (len(register), register.window) == (120, (2000, 2015))
    pd.testing.assert_frame_equal(register.to_frame()[list(rows)], rows, check_dtype=False)


def test_a_year_without_a_row_is_unpaid(tmp_path):
    rows = register_rows()
    register = kp.read_register(saved(rows[rows["months_paid"] > 0], tmp_path / "paid.csv"))
    pd.testing.assert_frame_equal(register.to_frame()[list(rows)], rows, check_dtype=False)


def test_narrow_types_do_not_overflow(tmp_path):
    rows = register_rows()
    narrow = {"person_id": "int8", "year": "int16", "months_paid": "int8", "sex": "category"}
    register = kp.read_register(saved(rows.astype(narrow), tmp_path / "narrow.parquet"))
    pd.testing.assert_frame_equal(register.to_frame()[list(rows)], rows, check_dtype=False)


def test_the_window_can_be_set(read):
    register = read(HEADER + GOOD + "1,1970,male,2005,3,900000\n", window=(1999, 2001))
    assert register.to_frame()["months_paid"].tolist() == [0, 12, 0]
    assert register.provenance.set_aside == (("rows", "year outside the window", 1),)
    assert "Nobody paid in 1999, 2001" in register.provenance.notices[0]


def up_to_29(born, people=30):
    """So many of each birth year, who pay in full from 27 to 29."""
    return "".join(
        f"{year}{person},{year},male,{year + age},12,1500000\n"
        for year in born
        for person in range(people)
        for age in (27, 28, 29)
    )


def test_a_table_that_is_cut_at_an_age_says_so(read):
    provenance = read(HEADER + up_to_29([1980, 1981])).provenance
    assert provenance.reading["cut_at_age"] == 29
    assert "Nobody is listed after age 29" in provenance.notices[0]


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (up_to_29([1980, 1981], people=29), {}),
        (up_to_29([1980, 1981]) + "19800,1980,male,2010,0,\n", {}),
        (up_to_29([1980, 1981]), {"window": (2007, 2009)}),
        (up_to_29([1980, 1981]), {"missing_years": "unknown"}),
        (up_to_29([1980]), {"window": (2007, 2015)}),
    ],
    ids=["too few", "a row at 30", "nobody turns 30", "a survey", "the table ends"],
)
def test_other_tables_of_the_young_are_not_taken_as_cut(read, rows, options):
    provenance = read(HEADER + rows, **options).provenance
    assert "cut_at_age" not in provenance.reading
    assert not any("Nobody is listed" in notice for notice in provenance.notices)


def test_whoever_is_left_out_is_counted(read):
    register = read(HEADER + GOOD + "2,1970,female,2000,0,\n3,1938,male,2000,12,800000\n\n")
    assert len(register) == 1
    assert register.provenance.set_aside == (
        ("people", "no paid month at ages 18-59 in the window", 2),
        ("rows", "age outside 18-59", 1),
        ("rows", "empty row", 1),
    )


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2,1970,male,2000,14,1000000", "months_paid '14' is not a whole number from 0 to 12"),
        ("2,1970,male,2000,0.5,1000000", "months_paid '0.5' is not a whole number"),
        ("2,1970,male,2000,,1000000", "months_paid is empty"),
        ("2,1970,male,2000,12,-5", "monthly_income '-5' is negative"),
        ("2,1970,male,2000,12,", "monthly_income is empty"),
        ("2,1970,male,2000,12,inf", "monthly_income 'inf' is not a number"),
        ("2,1970,male,2000,12,0", "monthly_income '0' cannot be zero when months were paid"),
        ("2,1970,male,2000,12,1,000,000", "there are more cells than the header has"),
        ("2,70,male,2000,12,1000000", "birth_year '70' is not a whole number from 1900"),
        ("2,1970,x,2000,12,1000000", "sex 'x' is not male (1) or female (2)"),
        ("2,1960,male,1987,12,1000000", "year '1987' has payments before 1988"),
        (",1970,male,2000,12,1000000", "person_id is empty"),
        ("1,1970,male,2000,6,1000000", "person 1 has a duplicate year, 2000 (see line 2)"),
        ("1,1971,male,2001,6,1000000", "person 1 has two birth years, 1970 and 1971 (see line 2)"),
        ("1,1970,female,2001,6,1000000", "person 1 has two sexes, male and female (see line 2)"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(row, cause, read):
    with pytest.raises(kp.InputError) as error:
        read(f"{HEADER}{GOOD}{row}\n")
    assert f"mine.csv, line 3: {cause}" in str(error.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        (HEADER, "there are no rows below the header"),
        (HEADER.replace(",sex", "") + "1,1970,2000,12,1000000\n", "header: missing column sex"),
        (HEADER + "1,1970,male,2000,0,0\n", "everyone was set aside"),
    ],
)
def test_a_useless_file_is_refused(text, cause, read):
    with pytest.raises(kp.InputError, match=f"mine.csv.*{cause}"):
        read(text)


def test_a_missing_or_damaged_file_is_refused(tmp_path):
    with pytest.raises(kp.InputError, match=r"absent\.csv: no such file"):
        kp.read_register(tmp_path / "absent.csv")
    whole = saved(register_rows(), tmp_path / "cut.parquet")
    whole.write_bytes(whole.read_bytes()[:-100])
    with pytest.raises(kp.InputError, match=r"cut\.parquet: not a readable Parquet file"):
        kp.read_register(whole)
