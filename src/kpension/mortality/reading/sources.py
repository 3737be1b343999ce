"""From files to each population's observed rates."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.files.facets import Vocabulary
from kpension.files.grid import CELL, read_grid
from kpension.files.opening import Source, open_table
from kpension.files.settings import read_toml
from kpension.files.table import Dialect, Table
from kpension.mortality.life_tables import Floats, probability_of, rate_of
from kpension.mortality.observed import MortalityData, Observed
from kpension.mortality.reading.hmd import hmd_table

WORDS = Vocabulary(read_toml(Path(__file__).parent / "measures.toml"))
_HIGHEST = {"qx": 1.0, "mx": 50.0}


def read_mortality(source: Source, *more: Source) -> MortalityData:
    """Read life tables, death rates, or deaths and exposures, by sex, year and age.

    A source is a tidy table, a KOSIS export or an HMD text file. Several are put together, such as
    HMD's deaths and its exposures.
    """
    tables = [mortality_table(one) for one in (source, *more)]
    name = " and ".join(table.name for table in tables)
    cells = pd.concat([_checked(read_grid(table, WORDS), table) for table in tables])
    for _, cell in cells[cells.duplicated([c for c in CELL if c != "age_to"])].head(1).iterrows():
        raise InputError(
            f"{name}: {cell['measure']} at age {cell['age']} in {cell['year']} is given twice"
        )
    populations = {
        (str(group), str(sex)): _observed(its, str(group), str(sex), name)
        for (group, sex), its in cells.groupby(["group", "sex"], sort=False)
    }
    return MortalityData(name, tuple(path for table in tables for path in table.files), populations)


def mortality_table(source: Source) -> Table:
    if isinstance(source, str | os.PathLike) and (table := hmd_table(Path(source))):
        return replace(table, files=(Path(source),))
    return open_table(source, WORDS.recognise, Dialect())


def _checked(cells: pd.DataFrame, table: Table) -> pd.DataFrame:
    for _, cell in cells[cells["value"] > cells["measure"].map(_HIGHEST)].head(1).iterrows():
        raise InputError(
            f"{table.name}, {table.place(cell['row'])}: {cell['measure']} {cell['value']:g} is too "
            "high; give it for one person, and not per 100 or 1,000"
        )
    return cells


def _observed(cells: pd.DataFrame, group: str, sex: str, name: str) -> Observed:
    years, ages = np.unique(cells["year"]), np.unique(cells["age"])
    given = {
        str(measure): its.pivot(index="year", columns="age", values="value")
        .reindex(index=years, columns=ages)
        .to_numpy()
        for measure, its in cells.groupby("measure")
    }
    if "lx" in given and "dx" not in given:
        given["dx"] = -np.diff(given["lx"], append=np.nan)
    with np.errstate(divide="ignore", invalid="ignore"):
        dying = given["dx"] / given["lx"] if "lx" in given else np.nan
        probability = np.where(np.isnan(dying), given.get("qx", np.nan), dying)
        widths = _widths(cells, np.broadcast_to(probability, (len(years), len(ages))), name)
        rates = _rates(given, probability, widths, name)
    rates = np.where(np.isfinite(rates), rates, np.nan)
    exposure = given.get("exposure")
    if exposure is not None or np.isnan(probability).all():
        probability = np.full(rates.shape, np.nan)
    probability = np.where(np.isnan(probability), probability_of(rates, widths), probability)
    observed = Observed(
        group,
        sex,
        years,
        ages,
        widths,
        rates,
        source=name,
        probability=probability,
        exposure=exposure,
    )
    # Probabilities alone say nothing of the rate in an open group.
    return observed.within(ages=(ages[0], ages[-2])) if np.isnan(rates[:, -1]).all() else observed


def _rates(given: dict[str, Floats], probability: Floats, widths: Floats, name: str) -> Floats:
    if {"deaths", "exposure"} <= set(given):
        return given["deaths"] / given["exposure"]
    if "mx" in given:
        return given["mx"]
    if "Lx" in given and ("dx" in given or "deaths" in given):
        dying = given.get("dx", given.get("deaths", np.nan))
        if "lx" in given and np.isinf(widths[-1]):
            dying = np.column_stack([dying[:, :-1], given["lx"][:, -1]])  # type: ignore[index]
        return np.asarray(dying / given["Lx"])
    if np.isnan(probability).all():
        raise InputError(
            f"{name}: {' and '.join(given)} cannot give death rates; "
            "add deaths and exposure, mx or qx, in this file or a second one"
        )
    return rate_of(probability, widths)


def _widths(cells: pd.DataFrame, probability: Floats, name: str) -> Floats:
    ends = cells.groupby("age")["age_to"].max()
    ages, stated = ends.index.to_numpy(), ends.to_numpy() + 1 - ends.index.to_numpy()
    if len(ages) < 2:
        raise InputError(f"{name}: there is only one age")
    steps = np.diff(ages)
    # Groups never get narrower with age, and only ages 1 to 4 make one of four years.
    odd = (steps > np.minimum.accumulate(steps[::-1])[::-1]) | ~(
        np.isin(steps, (1, 5, 10)) | (ages[:-1] + steps == 5)
    )
    for at in np.flatnonzero(np.where(np.isnan(stated[:-1]), odd, stated[:-1] != steps))[:1]:
        raise InputError(
            f"{name}: there is a gap in the ages between {ages[at]} and {ages[at + 1]}"
        )
    all_die = (probability[:, -1] >= 1 - 1e-9).any()
    last = np.inf if all_die else steps[-1] if np.isnan(stated[-1]) else stated[-1]
    return np.append(steps, last).astype(float)
