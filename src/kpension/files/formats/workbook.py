"""Excel workbooks. Cells become text, since one column can hold numbers, text and dates."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from kpension.files import limits
from kpension.files.errors import InputError
from kpension.files.formats.archives import DAMAGE, zip_members
from kpension.files.header import SEARCHED_ROWS, Header, find_header
from kpension.files.table import Batch, Recogniser, Table, text_batch

# Excel keeps 15 digits of a number.
_EXACT = 10**15
# Python's own strings take far more room than Arrow's.
_MOST_CELLS = 1 << 19
_EXCEL_ROWS = 1 << 20


def workbook_table(path: Path, recognise: Recogniser, sheet: str | None) -> Table:
    unpacked = sum(member.file_size for member in zip_members(path))
    limits.check_unpacked(unpacked, path.stat().st_size, str(path), limits.UNPACKED_WORKBOOK_BYTES)
    with _opened(path) as book:
        headers = {
            page.title: find_header(dict(islice(_rows(page), SEARCHED_ROWS)), recognise, str(path))
            for page in book.worksheets
        }
    title = _chosen(headers, sheet, path)
    header = headers[title]

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        size = max(min(cells, _MOST_CELLS) // len(header.labels), 1)
        with _opened(path) as book:
            below = islice(_rows(book[title]), header.last_row, None)
            while rows := dict(islice(below, size)):
                if max(rows) > _EXCEL_ROWS:
                    raise InputError(f"{path}: it has more than Excel's {_EXCEL_ROWS:,} rows")
                yield text_batch(list(rows.values()), list(rows), columns)

    others = [name for name in headers if name != title and headers[name].labels and not sheet]
    return Table(
        str(path),
        header.labels,
        batches,
        lambda row: f"{title}, row {row}",
        typed=False,
        notices=(f"Only the sheet {title} was read, not {', '.join(others)}.",) if others else (),
        preamble=header.preamble,
        sheet=title,
    )


def _chosen(headers: dict[str, Header], sheet: str | None, path: Path) -> str:
    if sheet is not None:
        if sheet not in headers:
            raise InputError(f"{path}: there is no sheet '{sheet}', only {', '.join(headers)}")
        headers = {sheet: headers[sheet]}
    most = max((header.merit for header in headers.values() if header.labels), default=None)
    if most is None:
        raise InputError(f"{path}: the file is empty")
    best = [title for title, header in headers.items() if header.merit == most]
    if len(best) > 1 and most[0]:
        raise InputError(
            f"{path}: the sheets {' and '.join(best)} could each be the table; "
            f'put sheet = "{best[0]}" in a mapping file'
        )
    return best[0]


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import openpyxl

    try:
        with path.open("rb") as file:
            # Its warnings are about styles and extensions, which are not read.
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            with closing(book):
                yield book
    except InputError:
        raise
    except (*DAMAGE, LookupError, SyntaxError, TypeError, ValueError) as error:
        raise InputError(f"{path}: not a readable workbook: {error}") from None


def _rows(page: Any) -> Iterator[tuple[int, list[str]]]:
    # Some programs record a sheet's size wrongly, which would cut it short.
    page.reset_dimensions()
    for number, row in enumerate(page.iter_rows(values_only=True), start=1):
        yield number, [_text(cell) for cell in row]


def _text(cell: object) -> str:
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:.14e}" if abs(cell) >= _EXACT else repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell)
