"""Reading back the Gompertz curves that were written as gompertz.csv."""

from pathlib import Path

import numpy as np
import pandas as pd

from kpension.files.codes import SEXES, Codes
from kpension.files.columns import ColumnNames
from kpension.files.grid.reading import without_mapping_files
from kpension.files.messages import message
from kpension.files.opening import open_table
from kpension.files.rows import Rows, checked_frame
from kpension.files.table import Dialect

_NAMES = ColumnNames({"sex": [], "group": ["quintile"], "level": [], "slope": []}, {})


def read_curves(path: Path) -> pd.DataFrame | None:
    """None for a file of any other kind."""
    with without_mapping_files(lambda *_: message("keep one sheet")):
        return _curves_in(path)


def _curves_in(path: Path) -> pd.DataFrame | None:
    table = open_table(path, _NAMES.field, Dialect())
    if "slope" not in map(_NAMES.field, table.header):
        return None
    return checked_frame(table, _NAMES.find(table, ("sex", "level", "slope"), ["group"]), _curves)


def sexes_in(rows: Rows) -> np.ndarray:
    female, unknown = rows.coded("sex", Codes.of(SEXES, {}))
    rows.reject(unknown, "sex", message("is not male or female, or 1 or 2"))
    return np.where(female == 1, "female", "male")


def _curves(rows: Rows) -> pd.DataFrame:
    numbers = {name: rows.number(name) for name in ("level", "slope")}
    for name, values in numbers.items():
        rows.reject((values <= 0) | (values >= 1), name, message("is not between 0 and 1"))
    group = rows.text("group") if "group" in rows else ""
    return pd.DataFrame({"sex": sexes_in(rows), "group": group, **numbers})
