"""Where a line chart's parts go, in percent of its width and height, so that it fits any screen."""

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from kpension.explorer.say import number

# In percent of the height. It keeps two labels apart on the lowest chart, a phone's.
_LABEL_GAP = 8.5
_MOST_STEPS = 5


@dataclass(frozen=True)
class Line:
    label: str
    # Its class in the style sheet.
    style: str
    values: "pd.Series[float]"
    # The year beside which it is named, and on which side. By default it is named at its end.
    label_at: tuple[int, str] | None = None


@dataclass(frozen=True)
class Label:
    line: Line
    x: float
    y: float
    side: str


@dataclass(frozen=True)
class Chart:
    """Its vertical axis always takes in zero."""

    name: str
    title: str
    subtitle: str
    across: str
    lines: list[Line]
    decimals: int
    # The first and last year across. By default they are those of the lines.
    years: tuple[int, int] | None = None

    @cached_property
    def table(self) -> pd.DataFrame:
        """Year by line."""
        return pd.DataFrame({line.label: line.values for line in self.lines})

    @cached_property
    def _span(self) -> tuple[int, int]:
        return self.years or (int(self.table.index.min()), int(self.table.index.max()))

    @cached_property
    def _levels(self) -> list[float]:
        values = self.table.fillna(0).to_numpy()
        lowest, highest = min(values.min(), 0), max(values.max(), 0)
        step = _round_step((highest - lowest or 1) / _MOST_STEPS)
        # A value that is only just past a level is not worth another one.
        first, last = math.floor(lowest / step + 0.05), math.ceil(highest / step - 0.05)
        return [step * count for count in range(first, max(last, first + 1) + 1)]

    def x(self, year: float) -> float:
        first, last = self._span
        return round(100 * (year - first) / (last - first), 2) if last > first else 50

    def y(self, value: float) -> float:
        lowest, highest = self._levels[0], self._levels[-1]
        return round(100 * (highest - value) / (highest - lowest), 2)

    def levels(self) -> list[tuple[float, str]]:
        """The grid lines, with their numbers."""
        return [(self.y(level), number(level)) for level in self._levels]

    def ticks(self) -> list[tuple[float, int]]:
        """The years that are marked."""
        first, last = self._span
        step = max(round(_round_step(max(last - first, 1) / _MOST_STEPS)), 1)
        return [(self.x(year), year) for year in range(first, last + 1) if year % step == 0]

    def path(self, line: Line) -> str:
        """A blank breaks the line. Each piece starts with a dot, so that a lone value shows."""
        parts, is_broken = [], True
        for year, value in zip(line.values.index, line.values, strict=True):
            if not math.isnan(value):
                point = f"{self.x(year)},{self.y(value)}"
                parts.append(f"M{point}h0" if is_broken else f"L{point}")
            is_broken = math.isnan(value)
        return "".join(parts)

    def labels(self) -> list[Label]:
        """Each line's name beside it. Those at the right are moved apart."""
        labels, ends = [], []
        for line in self.lines:
            if line.label_at:
                year, side = line.label_at
                labels.append(Label(line, self.x(year), self.y(line.values[year]), side))
            elif line.values.notna().any():
                ends.append((self.y(line.values.dropna().iloc[-1]), line))
        ends.sort(key=lambda end: end[0])
        heights = _moved_apart([height for height, _ in ends])
        return labels + [
            Label(line, 100, height, "right")
            for height, (_, line) in zip(heights, ends, strict=True)
        ]

    def rows(self) -> list[tuple[float, int, list[str]]]:
        """The numbers of every fifth year and of the first, or of all if they are few."""
        table = self.table
        if len(table) > 25:
            table = table[(table.index % 5 == 0) | (table.index == table.index[0])]
        return [
            (self.x(year), year, ["" if math.isnan(v) else number(v, self.decimals) for v in row])
            for year, row in zip(table.index, table.to_numpy(), strict=True)
        ]


def _round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def _moved_apart(heights: list[float]) -> list[float]:
    """Rising heights, each at least a gap from the next, and as near as can be to where it was."""
    groups: list[list[float]] = []

    def top(group: list[float]) -> float:
        extent = _LABEL_GAP * (len(group) - 1)
        return min(max(sum(group) / len(group) - extent / 2, 0), 100 - extent)

    for height in heights:
        groups.append([height])
        while len(groups) > 1 and top(groups[-2]) + _LABEL_GAP * len(groups[-2]) > top(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    return [round(top(group) + _LABEL_GAP * n, 2) for group in groups for n in range(len(group))]
