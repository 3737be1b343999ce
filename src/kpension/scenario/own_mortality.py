"""A user's own mortality: Gompertz curves, or death rates by year."""

import hashlib
import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.files.messages import Message, edited, message
from kpension.mortality.gompertz import START_AGE, Gompertz
from kpension.mortality.gompertz_fit import GompertzFit
from kpension.mortality.rates import DeathRates, warn_if_men_outlive_women
from kpension.mortality.reading.curves import read_curves
from kpension.mortality.reading.sources import read_mortality

SEXES = ("male", "female")
SEX_IN_WORDS = {"male": Message("male", "남자"), "female": Message("female", "여자")}


@dataclass(frozen=True)
class OwnTable:
    """It has `curves` or `rates`, by sex. The hash is of their numbers."""

    name: str
    sha256: str
    curves: Mapping[str, Sequence[Gompertz]] | None = field(default=None, compare=False, repr=False)
    rates: Mapping[str, DeathRates] | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        if not self.rates:
            return str(self.name)
        return "{} ({}-{})".format(self.name, *self.rates["male"].years[[0, -1]])


def own_table(source: object, place: str) -> OwnTable:
    """From a file that `kpension mortality` wrote, a GompertzFit, or a forecast for each sex."""
    try:
        if isinstance(source, GompertzFit):
            return _of_curves(source.curves, without_folder(source.name))
        if isinstance(source, str | os.PathLike):
            path = Path(source)
            if (curves := read_curves(path)) is not None:
                return _of_curves(curves, path.name)
            return _of_rates(list(read_mortality(path).populations.values()), path.name)
        if (
            isinstance(source, list | tuple)
            and source
            and all(isinstance(rates, DeathRates) for rates in source)
        ):
            return _of_rates(source, without_folder(source[0].source))
        raise InputError(
            message("expected 'study', 'forecast', a file, a GompertzFit or two forecasts")
        )
    except InputError as error:
        raise InputError(message("{place}: {error}", place=place, error=error)) from None


def without_folder(name: str) -> str:
    """A file's own name. Any other name, such as "the DataFrame", keeps its Korean."""
    return edited(name, lambda text: Path(text).name)


def _of_curves(rows: pd.DataFrame, name: str) -> OwnTable:
    curves = {}
    for sex in SEXES:
        groups = rows[rows["sex"] == sex].sort_values("group")
        if len(groups) != 1 and list(groups["group"].str.strip("qQ분위")) != list("12345"):
            raise InputError(
                message(
                    "{name}: {sex} needs one curve, or one for each quintile from 1 to 5",
                    name=name,
                    sex=SEX_IN_WORDS[sex],
                )
            )
        curves[sex] = [
            Gompertz(*pair) for pair in zip(groups["level"], groups["slope"], strict=True)
        ]
    return OwnTable(name, hashlib.sha256(repr(curves).encode()).hexdigest(), curves=curves)


def _of_rates(tables: Sequence[DeathRates], name: str) -> OwnTable:
    rates = {}
    digest = hashlib.sha256()
    for sex in SEXES:
        of_this_sex = [table for table in tables if table.sex == sex]
        if len(of_this_sex) != 1:
            raise InputError(
                message("{name}: it needs one table for men and one for women", name=name)
            )
        [given] = of_this_sex
        if (step := given.step) > 1:
            notice = message(
                "{name}: the {sex} rates are {step} years apart, and are filled in between.",
                name=name,
                sex=SEX_IN_WORDS[sex],
                step=step,
            )
            logging.getLogger("kpension").warning(notice)
        table = replace(given, paths=None).closed().single().yearly()
        rates[sex] = table
        if table.ages[0] > START_AGE or (np.diff(table.years) > 1).any():
            raise InputError(
                message(
                    "{name}: it needs the ages from {start_age}, and years without a gap",
                    name=name,
                    start_age=START_AGE,
                )
            )
        digest.update(table.years.tobytes() + table.ages.tobytes() + table.rates.tobytes())
    warn_if_men_outlive_women(*rates.values())
    return OwnTable(name, digest.hexdigest(), rates=rates)
