"""The built-in cohort sizes and age patterns, and estimating them again from the UN's files.

python -m kpension.fund.population.schedules POPULATION FERTILITY MIGRATION
"""

import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.grid.reading import Subject, read_grid
from kpension.files.grid.stating import Stated
from kpension.files.grid.vocabulary import Vocabulary
from kpension.files.opening import open_table
from kpension.files.table import Dialect
from kpension.mortality.life_tables import LAST_AGE
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.own_population import own_population

FILE = Path(__file__).parent / "schedules.csv"
YEAR, AGES = 2023, np.arange(LAST_AGE + 1)
_PATTERN_YEARS = range(2024, 2041)
_CREDIT = f"""\
# Estimated by kpension.fund.population.schedules from United Nations, DESA, Population Division,
# World Population Prospects 2024 (CC BY 3.0 IGO). All are smoothed over ages: people in {YEAR}, and
# the shares of births and of net migration in {_PATTERN_YEARS[0]}-{_PATTERN_YEARS[-1]}.
"""
_WORDS = Vocabulary({"value": ["persons", "net_migration", "births_per_woman_year", "asfr"]})


class Schedules(NamedTuple):
    """By sex and age; births are by the mother's age."""

    people: Floats
    births: Floats
    migrants: Floats


@cache
def stored() -> Schedules:
    rows = pd.read_csv(FILE, comment="#", encoding="utf-8", index_col="age")
    people, migrants = (
        rows[[f"{sex}_{kind}" for sex in SEXES]].to_numpy().T for kind in ("people", "migrants")
    )
    return Schedules(
        people, rows["births"].to_numpy() / rows["births"].sum(), migrants / migrants.sum()
    )


def estimated(population: Path, fertility: Path, migration: Path) -> pd.DataFrame:
    people = own_population(population, "population").people
    people = people[people["year"] == YEAR]
    births, migrants = (_pattern(path) for path in (fertility, migration))
    columns = {f"{sex}_people": _smoothed(people[people["sex"] == sex], 1.0) for sex in SEXES}
    columns["births"] = _smoothed(births, 1.0)
    columns |= {
        f"{sex}_migrants": _smoothed(migrants[migrants["sex"] == sex], 3.0) for sex in SEXES
    }
    return pd.DataFrame(columns, pd.Index(AGES, name="age")).round(5)


def _pattern(path: Path) -> pd.DataFrame:
    subject = Subject(_WORDS, lambda fact, _: f"add a column {fact}", signed=True)
    cells = read_grid(open_table(path, _WORDS.recognise, Dialect()), subject, Stated()).cells
    cells = cells[cells["year"].isin(_PATTERN_YEARS) & (cells["sex"] != "total")]
    # Ages with a net outflow get none, or scaling a small net total up would scale that up too.
    totals = cells.groupby(["sex", "age"], as_index=False)[["value"]].sum()
    gains = totals["value"].clip(lower=0)
    return totals.assign(value=gains / gains.sum())


def _smoothed(cells: pd.DataFrame, width: float) -> Floats:
    """A Gaussian kernel that keeps the total, and is mirrored at birth."""
    from scipy.ndimage import gaussian_filter1d

    return np.asarray(
        gaussian_filter1d(np.bincount(cells["age"], cells["value"], len(AGES)), width)
    )


if __name__ == "__main__":
    table = estimated(*map(Path, sys.argv[1:4])).to_csv(float_format="%.5g", lineterminator="\n")
    FILE.write_bytes((_CREDIT + table).encode())
    print(f"Wrote {FILE}")
