"""The built-in cohort sizes and age patterns, and estimating them again from the UN's files.

python -m kpension.population.schedules POPULATION FERTILITY MIGRATION
"""

import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.files.errors import InputError
from kpension.files.grid.reading import Subject, read_grid
from kpension.files.grid.stating import Stated
from kpension.files.grid.vocabulary import Vocabulary
from kpension.files.messages import message
from kpension.files.opening import open_table
from kpension.files.table import Dialect
from kpension.law.national import FIRST_YEAR
from kpension.population.ages import AGES
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.own_population import own_population

FILE = Path(__file__).parent / "schedules.csv"
# The year of the built-in cohorts, and the age at which the UN's tables count all who are older.
COHORTS_YEAR = 2023
OPEN_AGE = 100

_PATTERN_YEARS = range(2024, 2041)
# The standard deviations of the smoothing, in years of age.
_USUAL_WIDTH = 1.0
_MIGRATION_WIDTH = 3.0
_CREDIT = f"""\
# Estimated by kpension.population.schedules from United Nations, DESA, Population Division,
# World Population Prospects 2024 (CC BY 3.0 IGO). All are smoothed over ages: people in \
{COHORTS_YEAR} and
# {FIRST_YEAR}, and the shares of births and of net migration in \
{_PATTERN_YEARS[0]}-{_PATTERN_YEARS[-1]}.
"""
_WORDS = Vocabulary({"value": ["persons", "net_migration", "births_per_woman_year", "asfr"]})


@dataclass(frozen=True)
class Schedules:
    """Sex by age, but births by the mother's age. Each set of shares adds up to one."""

    people: Floats
    people_in_1988: Floats
    birth_shares: Floats
    migrant_shares: Floats


@cache
def built_in_schedules() -> Schedules:
    """Those that `estimated` gave, as they are shipped."""
    rows = pd.read_csv(FILE, comment="#", encoding="utf-8", index_col="age")
    people = rows[[f"{sex}_people" for sex in SEXES]].to_numpy().T
    migrants = rows[[f"{sex}_migrants" for sex in SEXES]].to_numpy().T
    births = rows["births"].to_numpy()
    return Schedules(
        people=people,
        people_in_1988=rows[[f"{sex}_people_{FIRST_YEAR}" for sex in SEXES]].to_numpy().T,
        birth_shares=births / births.sum(),
        migrant_shares=migrants / migrants.sum(),
    )


def estimated(population: Path, fertility: Path, migration: Path) -> pd.DataFrame:
    """A row for each age: each sex's people, and the shares of births and of net migration.

    A table without 1988 leaves that year's shipped people as they are.
    """
    all_years = own_population(population, "population", every_year=True).people
    people = all_years[all_years["year"] == COHORTS_YEAR]
    people_in_1988 = all_years[all_years["year"] == FIRST_YEAR]
    migrants = _age_pattern(migration)

    columns = {}
    for sex in SEXES:
        columns[f"{sex}_people"] = _smoothed(people[people["sex"] == sex], _USUAL_WIDTH)
    columns["births"] = _smoothed(_age_pattern(fertility), _USUAL_WIDTH)
    for sex in SEXES:
        columns[f"{sex}_migrants"] = _smoothed(migrants[migrants["sex"] == sex], _MIGRATION_WIDTH)
    for sex_place, sex in enumerate(SEXES):
        of_sex = people_in_1988[people_in_1988["sex"] == sex]
        columns[f"{sex}_people_{FIRST_YEAR}"] = (
            _smoothed(of_sex, _USUAL_WIDTH)
            if len(of_sex)
            else built_in_schedules().people_in_1988[sex_place]
        )
    return pd.DataFrame(columns, pd.Index(AGES, name="age")).round(5)


def _age_pattern(path: Path) -> pd.DataFrame:
    subject = Subject(_WORDS, _how_to_state, signed=True)
    cells = read_grid(open_table(path, _WORDS.recognise, Dialect()), subject, Stated()).cells
    cells = cells[cells["year"].isin(_PATTERN_YEARS) & (cells["sex"] != "total")]
    # Ages with a net outflow get none, or scaling a small net total up would scale that up too.
    totals = cells.groupby(["sex", "age"], as_index=False)[["value"]].sum()
    gains = totals["value"].clip(lower=0)
    return totals.assign(value=gains / gains.sum())


def _how_to_state(fact: str, _: object) -> str:
    return message("add a column {column}", column=fact)


def _smoothed(cells: pd.DataFrame, width: float) -> Floats:
    """A Gaussian kernel that keeps the total, and is mirrored at birth."""
    from scipy.ndimage import gaussian_filter1d

    by_age = np.bincount(cells["age"], cells["value"], len(AGES))
    return np.asarray(gaussian_filter1d(by_age, width))


def main() -> None:
    """Writes the shipped file again, from the three tables named on the command line."""
    paths = [Path(argument) for argument in sys.argv[1:]]
    if len(paths) != 3:
        sys.exit("Give three tables: POPULATION FERTILITY MIGRATION")
    try:
        table = estimated(*paths)
    except InputError as error:
        sys.exit(str(error))
    text = _CREDIT + table.to_csv(float_format="%.5g", lineterminator="\n")
    FILE.write_bytes(text.encode())
    print(f"Wrote {FILE}")


if __name__ == "__main__":
    main()
