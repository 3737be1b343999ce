"""The keys that a reform may set: every rule of law that its data marks so, and `keys.toml`."""

import math
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from kpension.files.arguments import Within
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.settings import read_toml
from kpension.law.civil.act import STATUTE as CIVIL_STATUTE
from kpension.law.national.act import STATUTE
from kpension.law.rules import Kind, Reader
from kpension.law.statute import Statute

EARLIEST_YEAR = 1900
LATEST_YEAR = 2200
CalendarYear = Annotated[int, Within(EARLIEST_YEAR, LATEST_YEAR, noun=message("a year"))]

# Each value of these is indexed from its own year on, and none holds before the first.
INDEXED_AMOUNTS = ("basic_pension_amount", "basic_pension_poorest_amount")
# The words of a dated choice. Its schedule holds their places.
DATED_CHOICES = {"basic_pension_indexation": ("prices", "wages")}

# The table of a scenario file that a key stands in.
Table = Literal["law", "economy", "mortality", "members", "fund", "civil_service"]


class Key(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The fields are those of a rule's data. A key that has no dates has no `by`."""

    table: Table
    name_en: str
    name_ko: str
    kind: Kind
    read_by: tuple[Reader, ...]
    range: tuple[float, float] = (0, 0)
    by: str = ""
    needs: str = ""
    headline: bool = True

    @property
    def lowest(self) -> float:
        return self.range[0]

    @property
    def highest(self) -> float:
        return self.range[1]

    @property
    def by_birth_year(self) -> bool:
        """Otherwise its dates are calendar years."""
        return self.by == "birth year"

    @property
    def is_whole(self) -> bool:
        """Whether it takes only whole numbers."""
        return self.kind in ("age", "count", "months", "year")

    def label(self, lang: str) -> str:
        """Its name for a reader, in "en" or "ko"."""
        return self.name_ko if lang == "ko" else self.name_en

    def check(self, value: float, place: str) -> None:
        """Refuses a number that the key cannot take."""
        if not self.lowest <= value <= self.highest:
            cause = message(
                "{value:g} is outside the range {lowest:g} to {highest:g}",
                value=value,
                lowest=self.lowest,
                highest=self.highest,
            )
            if self.kind == "rate" and self.lowest <= value / 100 <= self.highest:
                cause += message(
                    "; rates are fractions, so write {value:g}% as {fraction:g}",
                    value=value,
                    fraction=value / 100,
                )
            raise InputError(message("{place}: {cause}", place=place, cause=cause))
        if self.is_whole and math.isfinite(value) and value != round(value):
            raise InputError(
                message("{place}: {value:g} is not a whole number", place=place, value=value)
            )


def _keys_of_rules(statute: Statute, table: Table) -> dict[str, Key]:
    """A rule's name is its key."""
    return {
        name: Key(table, rule.name_en, rule.name_ko, by=rule.by, **msgspec.structs.asdict(reform))
        for name, rule in statute.rules.items()
        if (reform := rule.reform)
    }


def _other_keys() -> dict[str, Key]:
    tables = read_toml(Path(__file__).with_suffix(".toml"))
    return {
        name: msgspec.convert(fields | {"table": table}, Key)
        for table, keys in tables.items()
        for name, fields in keys.items()
    }


def _in_order_of_description(keys: dict[str, Key]) -> dict[str, Key]:
    """By table, and within one the headline keys first."""
    tables = list(dict.fromkeys(key.table for key in keys.values()))
    names = sorted(keys, key=lambda name: (tables.index(keys[name].table), not keys[name].headline))
    return {name: keys[name] for name in names}


KEYS = _in_order_of_description(
    _keys_of_rules(STATUTE, "law") | _other_keys() | _keys_of_rules(CIVIL_STATUTE, "civil_service")
)
TABLES = tuple(dict.fromkeys(key.table for key in KEYS.values()))
