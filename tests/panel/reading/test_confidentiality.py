"""The resident numbers here are made up."""

import random
import re
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest

import kpension as kp
from tests.support.made_up import career_rows, register_rows, saved

SERIAL = "654321"
ROWS = register_rows(people=60)
NUMBERS = (
    (ROWS["birth_year"] % 100).astype(str)
    + ROWS["person_id"].map(lambda n: f"{n % 12 + 1:02}{n // 12 + 1:02}-")
    + ROWS["sex"].map({"male": "1", "female": "2"})
    + SERIAL
)


def person(number):
    row = {"id": [1], "주민등록번호": [number], "year": 2025, "months": 1, "income": 1e6}
    return kp.read_register(pd.DataFrame(row)).to_frame().loc[0, ["birth_year", "sex"]].tolist()


@pytest.mark.parametrize(
    ("number", "born", "sex"),
    [
        ("7001011", 1970, "male"),
        ("700101-2", 1970, "female"),
        ("700101-2******", 1970, "female"),
        (7001015654321, 1970, "male"),
        (7001016.0, 1970, "female"),
        ("0501013", 2005, "male"),
        (501014, 2005, "female"),
        (1017654321, 2000, "male"),
    ],
)
def test_birth_year_and_sex_come_from_seven_digits(number, born, sex):
    assert person(number) == [born, sex]


@pytest.mark.parametrize("number", ["701011", "7013011654321", "700101-9654321", "70010116543"])
def test_a_bad_resident_number_is_refused_but_not_quoted(number):
    with pytest.raises(kp.InputError, match="row 1: 주민등록번호 does not start with YYMMDD"):
        person(number)


@pytest.mark.parametrize(
    "rows",
    [
        ROWS.assign(person_id=NUMBERS),
        ROWS.assign(person_id=NUMBERS.str.replace("-", "").astype(int)),
        ROWS.drop(columns=["person_id", "birth_year", "sex"]).assign(주민번호=NUMBERS),
        ROWS.drop(columns=["birth_year", "sex"]).assign(주민번호=NUMBERS),
    ],
    ids=["as id", "as numeric id", "alone", "beside an id"],
)
def test_no_output_holds_a_resident_number(rows, command, caplog, base):
    path = saved(rows, Path(f"700101-1{SERIAL}.csv"))
    said = [
        command(name, *flag, path, "--out", name)
        for name, flag in [("fit", []), ("run", ["choi2021", "--register"])]
    ]
    assert [status for status, *_ in said] == [0, 0]
    texts = [str(said), caplog.text]
    for file in (*Path("fit").iterdir(), *Path("run").iterdir()):
        if file.suffix == ".parquet":
            texts.append(pd.read_parquet(file)["person_id"].to_csv())
        elif file.suffix != ".csv":
            texts.append(file.read_text(encoding="utf-8"))
    assert SERIAL not in "".join(texts)
    clean = kp.simulate(kp.fit_careers(kp.read_register(ROWS)).careers, base).cells
    pd.testing.assert_frame_equal(pd.read_csv("run/cells.csv"), clean, check_dtype=False)


@pytest.mark.parametrize(
    ("rows", "header"),
    [
        (pd.concat([ROWS.assign(person_id=NUMBERS)] * 2), True),
        (ROWS.assign(sex=NUMBERS), True),
        (ROWS.assign(sex="a long remark that ends with " + NUMBERS), True),
        (ROWS.assign(birth_year=NUMBERS.str.replace("-", "")), True),
        (ROWS.assign(person_id=NUMBERS), False),
    ],
    ids=["duplicate", "wrong column", "cut short", "no dash", "no header"],
)
def test_no_error_holds_a_resident_number(rows, header, tmp_path):
    rows.to_csv(tmp_path / "mine.csv", index=False, header=header)
    with pytest.raises(kp.InputError) as error:
        kp.read_register(tmp_path / "mine.csv")
    assert not re.search(r"\d{6}-?[12]6", str(error.value).replace(str(tmp_path), ""))


def test_seven_digits_cannot_serve_as_an_id():
    rows = ROWS.drop(columns="person_id").assign(주민번호=NUMBERS.str[:8])
    with pytest.raises(kp.InputError, match="add a person_id column"):
        kp.read_register(rows)


def test_small_cells_are_blank_whatever_their_weight(base):
    careers = kp.read_careers(career_rows(people=70).assign(weight=1000))
    whole, safe = kp.simulate(careers, base), kp.simulate(careers, base, min_cell_size=4)
    small = whole.cells["members"] < 4000
    assert small.any() and not small.all()
    assert safe.cells.loc[small, "members":"irr_undefined"].isna().all(axis=None)
    pd.testing.assert_frame_equal(safe.cells[~small], whole.cells[~small])


def test_member_files_can_be_turned_off(command):
    path = saved(ROWS, Path("register.csv"))
    for arguments in (("run", "law2024", "law2026", "--register", path), ("fit", path)):
        command(*arguments, "--out", "out")
        assert list(Path("out").glob("*.parquet"))
        assert "parquet" not in command(*arguments, "--no-members", "--out", "out")[1]
        assert not list(Path("out").glob("*.parquet"))


# Born on 15 March 2000, 15 November 2000 and 15 March 2004: three, two and one zeros are lost.
SHORTENED = {3_153_654_321: 2000, 11_154_654_321: 2000, 403_153_654_321: 2004}
AS_STORED = {
    "integer": int,
    "float": float,
    "decimal": lambda number: Decimal(f"{number}.00"),
    "text": str,
    "text of a float": "{:.1f}".format,
    "dashed": lambda number: f"{number // 10**7}-{number % 10**7}",
    "grouped": "{:,}".format,
    "marked as text": "'{}".format,
}


def young(ids, born):
    rows = {"id": ids, "birth_year": born, "sex": 1, "year": 2025, "months": 12, "income": 1e6}
    return pd.DataFrame(rows)


@pytest.mark.parametrize("stored", AS_STORED.values(), ids=AS_STORED)
@pytest.mark.parametrize(("number", "born"), SHORTENED.items())
def test_a_number_without_its_leading_zeros_is_no_id_and_is_in_no_error(number, born, stored):
    rows = young([stored(number)], born)
    assert kp.read_register(rows).to_frame()["person_id"].tolist() == [1]
    for wrong in (
        pd.concat([rows, rows]),
        rows.assign(sex=rows["id"]),
        rows.assign(year=rows["id"]),
    ):
        with pytest.raises(kp.InputError) as error:
            kp.read_register(wrong)
        assert not re.search(r"654,?321", str(error.value))


@pytest.mark.parametrize("stored", AS_STORED.values(), ids=AS_STORED)
def test_a_column_of_such_numbers_is_known_whatever_the_birth_years(stored):
    rows = young([stored(number) for number in (*SHORTENED, 507_014_654_321)], 1990)
    assert kp.read_register(rows).to_frame()["person_id"].tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(
    "ids",
    [
        range(1_103_000_001, 1_103_000_501),
        range(201_500_000_001, 201_500_000_501),
        random.Random(0).sample(range(10**9, 10**12), 500),
    ],
    ids=["counted from what spells a date", "counted from a year", "random"],
)
def test_ordinary_long_ids_are_kept(ids):
    assert kp.read_register(young(ids, 1990)).to_frame()["person_id"].tolist() == sorted(ids)
