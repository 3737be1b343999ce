"""The National Pension Act's parameters, read from the dated data beside this file."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from kpension.files.settings import read_toml, to_record
from kpension.law.schedule import Schedule

DATA = Path(__file__).parent / "data"

# Arts. 6 and 8: membership is compulsory from 18 to 59. Arrays by age have these columns.
CONTRIBUTION_AGES = np.arange(18, 60)
# The scheme began on 1988-01-01 (Act 3902).
FIRST_YEAR = 1988
STATUTORY = "statutory"


class DatedValue(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    start: int = msgspec.field(name="from")
    value: float
    source: str


class Parameter(msgspec.Struct, frozen=True):
    name_en: str
    name_ko: str
    unit: str
    by: str
    values: tuple[DatedValue, ...]

    @property
    def schedule(self) -> Schedule:
        return Schedule.of({entry.start: entry.value for entry in self.values})


@dataclass(frozen=True)
class Law:
    contribution_rate: Schedule
    target_replacement: Schedule
    earnings_weight: Schedule
    pension_age: Schedule
    qualifying_years: Schedule
    # The name of a built-in formula, or a user's function.
    formula: Any = STATUTORY


@cache
def parameters(name: str) -> dict[str, Parameter]:
    path = DATA / f"{name}.toml"
    return {
        key: to_record(table, Parameter, f"{path}, [{key}]")
        for key, table in read_toml(path).items()
    }


def statute(name: str) -> Law:
    return Law(**{key: parameter.schedule for key, parameter in parameters(name).items()})


def actual_a_values() -> Schedule:
    """The A value computed in each year, in won a month."""
    return parameters("a_value")["a_value"].schedule
