"""Every target beside our figure for it."""

from pathlib import Path

import numpy as np
import pandas as pd

from kpension.panel.careers import Careers
from kpension.studies.korea.figures import Figures

_KEY = ["measure", "year", "sex", "group"]
_SHARES = (
    "at_ceiling",
    "same_quintile",
    "pensions_under",
    "under_ten_years",
    "with_a_record",
    "leaving",
)

# The largest error aimed for: in points for the shares, and otherwise in per cent.
AIMS = {
    "members": 3,
    "mean_income": 5,
    "a_value": 2,
    "at_ceiling": 2,
    "same_quintile": 7,
    "pensioners_by_age": 5,
    "pensioners_under_60": 5,
    "pensioners": 8,
    "spending": 8,
    "pensioners_of_kind": 12,
    "pensions_under": 4,
    "mean_pension": 15,
    "recipients": 15,
    "mean_benefit": 15,
}


def targets() -> pd.DataFrame:
    """The published figures, each with its role and source."""
    path = Path(__file__).with_name("targets.csv")
    rows = pd.read_csv(path, comment="#", encoding="utf-8", dtype={"group": str})
    return rows.fillna({"group": ""})


def compared(careers: Careers, rows: pd.DataFrame) -> pd.DataFrame:
    """These targets with `ours`, the `error`, its `unit`, and the `aim` where there is one."""
    figures = Figures.of(careers, np.unique(rows["year"]))
    ours = pd.Series([figures.measured(*key) for key in rows[_KEY].to_numpy()], rows.index)
    is_share = rows["measure"].isin(_SHARES)
    return rows.assign(
        ours=ours,
        error=100 * (ours - rows["published"]) / rows["published"].mask(is_share, 1),
        unit=is_share.map({True: "points", False: "%"}),
        aim=rows["measure"].map(AIMS),
    )
