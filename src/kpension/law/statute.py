"""The National Pension Act's parameters, read from the dated data beside this file."""

from dataclasses import dataclass, fields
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
    """What a reform can change, and the `statutes` that hold every other rule."""

    statutes: tuple[str, ...]
    contribution_rate: Schedule
    target_replacement: Schedule
    earnings_weight: Schedule
    pension_age: Schedule
    qualifying_years: Schedule
    adjustment_floor: Schedule
    # The name of a built-in formula, or a user's function.
    formula: Any = STATUTORY
    # Whether the income limits, the benefit cap and the refund apply. Choi (2021) has none.
    statutory_limits: bool = False
    contribution_phase_in: Schedule | None = None
    phase_in_from: int = FIRST_YEAR
    adjustment_start: int | None = None

    def rule(self, name: str) -> Schedule:
        return rules(self.statutes)[name]

    def constant(self, name: str) -> float:
        """The latest value of a rule."""
        return self.rule(name).steps[-1][1]


@cache
def parameters(name: str) -> dict[str, Parameter]:
    path = DATA / f"{name}.toml"
    return {
        key: to_record(table, Parameter, f"{path}, [{key}]")
        for key, table in read_toml(path).items()
    }


@cache
def series(file: str, name: str) -> Schedule:
    return parameters(file)[name].schedule


@cache
def rules(statutes: tuple[str, ...]) -> dict[str, Schedule]:
    """Each file amends those before it."""
    merged: dict[str, Schedule] = {}
    for file in statutes:
        for name, parameter in parameters(file).items():
            merged[name] = merged.get(name, parameter.schedule).replaced_by(parameter.schedule)
    return merged


def statute(*files: str) -> Law:
    own: dict[str, Any] = {
        field.name: rules(files)[field.name] for field in fields(Law) if field.name in rules(files)
    }
    floor = Schedule.of({FIRST_YEAR: series("adjustment", "floor").steps[0][1]})
    return Law(files, adjustment_floor=floor, **own)


def actual_a_values() -> Schedule:
    """The A value computed in each year, in won a month."""
    return series("a_value", "a_value")
