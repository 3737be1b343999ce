"""The one look that all charts share. Nothing here changes a user's own matplotlib settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib import font_manager
from matplotlib.axes import Axes

from kpension.report.charts.text import printable
from kpension.report.measures import FIRST_FULL_COHORT
from kpension.report.words import Words

INK, GREY = "#1f2933", "#6b7480"
# Ordered by lightness, so that they survive colour blindness and grey print.
RAMP = ("#e0a100", "#5fae4e", "#1f958b", "#35608d", "#440154")
# Okabe and Ito's palette.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_FONT = "NanumGothic for kpension"
_DASHES = ("-", "--", "-.", ":")
_FEW_POINTS = 30
# The outer edges of a fan's bands, which hold 95%, 80% and half of the paths.
_FAN_TAILS = (0.025, 0.1, 0.25)

_SETTINGS: dict[Any, Any] = {
    "font.family": [_FONT, "DejaVu Sans"],
    "font.size": 10,
    "text.parse_math": False,
    "text.color": INK,
    "axes.labelcolor": GREY,
    "axes.labelsize": 9.5,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": "#e4e7eb",
    "xtick.color": GREY,
    "ytick.major.size": 0,
    "ytick.minor.size": 0,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "lines.linewidth": 1.8,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "svg.hashsalt": "kpension",
}


def font_files() -> tuple[Path, Path]:
    """Regular and bold. The package that ships them is never imported, which fails on 3.12."""
    package = find_spec("koreanize_matplotlib")
    assert package and package.origin, "koreanize-matplotlib is a dependency"
    folder = Path(package.origin).parent / "fonts"
    return folder / "NanumGothic.ttf", folder / "NanumGothicBold.ttf"


@cache
def _register_fonts() -> None:
    """Under a name of our own, so that another copy on the machine never takes its place."""
    font_manager.fontManager.ttflist += [
        font_manager.FontEntry(fname=str(path), name=_FONT, weight=weight, size="scalable")
        for path, weight in zip(font_files(), (400, 700), strict=True)
    ]


@contextmanager
def styled() -> Iterator[None]:
    """Setting the style takes time, so one of these around many charts is quicker."""
    if matplotlib.rcParams["svg.hashsalt"] == _SETTINGS["svg.hashsalt"]:
        yield
        return
    _register_fonts()
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


def tick(value: float, _: object = None) -> str:
    return f"{round(value, 9):z,.10g}".replace("-", "\u2212")


def label_axes(panel: Axes, across: str, up: str) -> None:
    panel.set_xlabel(printable(across))
    panel.set_ylabel(printable(up))


def span_years(panel: Axes, years: Any) -> None:
    """Even if there is only one, or nothing to draw in them."""
    margin = max((max(years) - min(years)) / 60, 1)
    panel.set_xlim(min(years) - margin, max(years) + margin)


def series_style(place: int, dash: int | None = None) -> dict[str, Any]:
    return {
        "color": _COLOURS[place % len(_COLOURS)],
        "linestyle": _DASHES[(place if dash is None else dash) % len(_DASHES)],
    }


def dots_if_few(table: pd.DataFrame) -> dict[str, Any]:
    """A line through one or two points would hardly show."""
    return {"marker": "o" if table.count().max() < _FEW_POINTS else "", "markersize": 3.5}


def fan(panel: Axes, years: Any, paths: Any, colour: str) -> pd.DataFrame:
    """Bands that hold half, 80% and 95% of the paths. It gives their edges, by percentile."""
    edges: dict[float, Any] = {}
    for tail in _FAN_TAILS:
        low, high = np.quantile(paths, [tail, 1 - tail], axis=0)
        panel.fill_between(years, low, high, color=colour, alpha=0.16, linewidth=0)
        edges |= {tail: low, 1 - tail: high}
    return pd.DataFrame({f"{100 * share:g}%": edges[share] for share in sorted(edges)}, years)


def zero_line(panel: Axes) -> None:
    panel.axhline(0, color=GREY, linewidth=0.8, zorder=1)


def range_without_oldest(by_cohort: pd.DataFrame) -> tuple[float, float] | None:
    """Limits for an axis that fit the full cohorts, if the oldest ones would flatten those."""
    full = by_cohort[by_cohort.index >= FIRST_FULL_COHORT]
    if full.count().max() < 2:
        return None
    low, high = min(full.min().min(), 0), max(full.max().max(), 0)
    whole_range = max(by_cohort.max().max(), 0) - min(by_cohort.min().min(), 0)
    if high == low or whole_range < 1.5 * (high - low):
        return None
    margin = (high - low) / 12
    return low - margin * (low < 0), high + margin


def footnote(frame: pd.DataFrame, say: Words, *notes: str, discounted: bool = True) -> str:
    """How values were discounted, and whether they are synthetic or an approximation."""
    origins = set(frame.get("data_origin", ()))
    caveats = [say(f"chart.{kind}") for kind in ("synthetic", "approximation") if kind in origins]
    rate = frame.attrs.get("discount_rate", {}).get(say.lang)
    basis = say("chart.discount", rate=rate) if rate and discounted else ""
    return " ".join(filter(None, [*notes, basis, *caveats]))
