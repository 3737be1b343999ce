"""Files as R, Stata, SAS, SPSS and spreadsheets other than Excel write them."""

import bz2
import csv
import gzip
import io
import lzma
import pickle
import re
import sqlite3
import tarfile
import zipfile
from contextlib import closing
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

import kpension as kp
from kpension.files.opening import open_table
from kpension.files.table import Dialect
from tests.support.layouts import assert_reads_as
from tests.support.made_up import register_rows

CASES = Path(__file__).parents[1] / "cases"
ROWS = register_rows(people=12)
TEXT = ROWS.to_csv(index=False, lineterminator="\n")


def cells(path):
    table = open_table(path, lambda label: label if label in ("sex", "mx") else None, Dialect())
    batches = table.batches(range(len(table.header)), 10_000)
    columns = ([column.to_pylist() for column in batch.columns] for batch in batches)
    return [table.header, *(row for batch in columns for row in zip(*batch, strict=True))]


def test_the_row_names_of_r_have_no_header_cell():
    named, twin = (kp.read_register(CASES / "r-row-names" / f) for f in ("panel.tsv", "twin.csv"))
    pd.testing.assert_frame_equal(named.to_frame(), twin.to_frame())


def test_r_separates_by_spaces():
    spaced, twin = (CASES / "r-row-names" / name for name in ("rates.txt", "rates-twin.csv"))
    assert cells(spaced) == cells(twin)
    fits = (kp.fit_mortality(kp.read_mortality(path), "lc") for path in (spaced, twin))
    pd.testing.assert_frame_equal(*(fit.parameters for fit in fits))


@pytest.mark.parametrize("delimiter", [" ", "\t", ",", ";"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_NONNUMERIC, csv.QUOTE_MINIMAL])
@pytest.mark.parametrize("row_names", [True, False])
def test_write_table(delimiter, quoting, row_names, tmp_path):
    rows = ROWS.assign(note="two words").rename(index=lambda row: str(row + 1))
    rows.to_csv(tmp_path / "a", sep=delimiter, quoting=quoting, index=row_names, index_label=False)
    assert_reads_as(kp.read_register(tmp_path / "a"), ROWS)


def test_columns_aligned_by_spaces_below_a_title(tmp_path):
    (tmp_path / "a").write_text(f"Income by sex and year\n\n{ROWS.to_string()}", "utf-8")
    assert_reads_as(kp.read_register(tmp_path / "a"), ROWS)


def test_spaces_cannot_show_an_empty_cell(tmp_path):
    (tmp_path / "a").write_text(TEXT.replace(",", " ") + "99 1970 male 2010  12\n", "utf-8")
    with pytest.raises(kp.InputError, match="it has 5 cells, not 6; between spaces, write NA"):
        kp.read_register(tmp_path / "a", drop_invalid=True)


def test_a_delimiter_after_each_row_is_no_sign_of_row_names(tmp_path):
    rows = ROWS.drop_duplicates("person_id").query("months_paid > 0").assign(year=2010)
    rows = rows[rows["birth_year"] > 1950].reset_index(drop=True)
    header, _, body = rows.to_csv(index=False, lineterminator="\n").partition("\n")
    (tmp_path / "a").write_text(header + "\n" + body.replace("\n", ",\n"), "utf-8")
    assert_reads_as(kp.read_register(tmp_path / "a"), rows)


def test_row_names_with_a_delimiter_after_each_line_and_a_footnote(tmp_path):
    text = ROWS[:30].to_csv(sep="\t", index_label=False, lineterminator="\t\n")
    (tmp_path / "a").write_text(f"{text}\tSource: made up\n", "utf-8")
    rows = kp.read_register(tmp_path / "a", missing_years="unknown")
    assert_reads_as(rows, ROWS[:30])


def test_ids_with_an_exponent_are_read_only_if_no_digit_was_lost():
    assert_reads_as(
        kp.read_register(ROWS.assign(person_id=ROWS["person_id"].map("{:.18e}".format))), ROWS
    )
    with pytest.raises(kp.InputError, match="has lost its digits"):
        kp.read_register(ROWS.assign(person_id="1.23e+07"))


def test_the_round_ids_and_the_column_names_of_r(tmp_path):
    text = "id,yob,sex,X2010.01,X2010.02\n99999,1970,1,2e+06,NA\n1e+05,1970,1,2e+06,2e+06\n"
    (tmp_path / "a").write_text(text, "utf-8")
    rows = kp.read_register(tmp_path / "a").to_frame()
    assert rows[["person_id", "months_paid"]].values.tolist() == [[99_999, 1], [100_000, 2]]


@pytest.mark.parametrize(
    "form", ["01{b}{y}", "{B}{y}", "{b} {y}", "1-{b}-{y}", "{m}/{y}", "01{B}{y}:00:00:00"]
)
def test_the_dates_and_missing_values_of_statistical_programs(form):
    months = [form.format(b=b, B=b.upper(), m=m, y=2010) for m, b in ((1, "jan"), (3, "mar"))]
    rows = {"id": 1, "dob": "15JUN1970", "sex": 1, "month": months, "income": ["2000000", ".a"]}
    read = kp.read_register(pd.DataFrame(rows)).to_frame()
    assert read[["birth_year", "year", "months_paid"]].values.tolist() == [[1970, 2010, 1]]


@pytest.mark.parametrize("name", ["strict.xlsx", "empty-fill.xlsx"])
def test_workbooks_that_are_strict_or_loose(name):
    read, plain = (
        kp.read_register(CASES / "workbook-kinds" / file, missing_years="unknown").to_frame()
        for file in (name, "plain.xlsx")
    )
    assert len(plain) == len(pd.read_excel(CASES / "workbook-kinds/plain.xlsx"))
    pd.testing.assert_frame_equal(read, plain)


def prefixed(xml):
    if 'xmlns="http://schemas.openxmlformats.org/spreadsheetml' not in xml:
        return xml
    return re.sub(r"<(/?)(\w+[ />])", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x=")


def with_alternatives(xml):
    wrapper = (
        "<AlternateContent><Choice>\\g<0></Choice><Fallback>\\g<0></Fallback></AlternateContent>"
    )
    return re.sub(r"<xf [^>]*pivotButton[^>]*/>", wrapper, xml)


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
@pytest.mark.parametrize(
    ("rename", "rewrite"),
    [
        (str, str),
        (str, prefixed),
        (str, with_alternatives),
        (str, lambda xml: re.sub(r' r="\w+"', "", xml)),
        (str, lambda xml: re.sub(r"<dimension [^>]*>", '<dimension ref="A1"/>', xml)),
        (str, lambda xml: xml.replace("<sheetView ", '<sheetView unheardOf="1" ')),
        (str, lambda xml: re.sub(r'rgb="\w+"', 'rgb="red"', xml)),
        (str.upper, str),
        (lambda name: name.replace("/", "\\"), str),
    ],
)
def test_the_habits_of_other_spreadsheets(rename, rewrite, epoch, tmp_path):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.epoch = epoch or book.epoch
    book.active.append(["sex", "mx", "day", "flag"])
    book.active.append(["남자", 0.25, date(2015, 3, 1), True])
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(rename(name), rewrite(old.read(name).decode()))
    assert cells(tmp_path / "a.xlsx")[1] == ("남자", "0.25", "2015-03-01", "True")


def test_shared_and_formatted_text_in_a_workbook(tmp_path):
    strings = (
        "<sst><si><t>sex</t></si><si><r><t>m</t></r><r><t>x</t></r><rPh><t>z</t></rPh></si></sst>"
    )
    sheet = (
        '<worksheet><sheetData><row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c>'
        '</row><row><c t="str"><f>A1</f><v>male</v></c><c r="C3"><v>1E-2</v></c></row></sheetData>'
        "</worksheet>"
    )
    link = '<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>'
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", '<workbook><sheet name="A" id="a"/></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", link)
        book.writestr("xl/SharedStrings.xml", strings)
        book.writestr("xl/s.xml", sheet)
    assert cells(tmp_path / "a.xlsx") == [("sex", "", "mx"), ("male", "", "0.01")]


def zipped(member):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(member, TEXT)
        archive.writestr("Preview/PrvText.txt", TEXT)
    return packed.getvalue()


def container(part):
    return b"\xd0\xcf\x11\xe0" + bytes(1020) + part.encode("utf-16-le")


def database(path):
    with closing(sqlite3.connect(path)) as connection:
        ROWS.to_sql("people", connection)


def tarred(path):
    with tarfile.open(path, "w:gz") as archive:
        archive.add(CASES / "r-row-names/twin.csv", "twin.csv")


FOREIGN = [
    ("XML Spreadsheet 2003", (CASES / "workbook-kinds/xml2003.xls").read_bytes()),
    ("web page", ROWS.to_html().encode()),
    ("web page", ("\n<html><body>" + ROWS.to_html()).encode("utf-16")),
    ("XML file", ROWS.to_xml(parser="etree").encode()),
    ("JSON", ROWS.to_json(orient="records").encode()),
    ("JSON", ROWS.to_json(indent=2).encode()),
    ("HWP", container("FileHeader")),
    ("HWPX", zipped("Contents/section0.xml")),
    (r"\.xls\)", container("Workbook")),
    (r"\.xlsb", zipped("xl/workbook.bin")),
    (r"\.ods", zipped("content.xml")),
    ("Word", zipped("word/document.xml")),
    ("Word", container("WordDocument")),
    ("R data", gzip.compress(b"X\n\0\0\0\3\0\4")),
    ("R data", gzip.compress(b"RDX3\nX\n")),
    ("Feather", ROWS.to_feather),
    ("SQLite", database),
    ("pickle", pickle.dumps(ROWS)),
    ("image", b"\x89PNG\r\n\x1a\n"),
    ("image", b"\xff\xd8\xff\xe0"),
    ("7z", b"7z\xbc\xaf\x27\x1c"),
    ("RAR", b"Rar!\x1a\x07"),
    ("bz2", bz2.compress(TEXT.encode())),
    ("xz", lzma.compress(TEXT.encode())),
    ("Zstandard", b"\x28\xb5\x2f\xfd\0"),
    ("tar", tarred),
]


@pytest.mark.parametrize(("name", "content"), FOREIGN, ids=[name for name, _ in FOREIGN])
@pytest.mark.parametrize("read", [kp.read_register, kp.read_mortality])
def test_a_format_that_is_not_read_is_named(read, name, content, tmp_path):
    path = tmp_path / "mine.xls"
    content(path) if callable(content) else path.write_bytes(content)
    with pytest.raises(kp.InputError, match=f"this is .*{name}.*which is not read; ") as error:
        read(path)
    assert len(str(error.value)) < len(str(path)) + 160


@pytest.mark.parametrize(
    "title", ["<Table 1> Members", "<표 1> 가입자", "[2015] {draft}", "BMI study"]
)
def test_a_title_does_not_pass_for_another_format(title, tmp_path):
    (tmp_path / "a.csv").write_text(f"{title}\n{TEXT}", "utf-8")
    assert_reads_as(kp.read_register(tmp_path / "a.csv"), ROWS)


LONG = "홍길동 1970 남자 " * 2000


@pytest.mark.parametrize("read", [kp.read_register, kp.read_careers, kp.read_mortality])
@pytest.mark.parametrize(
    "text", [LONG, f"{LONG},{LONG}\n1,2", TEXT.replace("female", LONG[:2400])], ids=len
)
def test_no_error_quotes_much_of_a_file(read, text, tmp_path):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    with pytest.raises(kp.InputError) as error:
        read(tmp_path / "a.csv")
    assert str(error.value).count("홍길동") < 20


def test_no_notice_quotes_much_of_a_file():
    (notice,) = kp.read_register(ROWS.assign(**{LONG: 1, "\x1b[2J": 2})).provenance.notices
    assert len(notice) < 200 and notice.isprintable()


def test_any_message_is_kept_short_with_its_place_and_its_remedy():
    message = str(kp.InputError(f"a.csv, line 2: {LONG}; mend it"))
    assert message.startswith("a.csv, line 2") and message.endswith("; mend it")
    assert len(message) < 800
