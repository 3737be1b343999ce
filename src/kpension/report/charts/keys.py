"""What says which line is which: a label at the end of each, or else a legend."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D

from kpension.arrays import Floats
from kpension.report.charts.text import LETTER, LINE, columns_in, lines_in, wrapped

# In inches: from the panel to its labels, and between two labels.
_GAP, _SPACING = 0.14, 0.04
_SHARE_OF_WIDTH = 0.25


@dataclass
class Legend:
    """Above its panel, in as many columns as fit. It is for bars, marks and crowds of lines."""

    panel: Axes
    handles: Sequence[Any]
    labels: Sequence[str]

    def height(self, width: float) -> float:
        """In inches, in a figure of this width."""
        labels, rows = self._fitted(width)
        return 0.06 + rows * (0.05 + LINE * max(map(lines_in, labels)))

    def place(self, width: float, corner: tuple[float, float]) -> None:
        """`corner` is its lower left one, in fractions of the panel."""
        labels, rows = self._fitted(width)
        columns = -(-len(labels) // rows)
        options: dict[str, Any] = {"loc": "lower left", "borderaxespad": 0.2, "borderpad": 0}
        self.panel.legend(self.handles, labels, bbox_to_anchor=corner, ncols=columns, **options)

    def _fitted(self, width: float) -> tuple[list[str], int]:
        room = width / LETTER - 4
        labels = [wrapped(label, room - 8) for label in self.labels]
        in_a_row = max(1, int(room / (max(map(columns_in, labels)) + 7)))
        return labels, -(-len(labels) // in_a_row)


@dataclass
class EndLabels:
    """To the right of their panel, each in its line's colour and tied to it."""

    panel: Axes
    lines: Sequence[Line2D]
    labels: Sequence[str]
    _drawn: list[Artist] = field(default_factory=list)

    def margin(self, width: float) -> float:
        """The inches that they need, in a figure of this width."""
        return _GAP + 0.08 + LETTER * max(map(columns_in, self._wrapped(width)))

    def height(self, width: float) -> float:
        """In inches, one on top of another."""
        return float(self._heights(width).sum())

    def place(self, width: float, panel_size: tuple[float, float]) -> None:
        while self._drawn:
            self._drawn.pop().remove()
        paths = [self._in_panel(line) for line in self.lines]
        shown = [index for index, path in enumerate(paths) if len(path)]
        # Of lines that end level, the one that ends first gets the highest label.
        shown.sort(key=lambda index: (round(paths[index][-1, 1], 3), -paths[index][-1, 0]))
        wanted = np.array([paths[index][-1, 1] for index in shown])
        levels = _spread(wanted, self._heights(width)[shown] / panel_size[1])

        left, labels = 1 + _GAP / panel_size[0], self._wrapped(width)
        ties, colours = [], []
        for index, level in zip(shown, levels, strict=True):
            colour = tuple(0.82 * part for part in to_rgb(self.lines[index].get_color()))
            options: dict[str, Any] = {"va": "center", "size": 9.5, "linespacing": 1.05}
            options |= {"color": colour, "transform": self.panel.transAxes}
            self._drawn.append(self.panel.text(left, level, labels[index], **options))
            ties.append([_tied_at(paths[index], level), (left - 0.03 / panel_size[0], level)])
            colours.append(colour)
        drawn_ties = LineCollection(ties, colors=colours, linewidths=0.6, linestyles=":")
        drawn_ties.set(transform=self.panel.transAxes, clip_on=False)
        self._drawn.append(self.panel.add_collection(drawn_ties, autolim=False))

    def _wrapped(self, width: float) -> list[str]:
        return [wrapped(label, _SHARE_OF_WIDTH * width / LETTER) for label in self.labels]

    def _heights(self, width: float) -> Floats:
        return np.array([_SPACING + LINE * lines_in(label) for label in self._wrapped(width)])

    def _in_panel(self, line: Line2D) -> Floats:
        """Its points, in fractions of the panel's width and height."""
        points = np.asarray(line.get_xydata(), float)
        points = points[np.isfinite(points).all(axis=1)]
        self.panel.get_ylim()  # This settles limits that matplotlib has put off.
        to_panel = self.panel.transScale + self.panel.transLimits
        return np.asarray(np.clip(to_panel.transform(points), 0, 1))


def _spread(wanted: Floats, heights: Floats) -> Floats:
    """The middles of labels in rising order: near where they are wanted, and never overlapping."""
    stacked = np.cumsum(heights) - heights / 2
    lifts = wanted - stacked
    pushed_up = np.maximum.accumulate(lifts)
    pushed_down = np.minimum.accumulate(lifts[::-1])[::-1]
    return np.asarray(stacked + np.clip((pushed_up + pushed_down) / 2, 0, 1 - heights.sum()))


def _tied_at(path: Floats, level: float) -> tuple[float, float]:
    """The line's end. One that falls to the floor early is tied where it passes its label."""
    across, up = path.T
    above = np.flatnonzero(up >= level)
    if up[-1] > 0 or not len(above):
        return across[-1], up[-1]
    last_above, first_below = path[above[-1]], path[above[-1] + 1]
    share = (last_above[1] - level) / (last_above[1] - first_below[1])
    return last_above[0] + share * (first_below[0] - last_above[0]), level
