"""The built-in bases: a law, with a study's or a valuation's assumptions."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from kpension.files.messages import Message
from kpension.files.settings import read_toml, to_record
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import national_law
from kpension.law.schedule import Schedule
from kpension.scenario.changes import with_changes
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.economy import Economy
from kpension.scenario.fund_assumptions import FundAssumptions
from kpension.scenario.history import published
from kpension.scenario.languages import Bilingual
from kpension.scenario.longevity import Longevity
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.scenario import Scenario

BASES = Path(__file__).parent


class BaseFile(msgspec.Struct):
    """Each path of `economy` starts after the actual years, unless it gives earlier ones.

    Those of `fund` and `civil_service` are points to be joined by straight lines.
    """

    label: Bilingual
    description: Bilingual
    first_projected_year: int
    base_year: int
    economy: dict[str, Any]
    amendments: list[str] = []
    law: dict[str, Any] = {}
    mortality: dict[str, Any] = {}
    members: dict[str, Any] = {}
    fund: dict[str, Any] = {}
    civil_service: dict[str, Any] = {}


@cache
def load_base(name: str) -> Scenario:
    """One of this folder's files. An `alias` is another name for a dated base."""
    path = BASES / f"{name}.toml"
    if dated_name := read_toml(path).get("alias"):
        return replace(load_base(dated_name), name=name)
    file = to_record(_content(name), BaseFile, str(path))
    statutory = Scenario(
        name=name,
        description=Message(file.description.en, file.description.ko),
        base=name,
        first_projected_year=file.first_projected_year,
        base_year=file.base_year,
        scheme=_scheme(file),
        economy=_economy(file.economy, file.first_projected_year),
        mortality=Longevity(),
        fund=FundAssumptions(**_joined(file.fund)),
        label=file.label,
    )
    changes = file.law | file.mortality | file.members
    changes["discount_rate"] = file.economy["discount_rate"]
    return with_changes(statutory, changes, file.first_projected_year, str(path))


def _scheme(file: BaseFile) -> NationalPension | CivilService:
    if file.civil_service:
        return CivilService(**_joined(file.civil_service))
    return NationalPension(national_law(*file.amendments))


def _economy(table: dict[str, Any], first_projected_year: int) -> Economy:
    def after_the_actual_years(name: str, assumed: Schedule) -> Schedule:
        if assumed.first_year > FIRST_YEAR:
            assumed = assumed.shifted(0, first_projected_year)
        return published(name).before(first_projected_year).replaced_by(assumed)

    economy = Economy(
        wage_growth=Schedule.of(table["wage_growth"]).shifted(0, first_projected_year),
        inflation=after_the_actual_years("inflation", Schedule.of(table["inflation"])),
        discount_rate="wage_growth",
        deposit_rate=after_the_actual_years("deposit_rate", Schedule.of(table["deposit_rate"])),
    )
    if "fund_return" in table:
        returns = Schedule.of(table["fund_return"])
        return replace(economy, fund_return=after_the_actual_years("fund_return", returns))
    if "bond_yield" not in table:
        return economy

    # The return is a multiple of the yield, and a lower one once the fund shrinks.
    yields = Schedule.through(table["bond_yield"]).steps
    growing = table["return_multiples"]["growing"]
    shrinking = table["return_multiples"]["shrinking"]
    returns = Schedule.of({year: growing * rate for year, rate in yields})
    cuts = Schedule.of({year: (growing - shrinking) * rate for year, rate in yields})
    return replace(
        economy, fund_return=after_the_actual_years("fund_return", returns), deficit_cut=cuts
    )


def _joined(table: dict[str, Any]) -> dict[str, Any]:
    return {
        key: Schedule.through(value) if isinstance(value, dict) else value
        for key, value in table.items()
    }


def _content(name: str) -> dict[str, Any]:
    """A file that `extends` another replaces its keys, and adds to its tables."""
    own = read_toml(BASES / f"{name}.toml")
    content = _content(own.pop("extends")) if "extends" in own else {}
    for key, value in own.items():
        content[key] = content.get(key, {}) | value if isinstance(value, dict) else value
    return content
