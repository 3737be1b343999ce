"""What only a projection of a scheme's finances needs to know."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.files.facets import Vocabulary
from kpension.files.grid import UNUSED, read_grid
from kpension.files.opening import open_table
from kpension.files.table import Dialect
from kpension.law.schedule import Schedule
from kpension.scenario.own_tables import SEXES

Model = Literal["national", "aggregate", "civil_service"]
VARIANTS = ("medium", "low", "high")
MODES = ("replication", "structural")

_PEOPLE = "population pop persons population_persons 인구 인구수 추계인구 총인구"
_OTHERS = "unit 단위 성비 인구성장률 age_grp_start age_grp_span mid_period"
_WORDS = Vocabulary({"people": _PEOPLE.split(), UNUSED: _OTHERS.split()})
_FEWEST, _MOST = 5e6, 2e8
_FULL_AGES_FROM = 2000


@dataclass(frozen=True)
class OwnPopulation:
    """`people` has `sex, year, age, value`, where an age is the first of its group."""

    name: str
    sha256: str
    people: pd.DataFrame = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Funding:
    """`inputs` names the model's own data, which several bases can share."""

    model: Model | None = None
    inputs: str = ""
    opening_fund: float = 0.0
    last_year: int = 2100
    population: str | OwnPopulation = VARIANTS[0]
    fertility: Schedule | None = None
    net_migration: Schedule | None = None
    collection_rate: Schedule | None = None
    benefit_scale: Schedule | None = None
    mode: str | None = None


def own_population(source: object, place: str) -> OwnPopulation:
    """From a KOSIS or UN table of people, or of thousands, by sex, age and year."""
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        raise InputError(f"{place}: expected {', '.join(VARIANTS)}, a file or a DataFrame")
    try:
        table = open_table(source, _WORDS.recognise, Dialect())
        people = _checked(read_grid(table, _WORDS, "people"), table.name)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return OwnPopulation(
        Path(table.name).name, hashlib.sha256(people.to_csv().encode()).hexdigest(), people
    )


def _checked(cells: pd.DataFrame, name: str) -> pd.DataFrame:
    if len(groups := cells["group"].unique()) > 1:
        raise InputError(f"{name}: it has both '{groups[0]}' and '{groups[1]}'; keep one")
    cells = cells[cells["sex"].isin(SEXES)]
    # Before 2000, official tables end at 80 and over.
    early = cells["year"] < _FULL_AGES_FROM
    cells = cells if early.all() else cells[~early]
    table = cells.pivot(index=["year", "sex"], columns="age", values="value")
    table = table.reindex(
        pd.MultiIndex.from_product([cells["year"].unique(), SEXES], names=["year", "sex"])
    )
    ages = table.columns.to_numpy(int)
    if table.empty or ages[0] > 0 or ages[-1] < 70 or np.diff(ages).max() > 10:
        raise InputError(f"{name}: it needs men and women, at every age from 0 to 70 and over")
    people = table.melt(ignore_index=False).reset_index().astype({"age": int})
    for year, sex, age, _ in people[people["value"].isna()].head(1).to_numpy():
        raise InputError(f"{name}: there is no figure for {sex}, age {age}, in {year}")
    ends = cells.groupby("age")["age_to"].max()
    steps = ends.index.to_series().diff().shift(-1)
    odd = (ends + 1 - ends.index != steps).where(
        ends.notna(), steps > steps[::-1].cummin()[::-1]
    ) & steps.notna()
    for age in ends.index[odd.astype(bool)][:1]:
        raise InputError(f"{name}: there is a gap in the ages after {age}")
    totals = table.sum(axis=1).groupby("year").sum()
    unit = 1000 if totals.max() < _FEWEST else 1
    if not (totals * unit).between(_FEWEST, _MOST).all():
        raise InputError(
            f"{name}: a year has {totals.min():,.0f} to {totals.max():,.0f} in all, "
            "which is not Korea in people or thousands"
        )
    people["value"] *= unit
    return people.sort_values(["year", "sex", "age"], ignore_index=True)
