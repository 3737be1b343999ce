"""Excel workbooks. Cells become text, since one column can hold numbers, text and dates."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from zipfile import ZipFile

from kpension.files import limits
from kpension.files.causes import library_cause
from kpension.files.errors import InputError, excerpt, listed
from kpension.files.formats.archives import DAMAGE, zip_members
from kpension.files.formats.sheets import Sheets
from kpension.files.header import SEARCHED_ROWS, Header, find_header
from kpension.files.messages import AND, joined, message
from kpension.files.table import Batch, Line, Recogniser, Table, row_place, text_batch

# Python's own strings take far more room than Arrow's.
_MOST_CELLS = 1 << 19


def workbook_table(path: Path, recognise: Recogniser, sheet: str | None) -> Table:
    unpacked = sum(member.file_size for member in zip_members(path))
    limits.check_unpacked(unpacked, path.stat().st_size, str(path), limits.UNPACKED_WORKBOOK_BYTES)
    with _opened(path) as book:
        headers = {
            title: find_header(dict(islice(book.rows(title), SEARCHED_ROWS)), recognise, str(path))
            for title in book.titles
        }
    title = _chosen(headers, sheet, path)
    header = headers[title]

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        size = max(min(cells, _MOST_CELLS) // len(header.labels), 1)
        with _opened(path) as book:
            below = islice(book.rows(title), header.last_row, None)
            while rows := dict(islice(below, size)):
                yield text_batch(list(rows.values()), list(rows), columns)

    def lines() -> Iterator[Line]:
        with _opened(path) as book:
            for number, row in book.rows(title):
                yield Line(number, "\t".join(" ".join(cell.split()) for cell in row))

    def rows_shown_as_percent(position: int) -> list[int]:
        with _opened(path) as book:
            return book.rows_shown_as_percent(title, position)

    others = [name for name in headers if name != title and headers[name].labels and not sheet]
    notice = message(
        "Only the sheet {title} was read, not {others}.", title=title, others=listed(others)
    )
    return Table(
        str(path),
        header.labels,
        batches,
        lambda row: f"{title}, " + row_place(row),
        typed=False,
        notices=(notice,) if others else (),
        preamble=header.preamble,
        sheet=title,
        lines=lines,
        rows_shown_as_percent=rows_shown_as_percent,
    )


def _chosen(headers: dict[str, Header], sheet: str | None, path: Path) -> str:
    if sheet is not None:
        if sheet not in headers:
            raise InputError(
                message(
                    "{path}: there is no sheet '{sheet}', only {sheets}",
                    path=path,
                    sheet=sheet,
                    sheets=listed(headers),
                )
            )
        headers = {sheet: headers[sheet]}
    most = max((header.merit for header in headers.values() if header.labels), default=None)
    if most is None:
        raise InputError(message("{name}: the file is empty", name=path))
    best = [title for title, header in headers.items() if header.merit == most]
    if len(best) > 1 and most[0]:
        raise InputError(
            message(
                "{path}: the sheets {sheets} could each be the table; "
                'put sheet = "{first}" in a mapping file',
                path=path,
                sheets=joined(AND, best),
                first=best[0],
            )
        )
    return best[0]


@contextmanager
def _opened(path: Path) -> Iterator[Sheets]:
    try:
        with ZipFile(path) as archive:
            yield Sheets(archive)
    except InputError:
        raise
    except (*DAMAGE, LookupError, OverflowError, SyntaxError) as error:
        cause = excerpt(library_cause(error))
        raise InputError(
            message("{path}: not a readable workbook: {cause}", path=path, cause=cause)
        ) from None
