"""How much of the range of the depletion year comes from each source of risk."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from kpension.arrays import Floats

ALL = "all"
LOWER_END = 0.1
# A range ends at the first of these quantiles that every source reaches within the projection.
_UPPER_ENDS = (0.9, 0.75, 0.5)


def quantile_of(times: Floats, share: float) -> float:
    """A path that outlasts the projection counts as later than all others, and is never dropped."""
    return float(np.quantile(times, share, method="inverted_cdf"))


def by_source(times: Mapping[str, Floats]) -> pd.DataFrame:
    """A row for each source alone, and one for `ALL`, from their paths' depletion times.

        share = the source's range ^ 2 / the sum of that over the sources

    Independent risks add up in squares. All ranges are between the same two quantiles, and are
    blank unless every median is reached.
    """

    def quantiles(share: float) -> "pd.Series[float]":
        ends = pd.Series({source: quantile_of(paths, share) for source, paths in times.items()})
        return ends.replace(np.inf, np.nan)

    rows = pd.DataFrame(index=pd.Index(list(times), name="source"))
    for percent in (10, 50, 90):
        rows[f"depletion_year_p{percent}"] = (quantiles(percent / 100) // 1).astype("Int64")
    rows["share_lasting"] = [np.isinf(paths).mean() for paths in times.values()]

    upper_end = next((end for end in _UPPER_ENDS if quantiles(end).notna().all()), None)
    rows["range_from"] = LOWER_END if upper_end else np.nan
    rows["range_to"] = upper_end or np.nan
    rows["range_years"] = quantiles(upper_end) - quantiles(LOWER_END) if upper_end else np.nan
    squares = rows["range_years"].drop(ALL) ** 2
    rows["share_of_range"] = squares / (squares.sum() or np.nan)
    return rows.reset_index()
