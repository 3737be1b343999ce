"""A statement's spells in text that was copied from a browser or a PDF.

Copying loses the merged cells of the header, and from a PDF the columns too. So each spell is known
by the order of its cells: period, income, months and won paid, months and won unpaid, kind, note.
"""

import logging
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from kpension.files.errors import InputError, presentable
from kpension.files.messages import message
from kpension.files.table import Batch, Line, Table, text_batch

HEADER = ("기간", "기준소득월액", "납부월수", "가입자의 종류", "비고")

_GAP = r'[\s,;|"]*'
_MONTH = r"(?<!\d)(?:19|20)\d\d\s*[-./년]\s*\d\d?(?:\s*월)?(?:[-./]\d\d?(?!\d)|\s*\d\d?일)?\.?"
_PERIOD = re.compile(rf"({_MONTH})\s*[-~\u223c\u301c\u2013]\s*({_MONTH})")
_CELL_END = r'(?=[\s;|"])'
_WON = rf"(?:\d{{1,3}}(?:,\d{{3}})+|\d+)(?:\s*원|{_CELL_END})"
_MONTHS = rf"\d{{1,3}}(?:\s*개월|{_CELL_END})"
_DASHES = rf"-{_GAP}-"
_FIGURES = re.compile(
    rf"{_GAP}(?P<income>{_WON}|-|)(?P<before>{_GAP})"
    rf"(?P<first>(?P<months>{_MONTHS}){_GAP}{_WON}|{_DASHES})?(?P<after>{_GAP})"
    rf"(?P<second>{_MONTHS}{_GAP}{_WON}|{_DASHES})?{_GAP}"
    r"(?P<kind>사업장|직장|지역|임의)\w*"
)
_STRAY_FIGURES = re.compile(
    rf"\d\s*개월{_GAP}{_WON}{_GAP}(?:{_MONTHS}{_GAP}{_WON}|사업장|지역|임의)"
)
# The time, title, address and page number that a browser prints on each page.
_PAGE_FOOTER = re.compile(
    r"\d+\. ?\d+\. ?\d+\. 오[전후] \d+:\d\d|전자민원 >.*?(?=https?:|$)|https?://\S+(?: \d+/\d+)?"
    r"|^\W*\d+ ?/ ?\d+\W*$"
)
# The period that was asked for, and that of the service's forecast, are not spells.
_BEFORE_OTHER_PERIOD = re.compile(r"(?:내역|년월|(?:조회|가입)\s*기간|월수\))[\s:,]*$")
_AFTER_OTHER_PERIOD = re.compile(rf"{_GAP}(?:\(\s*총|기간|조회|검색|정렬)")
_EMPTY_CELLS = re.compile(r"[\t,;|] *[\t,;|]")
_EXAMPLE = "2015-03 ~ 2016-06 2,000,000원 16개월 2,880,000원 0개월 0원 지역"

_log = logging.getLogger("kpension")


def has_spells(lines: Sequence[Line]) -> bool:
    text = _Text(lines).text
    spells = (_FIGURES.match(text, period.end()) for period in _PERIOD.finditer(text))
    return any(figures and figures["months"] for figures in spells)


def copied_table(source: Table, lines: Sequence[Line]) -> Table:
    """The spells in these lines of `source`, under HEADER."""
    copied = _Text(lines)
    text = copied.text
    rows, numbers, doubtful = [], [], []
    read_to = 0
    for period in _PERIOD.finditer(text):
        line = copied.line_at(period.start())
        figures = _FIGURES.match(text, period.end())
        if not figures:
            if _is_other_period(text, period):
                continue
            raise _unread_spell(source, line)
        _reject_stray_figures(source, copied, read_to, period.start())
        read_to = figures.end()
        is_alone = figures["months"] and not figures["second"]
        is_unpaid = is_alone and _EMPTY_CELLS.search(figures["before"])
        if is_alone and not is_unpaid and not _EMPTY_CELLS.search(figures["after"]):
            doubtful.append(line)
        paid = "0" if is_unpaid else figures["months"] or "0"
        cells = [f"{period[1]} ~ {period[2]}", figures["income"], paid, figures["kind"]]
        rows.append([" ".join(cell.split()) for cell in (*cells, _note(text, read_to))])
        numbers.append(line)
    _reject_stray_figures(source, copied, read_to, len(text))
    if doubtful:
        notice = message(
            "{name}, from {place}: {spells} spells give only one count of months, which is taken "
            "for the months paid. If they were unpaid, put 0개월 0원 before it.",
            name=source.name,
            place=source.place(doubtful[0]),
            spells=len(doubtful),
        )
        _log.warning(presentable(notice))

    def batches(columns: Sequence[int], _cells: int) -> Iterator[Batch]:
        yield text_batch(rows, numbers, columns)

    return replace(source, header=HEADER, batches=batches, delimiter=None)


class _Text:
    """All lines as one text, since a spell may be wrapped, or broken by the end of a page."""

    def __init__(self, lines: Sequence[Line]) -> None:
        texts = [_PAGE_FOOTER.sub(" ", line.text) + "\n" for line in lines]
        self.text = "".join(texts)
        self._numbers = [line.number for line in lines]
        self._ends = list(accumulate(map(len, texts)))

    def line_at(self, offset: int) -> int:
        return self._numbers[bisect_right(self._ends, offset)]


def _is_other_period(text: str, period: re.Match[str]) -> bool:
    if re.compile(rf"{_GAP}\d[\d,]*\s*원").match(text, period.end()):
        return False
    before = text[max(period.start() - 20, 0) : period.start()]
    return bool(
        _BEFORE_OTHER_PERIOD.search(before) or _AFTER_OTHER_PERIOD.match(text, period.end())
    )


def _note(text: str, start: int) -> str:
    """The words after a spell's kind, up to the end of the line or the next figure."""
    return re.split(r"[\n\d]|반환일시금\s*(?:총|지급내역)", text[start : start + 40])[0]


def _reject_stray_figures(source: Table, copied: _Text, start: int, end: int) -> None:
    """Figures between two spells belong to one whose period was lost, unless they are a total."""
    for stray in _STRAY_FIGURES.finditer(copied.text, start, end):
        line_start = copied.text.rfind("\n", 0, stray.start()) + 1
        if not re.search(r"[합소총누]\s*계|^\W*계\s", copied.text[line_start : stray.start()]):
            raise _unread_spell(source, copied.line_at(stray.start()))


def _unread_spell(source: Table, line: int) -> InputError:
    return InputError(
        message(
            "{name}, {place}: this spell does not read as {example}; mend it, or save the table "
            "as .csv or .xlsx",
            name=source.name,
            place=source.place(line),
            example=_EXAMPLE,
        )
    )
