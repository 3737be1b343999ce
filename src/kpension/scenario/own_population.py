"""A user's own population by sex, year and age, checked as it is read."""

import hashlib
import logging
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from kpension.files.errors import InputError, listed
from kpension.files.grid.groups import groups_called
from kpension.files.grid.reading import Grid, Subject, named, read_grid, without_mapping_files
from kpension.files.grid.stating import Advice, Stated, stated_for_each
from kpension.files.grid.vocabulary import UNUSED, Vocabulary
from kpension.files.messages import AND, joined, message
from kpension.files.settings import path_beside, reject_unknown_keys
from kpension.mortality.reading.hmd import open_statistics
from kpension.scenario.own_mortality import SEX_IN_WORDS, SEXES, without_folder

VARIANTS = ("medium", "low", "high")

_OPTIONS = ("group", "sex", "year", "sheet")
_PEOPLE = (
    "population pop persons people population_persons mid_year_population "
    "인구 인구수 추계인구 총인구 총인구수 연앙인구 주민등록인구 주민등록연앙인구 人口"
)
_OTHERS = "성비 인구성장률 age_grp_span mid_period open_interval"
_WORDS = Vocabulary({"people": _PEOPLE.split(), UNUSED: _OTHERS.split()})
_KOREA = re.compile(r"(?i)\b(korea|kor|kr|410|whole country)\b|대한민국|한국|남한|전국")
_NORTH_KOREA = re.compile(r"(?i)\b(north|dem|democratic|dpr)\b")
_FEWEST = 5e6
_MOST = 2e8
_FULL_AGES_FROM = 2000


@dataclass(frozen=True)
class OwnPopulation:
    """`people` has `sex, year, age, value`, where an age is the first of its group.

    `foreign_place` is the place that the table names, unless that is Korea.
    """

    name: str
    sha256: str
    people: pd.DataFrame = field(compare=False, repr=False)
    foreign_place: str = field(default="", compare=False)

    def __str__(self) -> str:
        return str(self.name)


def own_population(source: object, place: str, *, every_year: bool = False) -> OwnPopulation:
    """From tables of people, or of thousands, by sex, age and year.

    The source is a table, or a mapping of `file` to one or more, with any of `group`, `sex`,
    `year` and `sheet` to state what they do not. Before 2000 official tables end at 80 and over,
    so those years are passed over if there are later ones, unless `every_year` is wanted.
    """
    options = dict(source) if isinstance(source, Mapping) else {"file": source}
    reject_unknown_keys(map(str, options), ("file", *_OPTIONS), place)
    files = _as_list(options.pop("file", None))
    if not files or not all(isinstance(file, str | os.PathLike | pd.DataFrame) for file in files):
        raise InputError(
            message(
                "{place}: expected {variants}, a file or a DataFrame",
                place=place,
                variants=", ".join(VARIANTS),
            )
        )
    try:
        stated = stated_for_each(len(files), _WORDS, **options)
        grids = [_grid(*pair) for pair in zip(files, stated, strict=True)]
        name = joined(AND, (grid.table.name for grid in grids))
        cells = pd.concat([grid.cells for grid in grids], ignore_index=True)
        foreign_place = _foreign_place(cells, name)
        people = _checked(cells, name, foreign_place, every_year)
    except InputError as error:
        raise InputError(message("{place}: {error}", place=place, error=error)) from None
    short_name = joined(AND, (without_folder(grid.table.name) for grid in grids))
    digest = hashlib.sha256(people.to_csv().encode()).hexdigest()
    return OwnPopulation(short_name, digest, people, foreign_place)


def beside(scenario_file: Path, options: dict[str, Any]) -> dict[str, Any]:
    """With the paths taken from the scenario file's folder."""
    files = _as_list(options.get("file"))
    place = f"{scenario_file}, population"
    paths = [
        path_beside(scenario_file, file, place) if isinstance(file, str) else file for file in files
    ]
    return options | {"file": paths}


def _as_list(files: Any) -> list[Any]:
    return list(files) if isinstance(files, list | tuple) else [files]


def _grid(source: Any, stated: Stated) -> Grid:
    file = "..." if isinstance(source, pd.DataFrame) else Path(source).name

    def advice(option: str, example: object) -> str:
        value = f'"{example}"' if isinstance(example, str) else example
        return message(
            'write population = {{ file = "{file}", {option} = {value} }}',
            file=file,
            option=option,
            value=value,
        )

    subject = Subject(_WORDS, advice, "people", choose=partial(_chosen_group, advice))
    with without_mapping_files(advice):
        grid = read_grid(open_statistics(source, _WORDS.recognise, stated.sheet), subject, stated)
    if (grid.cells["sex"] == "").all():
        raise InputError(
            message(
                "{name}: nothing gives the sex, and it needs men and women; for a file of "
                'each, write population = {{ file = ["a.csv", "b.csv"], sex = ["male", '
                '"female"] }}',
                name=grid.table.name,
            )
        )
    places = list(grid.cells["place"].unique())
    is_ungrouped = (grid.cells["group"] == "").all()
    if stated.group and is_ungrouped and any(places) and not groups_called(stated.group, places):
        raise InputError(
            message(
                "{name}: it is for {places}, not {group}",
                name=grid.table.name,
                places=listed(places),
                group=stated.group,
            )
        )
    return grid


def _chosen_group(advice: Advice, name: str, groups: list[str], stated: Stated) -> list[str]:
    """The one that the user names, or the only one, or the only one that is Korea."""
    if stated.group and groups != [""]:
        if not (chosen := groups_called(stated.group, groups)):
            raise InputError(
                message(
                    "{name}: it has no group '{group}', only {groups}",
                    name=name,
                    group=stated.group,
                    groups=listed(groups),
                )
            )
    else:
        chosen = [group for group in groups if _is_korea(group)] or groups
    if len(chosen) > 1:
        how = advice("group", listed(chosen[:1]))
        raise InputError(
            message(
                "{name}: it has {chosen}; keep one, or {how}",
                name=name,
                chosen=listed(chosen),
                how=how,
            )
        )
    if len(groups) > 1 and not stated.group:
        notice = message(
            "{name}: of its {count} groups, only {chosen} is read.",
            name=name,
            count=len(groups),
            chosen=listed(chosen),
        )
        logging.getLogger("kpension").warning(notice)
    return chosen


def _is_korea(place: str) -> bool:
    return bool(_KOREA.search(place)) and not _NORTH_KOREA.search(place)


def _foreign_place(cells: pd.DataFrame, name: str) -> str:
    places = [place for place in cells["place"].unique() if place]
    foreign = [place for place in places if not _is_korea(place)]
    if foreign and len(places) > 1:
        raise InputError(
            message(
                "{name}: they are for different places: {places}", name=name, places=listed(places)
            )
        )
    return listed(foreign)


def _checked(cells: pd.DataFrame, name: str, foreign_place: str, every_year: bool) -> pd.DataFrame:
    cells = cells[cells["sex"].isin(SEXES)]
    if (twice := cells.duplicated(["year", "sex", "age"])).any():
        raise InputError(
            message("{name}: {cell} is given twice", name=name, cell=named(cells[twice].iloc[0]))
        )
    early = cells["year"] < _FULL_AGES_FROM
    cells = cells if every_year or early.all() else cells[~early]
    table = cells.pivot(index=["year", "sex"], columns="age", values="value")
    table = table.reindex(
        pd.MultiIndex.from_product([cells["year"].unique(), SEXES], names=["year", "sex"])
    )
    ages = table.columns.to_numpy(int)
    if table.empty or ages[0] > 0 or ages[-1] < 70 or np.diff(ages).max() > 10:
        raise InputError(
            message("{name}: it needs men and women, at every age from 0 to 70 and over", name=name)
        )
    people = table.melt(ignore_index=False).reset_index().astype({"age": int})
    if people["value"].isna().any():
        year, sex, age, _ = people[people["value"].isna()].iloc[0]
        raise InputError(
            message(
                "{name}: there is no figure for {sex}, age {age}, in {year}",
                name=name,
                sex=SEX_IN_WORDS[sex],
                age=age,
                year=year,
            )
        )
    _check_ages_join(cells, name)

    totals = table.sum(axis=1).groupby("year").sum()
    unit = 1000 if totals.max() < _FEWEST else 1
    if not (totals * unit).between(_FEWEST, _MOST).all():
        whose = message(" of {foreign_place}", foreign_place=foreign_place) if foreign_place else ""
        raise InputError(
            message(
                "{name}: a year{whose} has {least:,.0f} to {most:,.0f} in all, which is not "
                "Korea in people or thousands",
                name=name,
                whose=whose,
                least=totals.min(),
                most=totals.max(),
            )
        )
    people["value"] *= unit
    return people.sort_values(["year", "sex", "age"], ignore_index=True)


def _check_ages_join(cells: pd.DataFrame, name: str) -> None:
    """A band must end where the next begins. If no end is given, bands must not get narrower."""
    ends = cells.groupby("age")["age_to"].max()
    ages = ends.index.to_numpy()
    steps = np.diff(ages)
    widths = (ends.to_numpy() + 1 - ages)[:-1]
    narrowest_later = np.minimum.accumulate(steps[::-1])[::-1]
    gaps = np.where(np.isnan(widths), steps > narrowest_later, widths != steps)
    if gaps.any():
        raise InputError(
            message(
                "{name}: there is a gap in the ages after {age}", name=name, age=ages[gaps.argmax()]
            )
        )
