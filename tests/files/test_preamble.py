"""What stands above a table's header is kept for its reader."""

import openpyxl

from kpension.files.opening import open_table
from kpension.files.table import Dialect

ROWS = [["Life table"], [], ["Year", "2020"], ["age", "qx"], ["0", "0.003"]]


def recognise(label):
    return label if label in ("age", "qx") else None


def test_text_keeps_the_rows_above_its_header(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("\n".join(map(",".join, ROWS)), encoding="utf-8")
    table = open_table(path, recognise, Dialect())
    assert (table.preamble, table.sheet) == ((("Life table",), ("Year", "2020")), None)


def test_a_workbook_keeps_them_and_names_its_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "men"
    for row in ROWS:
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    table = open_table(tmp_path / "table.xlsx", recognise, Dialect())
    assert (table.preamble, table.sheet) == ((("Life table",), ("Year", "2020")), "men")
