"""Tables that are already in memory: pandas DataFrames, and anything that speaks Arrow."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
import pyarrow as pa

from kpension.files.messages import message
from kpension.files.table import Batch, Table, numbered


def frame_table(frame: Any) -> Table:
    if isinstance(frame, pd.DataFrame):
        indexed = [name for name in frame.index.names if name and name not in frame.columns]
        data = frame.reset_index(indexed) if indexed else frame
        labels = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in data.columns]
        name, length = message("the DataFrame"), len(data)

        def column(at: int) -> pa.Array:
            return _from_pandas(data.iloc[:, at])
    else:
        table = pa.table(frame)
        name, labels, length, column = (
            message("the Arrow table"),
            table.column_names,
            len(table),
            table.column,
        )

    def parts(columns: Sequence[int], rows: int) -> Iterator[list[pa.Array]]:
        whole = [column(at) for at in columns]
        for start in range(0, length, rows):
            pieces = (values.slice(start, rows) for values in whole)
            yield [p.combine_chunks() if isinstance(p, pa.ChunkedArray) else p for p in pieces]

    def batches(columns: Sequence[int], cells: int) -> Iterator[Batch]:
        return numbered(parts(columns, max(cells // len(columns), 1)))

    return Table(name, tuple(labels), batches, row_count=length)


def _from_pandas(values: "pd.Series[Any]") -> pa.Array:
    # Arrow would keep a period's ordinal, and cannot hold numbers mixed with text.
    if not isinstance(values.dtype, pd.PeriodDtype):
        try:
            return pa.array(values, from_pandas=True)
        except (pa.ArrowException, OverflowError):
            pass
    return pa.array(values.astype("string"), pa.string())
