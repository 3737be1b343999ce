"""How a rule of law is written as data: its names, its unit, and its dated values."""

from functools import cache
from pathlib import Path
from typing import Literal

import msgspec

from kpension.files.settings import read_toml, to_record
from kpension.law.schedule import Schedule

# What a key holds. It decides how a value is checked, and how it is put into words.
Kind = Literal[
    "rate", "ratio", "age", "count", "months", "people", "won", "year", "choice", "switch"
]
# The calculations that can read a key. Whole lives also read all that "lifetimes" do, and the
# people model all that whole lives do. The last five project a fund.
Reader = Literal[
    "lifetimes",
    "whole_lives",
    "calculator",
    "people_model",
    "cohort_model",
    "aggregate_model",
    "structural_mode",
    "civil_model",
]


class DatedValue(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """It holds from its date until the next one. The first also holds before its date."""

    start: int = msgspec.field(name="from")
    value: float
    source: str


class Reformable(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """What makes a rule's name a scenario key.

    `needs` is another key, without which this one changes no lifetime value. Tables of assumptions
    always show a `headline` rule, and the others only when a scenario changes them.
    """

    kind: Kind
    range: tuple[float, float]
    read_by: tuple[Reader, ...]
    needs: str = ""
    headline: bool = False


class Rule(msgspec.Struct, frozen=True):
    """`by` says which date the values go by. Without `reform`, no scenario can change it."""

    name_en: str
    name_ko: str
    unit: str
    by: str
    values: tuple[DatedValue, ...]
    reform: Reformable | None = None

    @property
    def schedule(self) -> Schedule:
        """Its values before any amendment."""
        return schedule_of(self.values)


@cache
def read_rules(path: Path) -> dict[str, Rule]:
    """One subject's file, which has a table for each rule."""
    tables = read_toml(path)
    return {name: to_record(table, Rule, f"{path}, [{name}]") for name, table in tables.items()}


def read_amendment(path: Path) -> dict[str, Schedule]:
    """An amending act's file, which has a list of new values for each rule that it changes."""
    lists = msgspec.convert(read_toml(path), dict[str, tuple[DatedValue, ...]])
    return {name: schedule_of(values) for name, values in lists.items()}


def schedule_of(values: tuple[DatedValue, ...]) -> Schedule:
    """The values without their sources."""
    return Schedule.of({dated.start: dated.value for dated in values})
