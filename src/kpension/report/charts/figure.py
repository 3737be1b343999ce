"""A chart's figure, and how it is laid out for a notebook, a file, a page or a phone."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from kpension.report.charts.keys import EndLabels, Legend
from kpension.report.charts.style import GREY, INK, styled, tick
from kpension.report.charts.text import LETTER, LINE, columns_in, lines_in, printable, wrapped

# In inches, as is every length here.
WIDE, NARROW = 6.4, 3.7
_EDGE = 0.06
_MOST_END_LABELS = 10


class StyledFigure(Figure):
    """It keeps its words and the numbers that it shows, and can be laid out again."""

    def __init__(self, title: str = "", note: str = "", **options: Any) -> None:
        super().__init__(**options)
        self.title = printable(title)
        self.note = printable(note)
        # In the units of the axes. The index is what runs across.
        self.data = pd.DataFrame()
        self._legend: Legend | None = None
        self._end_labels: list[EndLabels] = []
        self._headline = self.text(0, 0, "", size=12, weight="bold", va="top")

    @property
    def unit(self) -> str:
        """That of all its panels, or nothing if they differ. A panel's name may stand before it."""
        units = {panel.get_ylabel().replace("\n", " ").split(": ")[-1] for panel in self.axes}
        return units.pop() if len(units) == 1 else ""

    def label_lines(self, panel: Axes, lines: Sequence[Line2D], labels: Sequence[str]) -> None:
        if len(lines) > _MOST_END_LABELS:
            self.add_legend(lines, labels)
        elif lines:
            self._end_labels.append(EndLabels(panel, lines, labels))

    def add_legend(self, handles: Sequence[Any], labels: Sequence[str]) -> None:
        self._legend = Legend(self.axes[0], handles, labels) if labels else None

    @styled()
    def lay_out(self, width: float = WIDE, *, headline: str = "", bare: bool = False) -> None:
        """From the counts of lines and letters. Matplotlib's own layout takes far longer.

        A `headline` goes above the title. A `bare` chart has neither, and no note.
        """
        columns = (width - 2 * _EDGE) / LETTER
        headline = wrapped(headline, 0.72 * columns)
        title = "" if bare else wrapped(self.title, (0.92 if headline else 0.72) * columns)
        note = "" if bare else wrapped(self.note, 1.15 * columns)
        for panel in self.axes:
            panel.set_ylabel(wrapped(panel.get_ylabel().replace("\n", " "), columns))

        above_title = _EDGE + 0.22 * lines_in(headline)
        units = 0.14 + LINE * max(lines_in(panel.get_ylabel()) for panel in self.axes)
        legend = self._legend.height(width) if self._legend else 0
        top = above_title + 0.22 * lines_in(title) + legend + units
        bottom = 0.5 + (0.06 + 0.14 * lines_in(note) if note else 0)
        left = 0.14 + 0.085 * max(columns_in(text) for text in self._y_ticks())
        right = max([0.22, *(labels.margin(width) for labels in self._end_labels)])

        usual_height = (0.7 + 0.3 * width) * (1 if len(self.axes) == 1 else 0.8)
        panel_height = max([usual_height, *(key.height(width) for key in self._end_labels)])
        panel_width, between = width - left - right, units + 0.2
        height = top + bottom + len(self.axes) * (panel_height + between) - between
        self.set_size_inches(width, height)
        edges = left / width, bottom / height, 1 - right / width, 1 - top / height
        self.subplots_adjust(*edges, hspace=between / panel_height)

        # A panel's unit is written level, above it, where it reads best and takes no width.
        far_left = (_EDGE - left) / panel_width
        for panel in self.axes:
            panel.yaxis.label.set(rotation=0, ha="left", va="bottom")
            panel.yaxis.set_label_coords(far_left, 1 + 0.1 / panel_height)
        for labels in self._end_labels:
            labels.place(width, (panel_width, panel_height))
        if self._legend:
            self._legend.place(width, (far_left, 1 + units / panel_height))

        start: dict[str, Any] = {"x": _EDGE / width, "ha": "left"}
        self._headline.set(text=headline, y=1 - _EDGE / height, **start)
        look = {"size": 10, "weight": "normal"} if headline else {"size": 12, "weight": "bold"}
        self.suptitle(title, y=1 - (above_title + 0.02) / height, color=INK, **start, **look)
        self.supxlabel(note, y=_EDGE / height, size=8, color=GREY, **start)

    def draw(self, renderer: Any) -> None:
        """Tick labels are made only when drawn, so the style must hold then too."""
        with styled():
            super().draw(renderer)

    def _y_ticks(self) -> Iterator[str]:
        yield ""
        for panel in self.axes:
            low, high = sorted(panel.get_ylim())
            yield from (tick(value) for value in panel.get_yticks() if low <= value <= high)

    def _repr_png_(self) -> bytes:
        return rendered(self, "png", dpi=110)


def rendered(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """An SVG or PNG with no date or version in it, so that it is the same each time."""
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    with styled():
        figure.savefig(image := io.BytesIO(), format=kind, dpi=dpi, metadata=metadata)
    return image.getvalue()


@contextmanager
def drawing(title: str, note: str, panels: int = 1) -> Iterator[tuple[StyledFigure, list[Axes]]]:
    """Panels are stacked, which keeps them legible on a phone."""
    with styled():
        figure = StyledFigure(title, note)
        axes: list[Axes] = list(figure.subplots(panels, 1, squeeze=False, sharex=True)[:, 0])
        for panel in axes:
            panel.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
            panel.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.10g}"))
            panel.yaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
            panel.yaxis.set_major_formatter(FuncFormatter(tick))
        yield figure, axes
        figure.lay_out()
