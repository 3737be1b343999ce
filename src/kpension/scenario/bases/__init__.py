"""The built-in bases: a law, with a study's or a valuation's assumptions."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from kpension.files.settings import read_toml, to_record
from kpension.law.schedule import Schedule
from kpension.law.statute import FIRST_YEAR, series, statute
from kpension.scenario.civil_service import CivilService
from kpension.scenario.economy import Economy
from kpension.scenario.funding import Funding
from kpension.scenario.languages import Bilingual
from kpension.scenario.longevity import Longevity
from kpension.scenario.scenario import Scenario, reformed

BASES = Path(__file__).parent


class BaseFile(msgspec.Struct):
    """Each path of `economy` starts after the actual years, unless it gives earlier ones.

    Those of `fund` and `civil_service` are points to be joined by straight lines.
    """

    label: Bilingual
    description: str
    statutes: list[str]
    first_projected_year: int
    base_year: int
    economy: dict[str, Any]
    law: dict[str, Any] = {}
    mortality: dict[str, Any] = {}
    fund: dict[str, Any] = {}
    civil_service: dict[str, Any] = {}


@cache
def load_base(name: str) -> Scenario:
    path = BASES / f"{name}.toml"
    if dated := read_toml(path).get("alias"):
        return replace(load_base(dated), name=name)
    file = to_record(_content(name), BaseFile, str(path))
    first = file.first_projected_year

    deficit_cut = None
    if "bond_yield" in file.economy:
        bonds, (growing, shrinking) = (
            Schedule.through(file.economy["bond_yield"]),
            file.economy["return_multiples"],
        )
        file.economy["fund_return"] = {year: growing * rate for year, rate in bonds.steps}
        deficit_cut = Schedule.of(
            {year: (growing - shrinking) * rate for year, rate in bonds.steps}
        )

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
        deficit_cut=deficit_cut,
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
        fund=Funding(**_joined(file.fund)),
        civil_service=CivilService(**_joined(file.civil_service)),
    )
    changes = file.law | file.mortality | {"discount_rate": file.economy["discount_rate"]}
    base = reformed(statutory, name, file.description, changes, str(path))
    return replace(base, parent=None, label=file.label)


def _joined(table: dict[str, Any]) -> dict[str, Any]:
    return {key: Schedule.through(v) if isinstance(v, dict) else v for key, v in table.items()}


def _content(name: str) -> dict[str, Any]:
    """A file that `extends` another replaces its keys, and adds to its tables."""
    own = read_toml(BASES / f"{name}.toml")
    content = _content(own.pop("extends")) if "extends" in own else {}
    return content | {
        key: content.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in own.items()
    }
