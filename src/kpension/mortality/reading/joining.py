"""Putting several files together, so that only one population's deaths and exposures meet."""

import logging
from collections.abc import Sequence

import numpy as np
import pandas as pd

from kpension.files.errors import InputError, listed
from kpension.files.grid.countries import country_called
from kpension.files.grid.reading import Grid, named
from kpension.files.grid.stating import Stated
from kpension.files.messages import THEN, message

_CELL = ["group", "sex", "year", "age", "measure"]
_COUNTS = ("deaths", "exposure")

_log = logging.getLogger("kpension")


def joined_cells(grids: Sequence[Grid], stated: Sequence[Stated], name: str) -> pd.DataFrame:
    parts = [_as_stated(grid, own.group) for grid, own in zip(grids, stated, strict=True)]
    cells = pd.concat(parts, keys=range(len(parts)), names=["file", None]).reset_index("file")
    cells = _with_one_spelling(cells.reset_index(drop=True))
    cells = _with_one_sex(_grouped_by_place(cells, name), grids, name)
    if not any(own.group for own in stated):
        cells = _grouped_by_name(cells, grids, name)
    if (twice := cells.duplicated(_CELL)).any():
        refusal = message(
            "{name}: {cell} is given twice", name=name, cell=named(cells[twice].iloc[0])
        )
        if len(grids) > 1:
            refusal += THEN + message(
                "if the files differ in sex or group, give --sex or --group once for each"
            )
        raise InputError(refusal)
    return cells


def _as_stated(grid: Grid, group: str | None) -> pd.DataFrame:
    if group is None:
        return grid.cells
    labels = grid.cells["group"].mask(grid.cells["group"] == "", grid.cells["place"])
    held = list(labels.unique())
    if len(held) > 1:
        raise InputError(
            message(
                "{name}: it has its own groups ({groups}); choose one when you fit",
                name=grid.table.name,
                groups=listed(held),
            )
        )
    if held[0] not in ("", group):
        _log.warning(
            message(
                "{name}: {held} is taken as {group}, as you gave it.",
                name=grid.table.name,
                held=listed(held),
                group=group,
            )
        )
    return grid.cells.assign(group=group, place="")


def _with_one_spelling(cells: pd.DataFrame) -> pd.DataFrame:
    """A country that the files name differently, as KOR and Korea, keeps its first name."""
    first_names: dict[str, str] = {}
    spellings = {
        place: first_names.setdefault(country_called(place) or place, place)
        for place in cells["place"].unique()
    }
    places = cells["place"].map(spellings)
    groups = cells["group"].mask(cells["group"] == cells["place"], places)
    return cells.assign(place=places, group=groups)


def _grouped_by_place(cells: pd.DataFrame, name: str) -> pd.DataFrame:
    """A place makes a group only beside another place, or beside a group of its name."""
    places, groups = set(cells["place"]) - {""}, set(cells["group"])
    if len(places) < 2 and not places & groups:
        if places and (cells["place"] == "").any():
            _log.warning(
                message("{name}: all are taken to be of {place}.", name=name, place=listed(places))
            )
        return cells
    pairs = cells[["place", "group"]].drop_duplicates()
    pairs["label"] = [
        group if place in group else f"{place} {group}".strip() for place, group in pairs.to_numpy()
    ]
    return cells.assign(group=cells.merge(pairs, "left", ["place", "group"])["label"].to_numpy())


def _with_one_sex(cells: pd.DataFrame, grids: Sequence[Grid], name: str) -> pd.DataFrame:
    """The sex in one file's name holds for files that have none, if no table has any."""
    sexes = set(cells["sex"])
    if len(sexes) != 2 or "" not in sexes or any(grid.sex_is_in_table for grid in grids):
        return cells
    _log.warning(message("{name}: all are taken to be {sex}.", name=name, sex=max(sexes)))
    return cells.assign(sex=max(sexes))


def _grouped_by_name(cells: pd.DataFrame, grids: Sequence[Grid], name: str) -> pd.DataFrame:
    """Files' names may hold countries, or anything else. They count if nothing else will do."""
    words = [grid.remarks[-1].other_words for grid in grids]
    distinct = list(dict.fromkeys(words))
    if len(distinct) < 2 or not all(words) or (cells["group"] != "").any():
        return cells
    if cells.duplicated(_CELL).any():
        _log.warning(
            message(
                "{name}: the groups are taken as {groups}, from the files' names.",
                name=name,
                groups=listed(distinct),
            )
        )
        return cells.assign(group=np.array(words, object)[cells["file"]])
    are_halves = cells.groupby("file")["measure"].agg(frozenset).nunique() > 1
    if are_halves and (cells["place"] == "").all():
        _log.warning(
            message(
                "{name}: the names differ ({names}), but are taken as one population.",
                name=name,
                names=listed(distinct),
            )
        )
    return cells


def with_matching_counts(cells: pd.DataFrame, name: str) -> pd.DataFrame:
    """One population's cells, with its deaths and exposures in the same bands of age."""
    counts = {measure: cells[cells["measure"] == measure] for measure in _COUNTS}
    if any(part.empty for part in counts.values()):
        return cells
    ends = pd.concat(counts.values()).groupby("year")["year_to"].nunique()
    if (ends > 1).any():
        raise InputError(
            message(
                "{name}: from {year}, deaths and exposures cover different periods",
                name=name,
                year=ends.idxmax(),
            )
        )
    for measure, other in (_COUNTS, _COUNTS[::-1]):
        summed = _summed(counts[measure], _bands(counts[other]))
        if len(summed) < len(counts[measure]):
            _log.warning(
                message(
                    "{name}: the {measure} figures are added up to the {other} table's ages.",
                    name=name,
                    measure=measure,
                    other=other,
                )
            )
            counts[measure] = summed
    return pd.concat([*counts.values(), cells[~cells["measure"].isin(_COUNTS)]])


def _bands(cells: pd.DataFrame) -> "pd.Series[float]":
    """The last age by the first. Where only first ages are given, steps of five show bands."""
    ends = cells.groupby("age")["age_to"].max()
    ages = ends.index.to_numpy()
    steps = np.diff(ages)
    if len(steps) > 2 and np.median(steps) >= 5 and not np.isfinite(ends).any():
        return ends.fillna(pd.Series(ages + np.append(np.minimum(steps, 5), 1) - 1, ages))
    return ends.fillna(pd.Series(ages, ages))


def _summed(cells: pd.DataFrame, wider: "pd.Series[float]") -> pd.DataFrame:
    """Each run of bands that fills a wider one becomes that one, in years that have it whole."""
    own = _bands(cells)
    for first, last in zip(wider.index, wider, strict=True):
        run = own[(own.index >= first) & (own.index <= last)]
        if len(run) < 2 or run.index[0] != first or (run.index[1:] != run.iloc[:-1] + 1).any():
            continue
        # A table's last age, given as a plain number, is open if it is 100 or more.
        if run.iloc[-1] != last and not (np.isinf(last) and run.index[-1] >= 100):
            continue
        inside = cells["age"].isin(run.index)
        totals = cells[inside].groupby("year")["value"].sum(min_count=len(run))
        band = cells[cells["age"] == first]
        band = band.assign(age_to=last, value=band["year"].map(totals))
        cells = pd.concat([cells[~inside], band.dropna(subset="value")])
    return cells
