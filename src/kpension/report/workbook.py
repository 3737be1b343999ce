"""tables.xlsx: every table of a report, a sheet each, behind a list of contents."""

import io
import zipfile
from datetime import datetime
from typing import Any

import pandas as pd

from kpension.report.document import Document, Table

# A workbook must hold dates. A fixed one lets two builds give the same bytes.
_NO_DATE = (1980, 1, 1, 0, 0, 0)
_HEADER_ROW, _WIDEST = 4, 70


def workbook(document: Document) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.worksheet.hyperlink import Hyperlink

    book, say = Workbook(), document.say
    names = [say("word.numbered", number=number) for number in document.table_numbers]
    listing = {say("word.sheet"): names, say("word.table"): [t.caption for t in document.tables]}
    contents = book.active
    contents.title = say("word.contents")
    _fill(contents, Table("", document.title, pd.DataFrame(listing)), document)
    for row, (name, table) in enumerate(zip(names, document.tables, strict=True), _HEADER_ROW + 1):
        _fill(book.create_sheet(name), table, document)
        link = contents.cell(row, 1)
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{name}'!A1")
        link.font = Font(color="0072B2", underline="single")
    return _saved(book)


def _fill(sheet: Any, table: Table, document: Document) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    unit = document.say("word.unit", unit=table.unit) if table.unit else ""
    remarks = " ".join(filter(None, [unit, table.note, document.warning]))
    _put(sheet, 1, 1, table.caption).font = Font(bold=True, size=12)
    _put(sheet, 2, 1, remarks).font = Font(color="59626D", size=9)
    for column, (name, values) in enumerate(table.rows.items(), 1):
        numeric, decimals = values.dtype.kind in "fi", table.decimals_of(str(name))
        alignment = Alignment("right" if numeric else "left", "top", wrap_text=not numeric)
        header = _put(sheet, _HEADER_ROW, column, str(name))
        header.font, header.fill = Font(bold=True), PatternFill("solid", fgColor="EEF2F6")
        header.alignment = alignment
        for row, value in enumerate(values, _HEADER_ROW + 1):
            cell = _put(sheet, row, column, value)
            cell.alignment = alignment
            if isinstance(value, float):
                cell.number_format = f"#,##0.{'0' * decimals}".rstrip(".")
        texts = [str(name), *([] if numeric else map(str, values))]
        width = max(len(text.encode("cp949", "replace")) for text in texts)
        sheet.column_dimensions[header.column_letter].width = min(max(width + 3, 12), _WIDEST)
    sheet.freeze_panes = sheet.cell(_HEADER_ROW + 1, 2)
    sheet.sheet_view.showGridLines = False


def _put(sheet: Any, row: int, column: int, value: Any) -> Any:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    cell = sheet.cell(row, column)
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
        # Otherwise text that starts with = is stored as a formula, or becomes one when edited.
        cell.data_type = "s"
        cell.quotePrefix = value.lstrip().startswith(tuple("=+-@"))
    elif pd.notna(value):
        cell.value = value
    return cell


def _saved(book: Any) -> bytes:
    from openpyxl.writer.excel import ExcelWriter

    book.properties.creator = "kpension"
    book.properties.created = book.properties.modified = datetime(*_NO_DATE)
    ExcelWriter(book, zipfile.ZipFile(dated := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(dated) as parts, zipfile.ZipFile(undated := io.BytesIO(), "w") as archive:
        for name in parts.namelist():
            archive.writestr(
                zipfile.ZipInfo(name, _NO_DATE), parts.read(name), zipfile.ZIP_DEFLATED
            )
    return undated.getvalue()
