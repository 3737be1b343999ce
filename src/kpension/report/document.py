"""A report's contents, in one language and before it is a page, a workbook or files."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, zip_longest

import pandas as pd

from kpension.report.charts.figure import StyledFigure
from kpension.report.words import Words

_LONGEST_SLUG = 40

# The positions of the page's switches at which a block shows. Without any, it always does.
View = Mapping[str, str]


@dataclass(frozen=True)
class Table:
    """`rows` are in the reader's units. The page has only the `short` ones, and files have all.

    Columns of floats get `decimals`, which can be given by column.
    """

    name: str
    caption: str
    rows: pd.DataFrame
    unit: str = ""
    decimals: int | Mapping[str, int] = 1
    short: Sequence[bool] | None = None
    view: View = field(default_factory=dict)
    origin: str = ""
    # For the workbook, where a table stands without the text around it.
    note: str = ""

    def decimals_of(self, column: str) -> int:
        return self.decimals if isinstance(self.decimals, int) else self.decimals.get(column, 1)


@dataclass(frozen=True)
class Figures:
    """One line of a summary: a figure for each scenario, and its change from the first one's."""

    group: str
    label: str
    values: Sequence[float]
    changes: Sequence[float]
    decimals: int = 1
    # What a blank means, if it is not just unknown.
    blanks: Sequence[str] = ()
    is_year: bool = False

    @property
    def texts(self) -> Iterator[tuple[str, str]]:
        """Of each scenario's figure, and of its change unless that rounds to nothing."""
        for value, change, blank in zip_longest(self.values, self.changes, self.blanks):
            text = f"{value:.0f}" if self.is_year else number_text(value, self.decimals)
            has_changed = pd.notna(change) and round(change, self.decimals) != 0
            change_text = number_text(change, self.decimals, "+") if has_changed else ""
            yield (blank or "") if pd.isna(value) else text, change_text


@dataclass(frozen=True)
class Summary:
    """The table that opens a report. `note` says what its figures rest on."""

    caption: str
    scenarios: Sequence[str]
    lines: Sequence[Figures]
    note: str

    def as_table(self, say: Words) -> Table:
        """For files, with a row for each scenario, and a column for each line and its change."""
        rows, decimals = pd.DataFrame({say("word.scenario"): self.scenarios}), {}
        for line in self.lines:
            name, kind = f"{line.label} / {line.group}", "Int64" if line.is_year else "float"
            columns = {name: line.values, f"{name} / {say('word.change')}": line.changes}
            for heading, values in columns.items():
                if heading == name or any(map(pd.notna, values[1:])):
                    rows[heading], decimals[heading] = pd.Series(values, dtype=kind), line.decimals
        return Table("summary", self.caption, rows, decimals=decimals, note=self.note)


@dataclass(frozen=True)
class Chart:
    """Its `finding` is its headline. The figure's own title says what is drawn."""

    name: str
    finding: str
    figure: StyledFigure
    view: View = field(default_factory=dict)

    @property
    def data(self) -> pd.DataFrame:
        """What is drawn, under one row of headings, and with its unit where it has just one."""
        drawn = self.figure.data
        if isinstance(drawn.columns, pd.MultiIndex):
            drawn = drawn.set_axis([": ".join(parts) for parts in drawn.columns], axis=1)
        rows = drawn.reset_index(allow_duplicates=True)
        return rows.assign(unit=self.figure.unit) if self.figure.unit else rows


@dataclass(frozen=True)
class Heading:
    text: str
    view: View = field(default_factory=dict)


@dataclass(frozen=True)
class Text:
    """A paragraph, or with `items` a list under that lead."""

    text: str
    items: Sequence[str] = ()
    view: View = field(default_factory=dict)


Block = Table | Chart | Heading | Text


@dataclass(frozen=True)
class Switch:
    """`options` are labels by value. The first is chosen at the start, unless `chosen` is given."""

    name: str
    label: str
    options: Mapping[str, str]
    chosen: str = ""


@dataclass(frozen=True)
class Section:
    """A `folded` one is for looking things up, and shows and prints only once it is opened."""

    heading: str
    blocks: Sequence[Block]
    switches: Sequence[Switch] = ()
    folded: bool = False


@dataclass(frozen=True)
class Document:
    """`answer` is a few sentences. `origin` is for the last column of any table without its own."""

    title: str
    say: Words
    origin: str
    warning: str
    answer: Sequence[str]
    sections: Sequence[Section]
    question: str = ""
    summary: Summary | None = None
    # What a reader must know before anything else.
    cautions: Sequence[str] = ()

    @property
    def tables(self) -> list[Table]:
        opening = [self.summary.as_table(self.say)] if self.summary else []
        return [*opening, *(block for block in self._blocks() if isinstance(block, Table))]

    @property
    def table_numbers(self) -> list[str]:
        """Those behind the same switches share a number, as 6-1 and 6-2, so none is skipped."""
        numbers, count = ["1"] * bool(self.summary), int(bool(self.summary))
        for section in self.sections:
            tables = (block for block in section.blocks if isinstance(block, Table))
            for is_switched, run in groupby(tables, key=lambda table: bool(table.view)):
                size = len(list(run))
                if is_switched and size > 1:
                    count += 1
                    numbers += [f"{count}-{part + 1}" for part in range(size)]
                else:
                    numbers += [str(count + part + 1) for part in range(size)]
                    count += size
        return numbers

    @property
    def charts(self) -> list[Chart]:
        return [block for block in self._blocks() if isinstance(block, Chart)]

    def _blocks(self) -> Iterator[Block]:
        return (block for section in self.sections for block in section.blocks)


def as_one(documents: Mapping[str, Document], title: str, usual_title: str) -> Document:
    """Several together. Each one's key goes before the names of its tables and charts, its opening
    into its first section, and its other sections are folded."""
    first, *others = documents.values()
    if not others:
        return replace(first, title=title or first.title)

    def own(block: Block, key: str) -> Block:
        if isinstance(block, Table):
            block = replace(block, origin=block.origin or documents[key].origin)
        if isinstance(block, Table | Chart):
            return replace(block, name=f"{key}-{block.name}")
        return block

    sections = []
    for key, part in documents.items():
        opening: list[Block] = [Text(" ".join([*part.answer, part.warning]))]
        opening += [part.summary.as_table(part.say)] if part.summary else []
        for section in part.sections:
            blocks = [own(block, key) for block in (*opening, *section.blocks)]
            heading = f"{part.title}: {section.heading}"
            sections.append(Section(heading, blocks, section.switches, folded=not opening))
            opening = []
    answer = [f"{part.title}: {part.answer[0]}" for part in documents.values()]
    warning = " ".join(dict.fromkeys(part.warning for part in documents.values() if part.warning))
    return Document(title or usual_title, first.say, "", warning, answer, sections)


def number_text(value: float, decimals: int, sign: str = "") -> str:
    return f"{value:{sign}z,.{decimals}f}".replace("-", "\u2212")


def slug(place: int, name: str) -> str:
    """Part of a file name. Only letters and digits of a user's name get in, and `place` keeps it
    apart from any other."""
    return f"{place}_{re.sub(r'[^0-9A-Za-z가-힣]+', '_', name)[:_LONGEST_SLUG]}".rstrip("_")
