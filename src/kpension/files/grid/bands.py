"""Leaving out the subtotals among bands of ages and periods of years."""

import math
from functools import lru_cache

import numpy as np
import pandas as pd

from kpension.files.grid.labels import AFTER_THE_LAST
from kpension.files.spellings import Ages

# More bands than this inside an open one are the table's own ages, and no summary.
_MOST_SUMMARIES = 2


def finest(cells: pd.DataFrame) -> pd.DataFrame:
    """The cells of the narrowest bands that follow one another without overlap."""
    cells = _single_years_first(_with_open_class_placed(cells))
    kept = []
    for _, part in cells.groupby(["group", "measure"], sort=False):
        starts = np.append(np.unique(part["age"]), math.inf)
        following = starts[np.searchsorted(starts, part["age"], side="right")]
        ends = part["age_to"].where(part["age_to"].notna(), following - 1)
        bands = pd.MultiIndex.from_arrays([part["age"], ends])
        if chain := _longest_chain(tuple(Ages(*band) for band in sorted(bands.unique()))):
            kept.append(part[bands.isin(chain)])
        else:
            # The ages have a gap, which the reader will name.
            kept.append(part[(ends < following) | np.isinf(following)])
    return pd.concat(kept).sort_index()


@lru_cache(maxsize=16)
def _longest_chain(bands: tuple[Ages, ...]) -> list[Ages] | None:
    """The most bands that join up from the youngest age. None if they leave out older ones."""
    chains: dict[float, list[Ages]] = {bands[0].first: []}
    for band in bands:
        if band.first in chains:
            longer = [*chains[band.first], band]
            chains[band.last + 1] = max(chains.get(band.last + 1, []), longer, key=len)
    chain = max(chains.values(), key=lambda links: (len(links), links[-1:]))
    beyond = [band for band in bands if band.first > chain[-1].first]
    if len(beyond) > _MOST_SUMMARIES or any(band.first > chain[-1].last for band in beyond):
        return None
    return chain


def _with_open_class_placed(cells: pd.DataFrame) -> pd.DataFrame:
    is_open = cells["age"] == AFTER_THE_LAST
    if not is_open.any():
        return cells
    ends = cells["age_to"].fillna(cells["age"]).where(np.isfinite(cells["age_to"].fillna(0)))
    oldest = ends.groupby([cells[name] for name in ("group", "sex", "year", "measure")])
    ages = cells["age"].mask(is_open, oldest.transform("max").fillna(-1) + 1)
    return cells.assign(age=ages.astype(int))


def _single_years_first(cells: pd.DataFrame) -> pd.DataFrame:
    """A period is a subtotal if one of its years, other than its last, is also given alone."""
    is_period = cells["year_to"] > cells["year"]
    kept = ~is_period
    for _, part in cells.groupby(["group", "measure"]) if is_period.any() else ():
        alone = np.unique(part.loc[~is_period, "year"])
        inside = np.searchsorted(alone, part["year_to"]) - np.searchsorted(alone, part["year"])
        kept[part.index[inside == 0]] = True
    return cells[kept]
