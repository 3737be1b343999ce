"""A report's contents, in one language and before it is a page, a workbook or files."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd
from matplotlib.figure import Figure

from kpension.report.charts.style import rendered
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

    def decimals_of(self, column: str) -> int:
        return self.decimals if isinstance(self.decimals, int) else self.decimals.get(column, 1)


@dataclass(frozen=True)
class Chart:
    name: str
    draw: Callable[[], Figure]
    view: View = field(default_factory=dict)

    @cached_property
    def figure(self) -> Figure:
        return self.draw()

    @cached_property
    def svg(self) -> bytes:
        return rendered(self.figure, "svg")


@dataclass(frozen=True)
class Text:
    """A paragraph, or with `items` a list under that lead."""

    text: str
    items: Sequence[str] = ()
    view: View = field(default_factory=dict)


Block = Table | Chart | Text


@dataclass(frozen=True)
class Switch:
    """`options` are labels by value. The first is chosen at the start, unless `chosen` is given."""

    name: str
    label: str
    options: Mapping[str, str]
    chosen: str = ""


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]
    switches: Sequence[Switch] = ()


@dataclass(frozen=True)
class Document:
    """`origin` is for the last column of any table without its own."""

    title: str
    say: Words
    origin: str
    warning: str
    findings: Sequence[str]
    sections: Sequence[Section]
    # What a reader must know before anything else.
    cautions: Sequence[str] = ()

    @property
    def tables(self) -> list[Table]:
        return [block for block in self._blocks() if isinstance(block, Table)]

    @property
    def charts(self) -> list[Chart]:
        return [block for block in self._blocks() if isinstance(block, Chart)]

    def _blocks(self) -> Iterator[Block]:
        return (block for section in self.sections for block in section.blocks)


def joined(documents: Mapping[str, Document], title: str, usual_title: str) -> Document:
    """Several as one, with each one's key before the names of its tables and charts."""
    first, *others = documents.values()
    if not others:
        return replace(first, title=title or first.title)

    def own(block: Block, key: str) -> Block:
        if isinstance(block, Table):
            block = replace(block, origin=block.origin or documents[key].origin)
        return block if isinstance(block, Text) else replace(block, name=f"{key}-{block.name}")

    findings = [
        f"{one.title}: {' '.join(filter(None, [*one.findings, one.warning]))}"
        for one in documents.values()
    ]
    sections = [
        Section(f"{one.title}: {part.heading}", [own(b, key) for b in part.blocks], part.switches)
        for key, one in documents.items()
        for part in one.sections
    ]
    return Document(title or usual_title, first.say, "", "", findings, sections)


def slug(place: int, name: str) -> str:
    """Part of a file name. Only letters and digits of a user's name get in, and `place` keeps it
    apart from any other."""
    return f"{place}_{re.sub(r'[^0-9A-Za-z가-힣]+', '_', name)[:_LONGEST_SLUG]}".rstrip("_")
