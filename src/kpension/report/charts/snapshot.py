"""The charts on the page of a snapshot. They are not among the public ones."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.container import BarContainer

from kpension.arrays import Floats
from kpension.report.charts.figure import StyledFigure, drawing
from kpension.report.charts.style import label_axes, series_style, tick, zero_line
from kpension.report.snapshot_summary import AGE_BANDS, ALL, SEXES, STATUSES, Summary
from kpension.report.snapshot_units import Units

_STATUS_COLOURS = {
    "workplace": "#0072b2",
    "regional": "#56b4e9",
    "voluntary": "#009e73",
    "exempt": "#f0d264",
    "pensioners": "#d55e00",
    "others": "#d3d8de",
}


def population_by_age(summary: Summary, units: Units, title: str, note: str) -> StyledFigure:
    """A panel for each sex that has anyone, with the statuses stacked in each age band."""
    say, display = units.say, units.people
    everyone = summary.tallies["everyone_by_paying"]
    sexes = [sex for sex in SEXES if everyone.count(ALL, sex) != 0]
    tallies = {status: summary.tallies[f"{status}_by_age"] for status in STATUSES}
    with drawing(title, note, len(sexes)) as (figure, panels):
        keys, shown = {}, {}
        for sex, panel in zip(sexes, panels, strict=True):
            stacked = np.zeros(len(AGE_BANDS))
            for status, tally in tallies.items():
                if not tally.shown:
                    continue
                people = tally.people[sex].drop(ALL).fillna(0).to_numpy() * display.scale
                bars = panel.bar(
                    _middles(AGE_BANDS), people, 4.4, stacked, color=_STATUS_COLOURS[status]
                )
                keys[say(f"snapshot_status.{status}")] = bars
                shown[say(f"word.{sex}"), say(f"snapshot_status.{status}")] = (
                    tally.people[sex].drop(ALL) * display.scale
                )
                stacked = stacked + people
            across = say("axis.age") if panel is panels[-1] else ""
            label_axes(panel, across, f"{say(f'word.{sex}')}: {display.unit}")
        highest = max(panel.dataLim.ymax for panel in panels)
        for panel in panels:
            panel.set_ylim(0, 1.05 * highest)
        _mark_bands(panels[-1], AGE_BANDS, every=2)
        figure.add_legend(list(keys.values()), list(keys))
        figure.data = pd.DataFrame(shown).set_axis(_band_names(AGE_BANDS, say("axis.age"), gap=1))
    return figure


def pensions_by_amount(
    summary: Summary, bands: range, units: Units, title: str, note: str
) -> StyledFigure:
    """Each sex's pensioners, in percent by band of base-year won."""
    say, display = units.say, units.real(summary.money)
    people = summary.tallies["pensioners_by_amount"].people
    shares = {
        say(f"word.{sex}"): 100 * people[sex].drop(ALL) / people[sex][ALL]
        for sex in SEXES
        if people[sex][ALL] > 0
    }
    with drawing(title, note) as (figure, [panel]):
        figure.add_legend(_side_by_side(panel, bands, shares), list(shares))
        _mark_bands(panel, bands, scale=display.scale, every=2)
        across = say("snapshot_axis.pension", unit=display.unit)
        label_axes(panel, across, say("snapshot_axis.share"))
        figure.data = pd.DataFrame(shares).set_axis(_band_names(bands, across, display.scale))
    return figure


def spending_changes(
    changes: pd.Series, unit: str, units: Units, title: str, note: str
) -> StyledFigure:
    """`changes` are in `unit`, for the last so many age bands."""
    bands = AGE_BANDS[-len(changes) :]
    with drawing(title, note) as (figure, [panel]):
        panel.bar(_middles(bands), changes, 4.4, color=series_style(0)["color"])
        zero_line(panel)
        _mark_bands(panel, bands)
        label_axes(panel, units.say("axis.age"), unit)
        ages = _band_names(bands, units.say("axis.age"), gap=1)
        figure.data = pd.DataFrame({units.say("word.change"): changes.to_numpy()}, ages)
    return figure


def _side_by_side(panel: Axes, bands: range, series: Mapping[str, pd.Series]) -> list[BarContainer]:
    width = 0.84 * bands.step / len(series)
    offsets = width * (np.arange(len(series)) - (len(series) - 1) / 2)
    return [
        panel.bar(
            _middles(bands) + offsets[place], values, width, color=series_style(place)["color"]
        )
        for place, values in enumerate(series.values())
    ]


def _band_names(bands: range, name: str, scale: float = 1, gap: int = 0) -> pd.Index:
    """Each runs to `gap` short of the next one's start, and the last is open."""
    closed = [f"{tick(low * scale)}~{tick((high - gap) * scale)}" for low, high in pairwise(bands)]
    return pd.Index([*closed, f"{tick(bands[-1] * scale)}+"], name=name)


def _middles(bands: range) -> Floats:
    return np.asarray(np.array(bands) + bands.step / 2)


def _mark_bands(panel: Axes, bands: range, scale: float = 1, every: int = 1) -> None:
    """Ticks stand at the bands' lower limits, and the last band is open."""
    limits: Sequence[int] = bands[::every]
    labels = [tick(limit * scale) + "+" * (limit == bands[-1]) for limit in limits]
    panel.set_xticks(limits, labels)
    panel.set_xlim(bands[0], bands[-1] + bands.step)
