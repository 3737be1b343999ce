"""The model's published, assumed and calibrated inputs. No reform changes any of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.files.settings import read_toml
from kpension.fund.calibrated import calibrated
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import national_law
from kpension.law.national.contributions import compulsory_ages
from kpension.law.schedule import Schedule
from kpension.scenario.own_mortality import SEXES

CONTRIBUTION_AGES = compulsory_ages(national_law(), FIRST_YEAR)
DATA = Path(__file__).parent / "data"
COMMON = read_toml(DATA / "common.toml")


@dataclass(frozen=True, eq=False)
class Inputs:
    """`name` is also that of the base whose own baseline the calibrated numbers were fitted to."""

    name: str
    # Workplace members' mean income over the A value.
    income_level: float = 1.15
    # The correlation between a person's chances of paying in different years.
    persistence: float = 0.4
    # Multipliers on the spending of 2018's old-age pensioners, and on each kind of new award.
    opening_pensions: float = 1.0
    old_age_level: float = 1.0
    disability_cases: float = 1.0
    survivor_cases: float = 1.0
    refunds: float = 0.25
    # What brings each band of the projected population to the official one, by year.
    bands: Mapping[str, Mapping[int, float]] = field(default_factory=dict)

    @property
    def published(self) -> dict[str, Any]:
        return _published(self.name)

    def path(self, name: str, years: ArrayLike) -> Floats:
        return Schedule.of(self.published["paths"][name]).joined(years)


@cache
def inputs_named(name: str) -> Inputs:
    return Inputs(name, **calibrated(name))


@cache
def _published(name: str) -> dict[str, Any]:
    return read_toml(DATA / f"{name}.toml")


def by_sex(points: Mapping[str, Mapping[Any, float]], places: ArrayLike) -> Floats:
    return np.array([Schedule.of(points[sex]).joined(places) for sex in SEXES])
