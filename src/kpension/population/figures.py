"""The shapes in which data files give figures by year, sex and age."""

from pathlib import Path
from typing import TypeVar

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Booleans, Floats
from kpension.files.causes import library_cause
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.settings import read_toml
from kpension.law.schedule import Schedule
from kpension.mortality.life_tables import LAST_AGE
from kpension.population.ages import AGES
from kpension.scenario.own_mortality import SEXES

# Figures at some years, ages or years of service.
Points = dict[int, float]


class StudyData(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A table of a data file, whose keys are this class's fields."""


Data = TypeVar("Data", bound=StudyData)


def read_study_data(path: Path, kind: type[Data]) -> Data:
    """A whole file. A missing or unknown key is an error."""
    try:
        return msgspec.convert(read_toml(path), kind, str_keys=True)
    except msgspec.ValidationError as error:
        raise InputError(
            message("{path}: {cause}", path=path, cause=library_cause(error))
        ) from None


def joined(points: Points, places: ArrayLike) -> Floats:
    """Along straight lines between the points, and held beyond them."""
    return Schedule.of(points).joined(places)


class AgeRange(StudyData, frozen=True):
    """Both ends are included."""

    first: int = 0
    last: int = LAST_AGE

    @property
    def mask(self) -> Booleans:
        """By age: whether it is in the range."""
        return (self.first <= AGES) & (self.last >= AGES)


class BySex(StudyData, frozen=True):
    """One number for each sex."""

    male: float
    female: float

    @property
    def values(self) -> Floats:
        """In the order of the axis of sex."""
        return np.array([getattr(self, sex) for sex in SEXES])


class PointsBySex(StudyData, frozen=True):
    """Each method fills in the points in its own way, and gives sex by place."""

    male: Points
    female: Points

    def stepped(self, places: ArrayLike) -> Floats:
        """Each figure holds up to the next point."""
        return np.array([schedule.at(places) for schedule in self.schedules])

    def joined(self, places: ArrayLike) -> Floats:
        """Along straight lines, and held beyond the ends."""
        return np.array([schedule.joined(places) for schedule in self.schedules])

    def grown(self, places: ArrayLike) -> Floats:
        """Along straight lines in logs, which go on beyond the ends."""
        return np.array([schedule.grown(places) for schedule in self.schedules])

    @property
    def schedules(self) -> list[Schedule]:
        """In the order of the axis of sex."""
        return [Schedule.of(getattr(self, sex)) for sex in SEXES]
