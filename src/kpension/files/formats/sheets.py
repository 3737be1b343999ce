"""The cells of an .xlsx file, as text.

openpyxl checks a workbook's styles and properties, and refuses those that Hancom, Apache POI and
web exports write loosely, as well as Excel's own strict format. So the few parts that hold values
are read here, whatever their namespace, and openpyxl only interprets dates and cell references.
"""

import posixpath
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from kpension.files.messages import message

WORKBOOK_PART = "xl/workbook.xml"

_EXCEL_ROWS = 1 << 20
# Excel keeps 15 digits of a number.
_EXACT = 10**15
# The built-in number formats that show dates and times, those of Korean Excel included.
_DATE_FORMATS = frozenset([*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)])
_PERCENT_FORMATS = (9, 10)
# In a number format, a % sign in quotes or after a backslash is only text.
_LITERAL = re.compile(r'"[^"]*"|\\.')
_ESCAPED_CHARACTER = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class _Link(NamedTuple):
    kind: str
    part: str


def part_name(name: str) -> str:
    """Programs differ in the case and the slashes of the names inside a workbook."""
    return name.replace("\\", "/").lstrip("/").lower()


class Sheets:
    """A damaged workbook raises LookupError, ValueError or one of the errors of zip and XML."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {part_name(member.filename): member for member in archive.infolist()}
        self._links = {
            link.attrib["Id"]: _link(link)
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self._parts: dict[str, str] = {}
        for sheet in self._elements(WORKBOOK_PART, "sheet"):
            attributes = {_local(name): value for name, value in sheet.attrib.items()}
            link = self._links.get(attributes.get("id", ""))
            if link and link.kind == "worksheet":
                self._parts[attributes["name"]] = link.part

    @property
    def titles(self) -> list[str]:
        return list(self._parts)

    def rows(self, title: str) -> Iterator[tuple[int, list[str]]]:
        """Every row with its number, the empty ones included."""
        return self._rows(title, self._text)

    def rows_shown_as_percent(self, title: str, position: int) -> list[int]:
        styles = self._styles(_PERCENT_FORMATS, lambda code: "%" in _LITERAL.sub("", code))
        marks = self._rows(title, lambda cell: "%" * (int(cell.get("s") or 0) in styles))
        return [number for number, row in marks if row[position : position + 1] == ["%"]]

    def _rows(self, title: str, read: Callable[[Element], str]) -> Iterator[tuple[int, list[str]]]:
        previous = 0
        for row in self._elements(self._parts[title], "row"):
            number = int(float(row.get("r", previous + 1)))
            if number > _EXCEL_ROWS:
                raise ValueError(
                    message("it has more than Excel's {most:,} rows", most=_EXCEL_ROWS)
                )
            if number <= previous:
                raise ValueError(message("row {row} is out of order", row=number))
            for skipped in range(previous + 1, number):
                yield skipped, []
            yield number, self._cells(row, read)
            previous = number

    def _cells(self, row: Element, read: Callable[[Element], str]) -> list[str]:
        from openpyxl.utils import column_index_from_string

        texts: dict[int, str] = {}
        column = 0
        for cell in row.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) if letters else column + 1
            texts[column] = read(cell)
        return [texts.get(column, "") for column in range(1, max(texts, default=0) + 1)]

    def _text(self, cell: Element) -> str:
        kind = cell.get("t", "n")
        content = {_local(child.tag): child for child in cell}
        if "is" in content:
            return _string(content["is"])
        value = content["v"].text if "v" in content else None
        if not value:
            return ""
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return str(value in ("1", "true"))
        if kind == "d":
            return value.partition("T")[0]
        if kind != "n":
            return value
        try:
            number = float(value)
        except ValueError:
            return value
        if int(cell.get("s") or 0) in self._date_styles:
            return self._date(number)
        return f"{number:.14e}" if abs(number) >= _EXACT else repr(number).removesuffix(".0")

    def _date(self, serial: float) -> str:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        try:
            moment = from_excel(serial, MAC_EPOCH if self._counts_from_1904 else WINDOWS_EPOCH)
        except (OverflowError, ValueError):
            return "#VALUE!"
        return f"{moment:%Y-%m-%d}" if isinstance(moment, date) else str(moment)

    @cached_property
    def _counts_from_1904(self) -> bool:
        settings = self._elements(WORKBOOK_PART, "workbookPr")
        return any(setting.get("date1904") in ("1", "true") for setting in settings)

    @cached_property
    def _strings(self) -> list[str]:
        return [_string(item) for item in self._elements(self._part_of("sharedStrings"), "si")]

    @cached_property
    def _date_styles(self) -> frozenset[int]:
        from openpyxl.styles.numbers import is_date_format

        return self._styles(_DATE_FORMATS, is_date_format)

    def _styles(self, built_in: Iterable[int], is_wanted: Callable[[str], bool]) -> frozenset[int]:
        """Those with one of the `built_in` number formats, or with a code that `is_wanted`."""
        part = self._part_of("styles")
        if part not in self._members:
            return frozenset()
        wanted = dict.fromkeys(built_in, True)
        for formats in self._elements(part, "numFmts"):
            for own in formats.iterfind(".//{*}numFmt"):
                wanted[int(own.attrib["numFmtId"])] = is_wanted(own.get("formatCode", ""))
        format_ids = [
            _format_id(style) for styles in self._elements(part, "cellXfs") for style in styles
        ]
        return frozenset(style for style, key in enumerate(format_ids) if wanted.get(key))

    def _part_of(self, kind: str) -> str:
        linked = (link.part for link in self._links.values() if link.kind == kind)
        return next(linked, part_name(f"xl/{kind}.xml"))

    def _elements(self, part: str, tag: str) -> Iterator[Element]:
        """Each is emptied once it has been used, so that a large sheet is not held in memory."""
        if part not in self._members:
            raise LookupError(message("its part {part} is missing", part=part))
        in_a_namespace = "}" + tag
        with self._archive.open(self._members[part]) as stream:
            for _, element in iterparse(stream):
                if element.tag.endswith(in_a_namespace) or element.tag == tag:
                    yield element
                    element.clear()


def _local(name: str) -> str:
    """An XML name without its namespace."""
    return name.rpartition("}")[2]


def _link(relationship: Element) -> _Link:
    target = relationship.attrib["Target"].replace("\\", "/")
    part = posixpath.normpath(posixpath.join("/xl", target))
    return _Link(kind=relationship.attrib["Type"].rpartition("/")[2], part=part_name(part))


def _format_id(style: Element) -> int:
    """Hancom wraps a style in alternatives, which share one number format."""
    inner = style.find(".//{*}xf")
    return int((style if inner is None else inner).get("numFmtId") or 0)


def _string(item: Element) -> str:
    """Plain text or formatted runs, without any guide to pronunciation."""
    pieces = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    text = "".join(piece.text or "" for piece in pieces)
    return _ESCAPED_CHARACTER.sub(lambda escape: chr(int(escape[1], 16)), text)
