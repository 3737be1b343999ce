"""Entries: a table's rows once checked, each naming its person."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from kpension.files.rows import Mask

_NARROW: dict[str, Any] = dict.fromkeys(["birth_year", "year", "calendar"], np.int16)
_NARROW |= dict.fromkeys(["female", "months", "age", "quintile"], np.int8)
_NARROW |= dict.fromkeys(["member_type", "refunded", "repaid", "births"], np.int8)


def entry_batch(columns: Mapping[str, Any], kept: Mask) -> pa.RecordBatch:
    """The kept rows, in the narrowest types that hold them exactly."""
    everything = kept.all()
    arrays = {}
    for name, values in columns.items():
        if not everything:
            values = values.filter(kept) if isinstance(values, pa.Array) else values[kept]
        arrays[name] = values.astype(_NARROW[name]) if name in _NARROW else values
    return pa.record_batch(arrays)


def repeated(columns: Mapping[str, Any], rows: Any) -> dict[str, Any]:
    """For layouts in which one row makes several entries."""
    return {name: values.take(rows) for name, values in columns.items()}
