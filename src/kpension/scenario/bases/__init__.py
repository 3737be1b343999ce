"""The built-in bases: a law, with a study's or a valuation's assumptions."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from kpension.files.settings import read_toml, to_record
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, series, statute
from kpension.scenario.economy import Economy
from kpension.scenario.languages import Bilingual
from kpension.scenario.longevity import Longevity
from kpension.scenario.scenario import Scenario, reformed

BASES = Path(__file__).parent


class BaseFile(msgspec.Struct):
    """Each path of `economy` starts after the actual years, unless it gives earlier ones."""

    label: Bilingual
    description: str
    statutes: list[str]
    first_projected_year: int
    base_year: int
    economy: dict[str, Any]
    law: dict[str, Any] = {}
    mortality: dict[str, Any] = {}


@cache
def load_base(name: str) -> Scenario:
    path = BASES / f"{name}.toml"
    if dated := read_toml(path).get("alias"):
        return replace(load_base(dated), name=name)
    file = to_record(_content(name), BaseFile, str(path))
    first = file.first_projected_year

    def path_of(key: str) -> Schedule:
        later = Schedule.of(file.economy[key])
        if key == "wage_growth":
            return later.shifted(0, first)
        return (
            series("economy", key)
            .before(first)
            .replaced_by(later.shifted(0, first) if later.first_year > FIRST_YEAR else later)
        )

    economy = Economy(
        wage_growth=path_of("wage_growth"),
        inflation=path_of("inflation"),
        discount_rate="wage_growth",
        deposit_rate=path_of("deposit_rate"),
        fund_return=path_of("fund_return") if "fund_return" in file.economy else None,
    )
    statutory = Scenario(
        name,
        file.description,
        name,
        first,
        file.base_year,
        statute(*file.statutes),
        economy,
        Longevity(),
    )
    changes = file.law | file.mortality | {"discount_rate": file.economy["discount_rate"]}
    base = reformed(statutory, name, file.description, changes, str(path))
    return replace(base, parent=None, label=file.label)


def _content(name: str) -> dict[str, Any]:
    """A file that `extends` another replaces its keys, and adds to its tables."""
    own = read_toml(BASES / f"{name}.toml")
    content = _content(own.pop("extends")) if "extends" in own else {}
    return content | {
        key: content.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in own.items()
    }
