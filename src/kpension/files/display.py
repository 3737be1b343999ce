"""How a notebook shows kpension's tables: 111,168,000 where pandas would write 1.111680e+08.

The tables stay plain DataFrames, and no option of pandas changes. IPython is only told how to
print a table that carries `OWN_TABLE` in its `attrs`, or that has a column of won.
"""

import sys
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

Table: TypeAlias = "pd.DataFrame | pd.Series[Any]"

# pandas passes `attrs` on to slices, queries, group means and the like.
OWN_TABLE = {"kpension": True}

# Above every year, rate and ratio, and above amounts that the user has turned into millions.
_LARGE = 10_000

_NUMBERS = (int, float, np.integer, np.floating)


def own_table(table: pd.DataFrame) -> pd.DataFrame:
    """The same table, marked as one whose large numbers are won or people."""
    table.attrs |= OWN_TABLE
    return table


def show_won_readably() -> None:
    """Tell the running IPython, if any. A printer that someone has already chosen stays."""
    shell = sys.modules["IPython"].get_ipython()
    if shell is None:
        return
    for media_type, kind, printer in [
        ("text/html", pd.DataFrame, _as_html),
        ("text/plain", pd.DataFrame, _print_text),
        ("text/plain", pd.Series, _print_text),
    ]:
        formatter = shell.display_formatter.formatters.get(media_type)
        if formatter is not None and kind not in formatter:
            formatter.for_type(kind, printer)


def _as_html(table: Any) -> Any:
    formats = _formats(table)
    if not any(formats) or not pd.get_option("display.notebook_repr_html"):
        return table._repr_html_()
    return table.to_html(formatters=formats, notebook=True, **_size_limits(table))


def _print_text(table: Any, printer: Any, _is_cycle: bool) -> None:
    first, *rest = _as_text(table).split("\n")
    printer.text(first)
    for line in rest:
        printer.break_()
        printer.text(line)


def _as_text(table: Table) -> str:
    formats: Any = _formats(table)
    if not any(formats):
        return repr(table)
    if isinstance(table, pd.Series):
        with pd.option_context("display.float_format", formats[0]):
            return repr(table)
    width = pd.get_option("display.width")
    return str(table.to_string(formatters=formats, line_width=width, **_size_limits(table)))


def _size_limits(table: Table) -> dict[str, Any]:
    """The limits that pandas itself puts on a table that it shows."""
    rows = pd.get_option("display.max_rows")
    if rows and len(table) > rows:
        rows = min(rows, pd.get_option("display.min_rows") or rows)
    return {
        "max_rows": rows,
        "max_cols": pd.get_option("display.max_columns"),
        "show_dimensions": pd.get_option("display.show_dimensions"),
    }


def _formats(table: Table) -> list[Callable[[Any], str] | None]:
    """For each column, how to write its values, or None to leave them to pandas."""
    if pd.get_option("display.float_format"):
        return []
    # Only the ends of a long table are shown, so only they are looked at.
    rows = pd.get_option("display.max_rows")
    if rows and len(table) > 2 * rows:
        table = table.iloc[[*range(rows), *range(-rows, 0)]]
    frame = table.to_frame() if isinstance(table, pd.Series) else table
    # Joining two long tables, such as comparisons, can lose their `attrs`.
    measures = [name for _, column in frame.items() if column.name == "measure" for name in column]
    is_own = table.attrs.keys() >= OWN_TABLE.keys() or any(map(_is_won, measures))
    return [
        _format_of(column) if is_own or _is_won(name) else None for name, column in frame.items()
    ]


def _is_won(name: object) -> bool:
    parts = name if isinstance(name, tuple) else (name,)
    return any(isinstance(part, str) and part.endswith("_krw") for part in parts)


def _format_of(column: "pd.Series[Any]") -> Callable[[Any], str] | None:
    # Ids stay as they are, also in a row of mixed values.
    is_count = column.dtype.kind == "i" and not str(column.name).endswith("_id")
    is_whole = is_count or _is_won(column.name)
    numbers: list[Any] = [
        value for value in column if isinstance(value, _NUMBERS if is_whole else float)
    ]
    if not any(abs(number) >= _LARGE for number in numbers):
        return None
    return _whole if is_whole else _by_size


def _whole(value: Any) -> str:
    return f"{value:z,.0f}" if isinstance(value, _NUMBERS) else str(value)


def _by_size(value: Any) -> str:
    """For a column that can mix won with rates, as `change` does in a comparison."""
    if not isinstance(value, float):
        return str(value)
    return f"{value:,.0f}" if abs(value) >= _LARGE else f"{round(value, 6):zg}"
