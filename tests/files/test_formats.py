import gzip
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest

import kpension as kp
from kpension.files import limits, selection
from kpension.files.formats import parquet
from tests.support.layouts import KOREAN, assert_reads_as, stored
from tests.support.made_up import register_rows, saved

ROWS = register_rows(people=30)
TEXT = ROWS.to_csv(index=False, lineterminator="\n")
FEMALE = (ROWS["sex"] == "female").astype(int)


def test_a_parquet_folder_with_a_column_in_its_paths(tmp_path):
    ROWS.to_parquet(tmp_path / "all", partition_cols=["year"], index=False)
    (tmp_path / "all" / "_SUCCESS").touch()
    assert_reads_as(kp.read_register(tmp_path / "all"), ROWS)


@pytest.mark.parametrize("text", [pa.string(), pa.large_string()])
def test_codes_in_large_row_groups_are_read_and_checked_as_any_text(text, monkeypatch, tmp_path):
    monkeypatch.setattr(parquet, "_ROWS_IN_A_LARGE_GROUP", 10)

    def read(rows):
        table = pa.table(rows.to_dict("list"))
        schema = pa.schema((f.name, text if f.name == "sex" else f.type) for f in table.schema)
        pq.write_table(table.cast(schema), tmp_path / "register.parquet", row_group_size=50)
        return kp.read_register(tmp_path / "register.parquet")

    assert_reads_as(read(ROWS), ROWS)
    for sex, cause in ((None, "sex is empty"), ("both", "sex 'both' is not male")):
        sexes = [sex if row == 70 else usual for row, usual in enumerate(ROWS["sex"])]
        with pytest.raises(kp.InputError, match=f"row 71: {cause}"):
            read(ROWS.assign(sex=pd.Series(sexes, dtype=object)))


def test_a_fault_in_a_folder_names_its_file(tmp_path):
    saved(ROWS[:50], tmp_path / "a.parquet")
    saved(ROWS[50:].assign(months_paid=14), tmp_path / "b.parquet")
    with pytest.raises(kp.InputError, match=r"b\.parquet, row 1: months_paid '14'"):
        kp.read_register(tmp_path)
    saved(ROWS[50:].assign(weight=2), tmp_path / "b.parquet")
    with pytest.raises(kp.InputError, match=r"b\.parquet: it differs from .* in weight"):
        kp.read_register(tmp_path)


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_cp949_inside_stata_and_spss(write, tmp_path):
    """The libraries write only UTF-8, so ASCII of the same length is swapped for CP949."""
    path, swaps = tmp_path / "old", {"QQQQ": "성별", "MMMM": "남자", "FFFF": "여자", "YYYY": "연도"}
    rows = ROWS.assign(sex=np.where(FEMALE, "FFFF", "MMMM")).rename(
        columns={"sex": "QQQQ", "year": "v4"}
    )
    write(rows, path, column_labels={"v4": "YYYY"})
    data = path.read_bytes()
    for stand_in, word in swaps.items():
        data = data.replace(stand_in.encode(), word.encode("cp949"))
    path.write_bytes(data)
    assert_reads_as(kp.read_register(path), ROWS)


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
@pytest.mark.parametrize(("male", "female"), [(0, 1), (2, 1)])
def test_value_labels_say_what_a_code_means(write, male, female, tmp_path):
    rows = ROWS.assign(sex=np.where(FEMALE, female, male)).rename(columns=KOREAN)
    labels = {"성별": {male: f"({male}) 남자", female: f"({female}) 여자"}}
    write(rows, tmp_path / "labelled", variable_value_labels=labels)
    assert_reads_as(kp.read_register(tmp_path / "labelled"), ROWS)


@pytest.mark.parametrize("version", [114, 117, 118])
@pytest.mark.parametrize("form", ["tm", "td"])
def test_stata_dates_and_narrow_types(form, version, tmp_path):
    months = pd.to_datetime(["2009-12-01", "2010-01-01", "2010-02-01"])
    rows = pd.DataFrame(
        {"id": np.int8(1), "yob": np.int16(1970), "sex": np.int8(1), "month": months}
    )
    rows.assign(income=np.float32(1e6)).to_stata(
        tmp_path / "a.dta", convert_dates={"month": form}, version=version
    )
    assert kp.read_register(tmp_path / "a.dta").to_frame()["months_paid"].tolist() == [1, 2]


def test_ids_that_their_type_cannot_hold_are_refused():
    with pytest.raises(kp.InputError, match="too long for its number type"):
        kp.read_register(
            ROWS.assign(person_id=np.float32(2e7) + ROWS["person_id"].astype("float32"))
        )


def test_a_dataframe_with_an_index_periods_and_mixed_cells():
    index = pd.MultiIndex.from_product(
        [["a"], pd.period_range("2010-11", "2011-01", freq="M")], names=["id", "month"]
    )
    rows = pd.DataFrame(
        {"dob": pd.Timestamp("1970-05-05"), "sex": [1, "M", "남"], "income": 1e6}, index
    )
    frame = kp.read_register(rows).to_frame()
    assert frame[["birth_year", "months_paid"]].values.tolist() == [[1970, 2], [1970, 1]]


def test_two_likely_sheets_must_be_settled(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        ROWS[:20].to_excel(book, sheet_name="old")
        ROWS.to_excel(book, sheet_name="new")
    with pytest.raises(kp.InputError, match='put sheet = "old" in a mapping file'):
        kp.read_register(tmp_path / "book.xlsx")
    assert_reads_as(kp.read_register(tmp_path / "book.xlsx", mapping={"sheet": "new"}), ROWS)


def test_files_joined_end_to_end(tmp_path):
    text = "".join(part.to_csv(index=False) for part in (ROWS[:40], ROWS[40:]))
    (tmp_path / "joined.csv").write_bytes(text.encode())
    register = kp.read_register(tmp_path / "joined.csv")
    assert_reads_as(register, ROWS)
    assert register.provenance.set_aside == (("rows", "repeated header", 1),)


def test_a_comma_that_could_be_either_mark_must_be_settled(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"id;yob;sex;year;months;income\n1;1970;M;2010;12;850,000")
    with pytest.raises(kp.InputError, match="'850,000' could have a decimal or a thousands mark"):
        kp.read_register(tmp_path / "a.csv")
    register = kp.read_register(tmp_path / "a.csv", mapping={"decimal": "."})
    assert register.to_frame()["monthly_income"].tolist() == [850_000]


@pytest.mark.parametrize("kind", ["csv.gz", "zip", "parquet", "xlsx", "dta", "sav", "xpt", "Arrow"])
def test_every_format_is_read_in_batches(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(selection, "BATCH_CELLS", 300)
    assert_reads_as(kp.read_register(stored(ROWS, kind, tmp_path)), ROWS)


@pytest.mark.parametrize("kind", ["csv.gz", "zip", "parquet", "xlsx", "dta", "sav"])
def test_a_file_that_is_cut_short_is_refused(kind, tmp_path):
    path = stored(ROWS, kind, tmp_path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(kp.InputError, match=f"register.{kind}"):
        kp.read_register(path)


def zip_of(path, **texts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in texts.items():
            archive.writestr(name.replace("_", "."), text)


BLANKS = TEXT + (" " * 999 + "\n") * 40_000


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda path: path.write_text("x," * limits.COLUMNS), "columns are over the limit"),
        (lambda path: path.write_text(TEXT + "x" * (2 << 20)), "longer than the limit of 1 MiB"),
        (lambda path: path.write_bytes(gzip.compress(BLANKS.encode())), "250 times its size"),
        (lambda path: zip_of(path, a_csv=BLANKS), "250 times its size"),
        (lambda path: zip_of(path, a_csv=TEXT, b_csv=TEXT), "must hold one .csv"),
        (lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(500)), "save it as plain .xlsx"),
        (lambda path: path.write_bytes(TEXT.encode() + b"\x80\x80"), "not UTF-8 or CP949"),
        (lambda path: path.write_text(TEXT + '1,"1970'), "quotation mark is out of place"),
    ],
)
def test_what_is_beyond_a_limit_or_unreadable_is_refused(write, cause, tmp_path):
    write(tmp_path / "mine")
    with pytest.raises(kp.InputError, match=f"mine.*{cause}"):
        kp.read_register(tmp_path / "mine")
