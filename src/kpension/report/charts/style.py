"""The one look that all charts share. Nothing here changes a user's own matplotlib settings."""

import io
import re
import textwrap
from collections.abc import Iterator, Sequence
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
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from kpension.report.words import Words

INK, GREY = "#1f2933", "#6b7480"
# Ordered by lightness, so that they survive colour blindness and grey print.
RAMP = ("#e0a100", "#5fae4e", "#1f958b", "#35608d", "#440154")
# Okabe and Ito's palette.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_FONT = "NanumGothic for kpension"
_CONTROL_CHARACTER = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_DASHES = ("-", "--", "-.", ":")
_WIDTH, _TITLE_COLUMNS, _NOTE_COLUMNS = 6.2, 62, 100

_SETTINGS: dict[Any, Any] = {
    "font.family": [_FONT, "DejaVu Sans"],
    "font.size": 10,
    "text.parse_math": False,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "grid.color": "#e4e7eb",
    "xtick.color": GREY,
    "ytick.color": GREY,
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


class StyledFigure(Figure):
    """Tick labels are made only when drawn, so the style must hold then too."""

    def draw(self, renderer: Any) -> None:
        with styled():
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        return rendered(self, "png", dpi=110)


def rendered(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """An SVG or PNG with no date or version in it, so that it is the same each time."""
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    with styled():
        figure.savefig(image := io.BytesIO(), format=kind, dpi=dpi, metadata=metadata)
    return image.getvalue()


@contextmanager
def drawing(title: str, note: str, panels: int = 1) -> Iterator[tuple[Figure, list[Axes]]]:
    """Panels are stacked, which keeps them legible on a phone."""
    with styled():
        figure = StyledFigure()
        axes: list[Axes] = list(figure.subplots(panels, 1, squeeze=False, sharex=True)[:, 0])
        for panel in axes:
            panel.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
            panel.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.10g}"))
            panel.yaxis.set_major_formatter(FuncFormatter(tick))
        yield figure, axes
        _lay_out(figure, axes, _wrapped(title, _TITLE_COLUMNS), _wrapped(note, _NOTE_COLUMNS))


def _lay_out(figure: Figure, axes: list[Axes], title: str, note: str) -> None:
    """In inches, from the counts of lines and letters. Matplotlib's own layout takes far longer."""
    key = axes[0].get_legend()
    labels = [text.get_text() for text in key.get_texts()] if key else []
    tallest = max((_lines(label) for label in labels), default=0)
    key_rows = -(-len(labels) // _legend_columns(labels)) * tallest if labels else 0
    top, bottom = 0.2 + 0.21 * _lines(title) + 0.21 * key_rows, 0.58 + 0.15 * _lines(note)
    left = max(
        0.3 + 0.17 * _lines(panel.get_ylabel()) + 0.083 * max(map(_width, _y_ticks(panel)))
        for panel in axes
    )
    right = 1.15 if axes[0].child_axes else 0.22
    height = top + bottom + (3.0 if len(axes) == 1 else 2.35 * len(axes))
    figure.set_size_inches(_WIDTH, height)
    figure.subplots_adjust(
        left / _WIDTH, bottom / height, 1 - right / _WIDTH, 1 - top / height, hspace=0.1
    )
    figure.suptitle(title, x=0.012, y=1 - 0.08 / height, ha="left", size=12, weight="bold")
    figure.supxlabel(note, x=0.012, y=0.07 / height, ha="left", size=8, color=GREY)


def _y_ticks(panel: Axes) -> list[str]:
    low, high = sorted(panel.get_ylim())
    places = panel.get_yticks()
    labels = panel.yaxis.get_major_formatter().format_ticks(list(places))
    return ["", *(label for label, at in zip(labels, places, strict=True) if low <= at <= high)]


def _lines(text: str) -> int:
    return len(text.splitlines())


def _legend_columns(labels: Sequence[str]) -> int:
    rows = -(-len(labels) // max(1, int(74 / (max(map(_width, labels)) + 7))))
    return -(-len(labels) // rows)


def tick(value: float, _: object = None) -> str:
    return f"{round(value, 9):z,.10g}".replace("-", "\u2212")


def label_axes(panel: Axes, across: str, up: str) -> None:
    panel.set_xlabel(printable(across))
    panel.set_ylabel(_wrapped(up, 38))


def legend(panel: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """Above the panel, in as many columns as fit."""
    labels = [_wrapped(label, 64) for label in labels]
    panel.legend(
        handles,
        labels,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=_legend_columns(labels),
        borderaxespad=0.2,
        borderpad=0,
    )


def span_years(panel: Axes, years: Any) -> None:
    """Even if there is only one, or nothing to draw in them."""
    margin = max((max(years) - min(years)) / 25, 1)
    panel.set_xlim(min(years) - margin, max(years) + margin)


def series_style(place: int, dash: int | None = None) -> dict[str, Any]:
    return {
        "color": _COLOURS[place % len(_COLOURS)],
        "linestyle": _DASHES[(place if dash is None else dash) % len(_DASHES)],
    }


def fan(panel: Axes, years: Any, paths: Any, colour: str) -> None:
    """Bands that hold half, 80% and 95% of the paths."""
    for outside in (0.025, 0.1, 0.25):
        low, high = np.quantile(paths, [outside, 1 - outside], axis=0)
        panel.fill_between(years, low, high, color=colour, alpha=0.16, linewidth=0)


def zero_line(panel: Axes) -> None:
    panel.axhline(0, color=GREY, linewidth=0.8, zorder=1)


def footnote(frame: pd.DataFrame, say: Words, *notes: str, discounted: bool = True) -> str:
    """How values were discounted, and whether they are synthetic or an approximation."""
    origins = set(frame.get("data_origin", ()))
    caveats = [say(f"chart.{kind}") for kind in ("synthetic", "approximation") if kind in origins]
    rate = frame.attrs.get("discount_rate", {}).get(say.lang)
    basis = say("chart.discount", rate=rate) if rate and discounted else ""
    return " ".join(filter(None, [*notes, basis, *caveats]))


def printable(text: str) -> str:
    """With a space for each control character, which an SVG file may not hold."""
    return _CONTROL_CHARACTER.sub(" ", text)


def _width(text: str) -> float:
    return max(
        sum(1.8 if ord(letter) > 0x2E80 else 1 for letter in line) for line in text.split("\n")
    )


def _wrapped(text: str, columns: int) -> str:
    """Hangul is nearly twice as wide as Latin."""
    text = printable(text)
    letters = int(columns * len(text) / _width(text)) if text else columns
    return textwrap.fill(text, letters, max_lines=4, placeholder=" ...")
