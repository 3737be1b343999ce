"""Text and tables laid out by their width on a terminal, where Hangul takes two places."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len

_GAP = "  "
_NARROWEST, _WIDEST = 60, 120
# A cell of text is not broken into lines shorter than this.
_SHORTEST_LINE = 24


@dataclass(frozen=True)
class Column:
    """Each of its `headings` starts a line. Text stands to the left, and numbers to the right."""

    headings: Sequence[str]
    cells: Sequence[str]
    is_text: bool = False

    @property
    def full_width(self) -> int:
        return max(map(cell_len, [*self.headings, *self.cells]), default=0)

    @property
    def longest_word(self) -> int:
        words = [word for text in (*self.headings, *self.cells) for word in text.split()]
        return max(map(cell_len, words), default=0)

    @property
    def longest_cell(self) -> int:
        return max(map(cell_len, self.cells), default=0)

    def padded(self, text: str, width: int) -> str:
        spaces = " " * (width - cell_len(text))
        return text + spaces if self.is_text else spaces + text


def terminal_width() -> int:
    """The last place stays empty, since Windows starts a new line after it."""
    return min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST) - 1


def wrapped(text: str, width: int) -> list[str]:
    """Lines broken at spaces. A longer word has a line to itself."""
    if cell_len(text) <= width:
        return [text]
    lines: list[str] = []
    for word in filter(None, text.split(" ")):
        if lines and cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def listing(entries: Sequence[tuple[str, str]], name_width: int, width: int) -> Iterator[str]:
    """Names with a text beside each. The text of a longer name starts on the next line."""
    for name, text in entries:
        if cell_len(name) > name_width:
            yield name
            name = ""
        for line in wrapped(text, width - name_width - len(_GAP)):
            yield f"{name}{' ' * (name_width - cell_len(name))}{_GAP}{line}".rstrip()
            name = ""


def table_lines(columns: Sequence[Column], labels: int = 1) -> Iterator[str]:
    """A table too wide for the terminal goes on below, and repeats its first `labels` columns."""
    for count in range(len(columns), labels, -1):
        if sum(_widths(columns[:count])) <= _room_for(columns[:count]):
            break
    else:
        count = labels + 1
    yield from _lines(columns[:count])
    if columns[count:]:
        yield ""
        yield from table_lines([*columns[:labels], *columns[count:]], labels)


def _room_for(columns: Sequence[Column]) -> int:
    return terminal_width() - len(_GAP) * (len(columns) - 1)


def _widths(columns: Sequence[Column]) -> list[int]:
    """To fit the terminal, long headings are broken first, and then long cells of text."""
    widths = [column.full_width for column in columns]
    for may_break_cells in (False, True):
        least = [_least_width(column, may_break_cells) for column in columns]
        while sum(widths) > _room_for(columns):
            can_shrink = [place for place, width in enumerate(widths) if width > least[place]]
            if not can_shrink:
                break
            widths[max(can_shrink, key=widths.__getitem__)] -= 1
    return widths


def _least_width(column: Column, may_break_cells: bool) -> int:
    cells = column.longest_cell
    if may_break_cells and column.is_text:
        cells = min(cells, _SHORTEST_LINE)
    return max(cells, column.longest_word)


def _lines(columns: Sequence[Column]) -> Iterator[str]:
    sized = list(zip(columns, _widths(columns), strict=True))

    def line_of(texts: Sequence[str]) -> str:
        cells = zip(sized, texts, strict=True)
        return _GAP.join(column.padded(text, width) for (column, width), text in cells).rstrip()

    headings = [
        [line for heading in column.headings for line in wrapped(heading, width)]
        for column, width in sized
    ]
    # All headings end on the line above the first row.
    height = max(map(len, headings))
    lowered = [[""] * (height - len(lines)) + lines for lines in headings]
    yield from map(line_of, zip(*lowered, strict=True))
    for row in zip(*(column.cells for column in columns), strict=True):
        cells = [wrapped(text, width) for text, (_, width) in zip(row, sized, strict=True)]
        yield from map(line_of, zip_longest(*cells, fillvalue=""))
