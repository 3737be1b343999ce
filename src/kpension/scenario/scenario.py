"""The scenario, and reforms of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from html import escape
from pathlib import Path
from typing import Annotated, Any

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.files.arguments import Named, checked
from kpension.files.errors import InputError
from kpension.files.settings import reject_unknown_keys
from kpension.law.indexation import pension_rises
from kpension.law.statute import FIRST_YEAR, Law
from kpension.scenario.changes import changed
from kpension.scenario.civil_service import CivilService
from kpension.scenario.description import differences
from kpension.scenario.economy import Economy
from kpension.scenario.funding import Funding
from kpension.scenario.keys import (
    KEYS,
    TABLES,
)
from kpension.scenario.languages import Bilingual, Language, in_language
from kpension.scenario.longevity import Longevity
from kpension.scenario.members import Members

# What a key takes depends on the key, and `changed` checks it.
Change = Any


def _beside(reference: str | Path, earlier: list["Scenario"]) -> "Scenario":
    # Loading makes Scenarios, so it cannot be imported before them.
    from kpension.scenario.loading import scenario_beside

    return scenario_beside(reference, earlier)


@dataclass(frozen=True, repr=False)
class Scenario:
    """A law, an economy and a mortality. Get one from `load_scenario`; change it with `reform`."""

    name: str
    description: str
    base: str
    first_projected_year: int
    base_year: int
    law: Law
    economy: Economy
    mortality: Longevity
    members: Members = field(default_factory=Members)
    fund: Funding = field(default_factory=Funding)
    civil_service: CivilService = field(default_factory=CivilService)
    parent: "Scenario | None" = field(default=None, compare=False)
    label: str | Bilingual | None = field(default=None, compare=False)
    file: Path | None = field(default=None, compare=False)

    @checked
    def reform(self, name: str, **changes: Change) -> "Scenario":
        """A new scenario with these changes; this one stays as it is.

        The keys are those of a scenario file, such as `contribution_rate` and `pension_age`. Each
        takes `{year: value}`, a number, `{"shift": amount}` or a phase-in such as
        `{"from": 2020, "step": 0.005, "to": 0.13}`. `formula` takes a built-in name, or a function
        from `ServiceRecords` to monthly pensions as multiples of the A value.
        """
        return reformed(self, name, "", changes, f"reform '{name}'")

    @checked
    def describe(
        self, against: Annotated["Scenario", Named(_beside)] | None = None, *, lang: Language = "en"
    ) -> str:
        """How this differs from the scenario that it reforms, or from another: a line a change."""
        other = against or self.parent
        return "\n".join(differences(self, other, lang)) if other else self.description

    @property
    def values_careers(self) -> bool:
        return self.fund.model in (None, "national")

    def title(self, lang: Language) -> str:
        return in_language(self.label or self.name, lang)

    def pension_index(self, years: Integers) -> Floats:
        """What a pension in payment has grown to. Only its ratios have meaning."""
        span = np.arange(FIRST_YEAR + 1, max(years.max(), FIRST_YEAR + 1) + 1)
        index = np.cumprod(1 + pension_rises(self.law, self.economy.inflation, span))
        return np.asarray(index[np.maximum(years - span[0], 0)])

    def setting(self, key: str) -> Any:
        return getattr(getattr(self, KEYS[key].table), key)

    def __repr__(self) -> str:
        words = self.description or " ".join(self.describe().splitlines())
        return f"<Scenario {self.name!r}: {words or f'the same as {self.base}'}>"

    def _repr_html_(self) -> str:
        lines = [self.description, *(self.describe().splitlines() if self.parent else [])]
        items = "".join(f"<li>{escape(line)}</li>" for line in lines if line)
        reforming = f", a reform of {escape(self.parent.name)}" if self.parent else ""
        return f"<p>Scenario <b>{escape(self.name)}</b>{reforming}</p><ul>{items}</ul>"


def reformed(
    base: Scenario,
    name: str,
    description: str,
    changes: Mapping[str, object],
    place: str,
    start: int | None = None,
) -> Scenario:
    """Numbers and shifts apply from `start`, which is by default the first projected year."""
    if not name.strip():
        raise InputError(f"{place}: the name must be text, and not empty")
    reject_unknown_keys(changes, KEYS, place)
    tables: dict[str, dict[str, Any]] = {table: {} for table in TABLES}
    for key, change in changes.items():
        year = start or base.first_projected_year
        tables[KEYS[key].table] |= changed(base, key, change, year, f"{place}, {key}")
    if "contribution_phase_in" in changes:
        rates = tables["law"].get("contribution_rate", base.law.contribution_rate)
        moved = rates.first_difference(base.law.contribution_rate)
        tables["law"]["phase_in_from"] = moved or start or base.first_projected_year
    economy = replace(base.economy, **tables["economy"])
    if economy.discount_rate == "fund_return" and (
        economy.fund_return is None or economy.fund_return.first_year > FIRST_YEAR
    ):
        raise InputError(
            f"{place}, discount_rate: {base.base} has no fund return for past years; "
            f"give one, such as fund_return = {{ {FIRST_YEAR} = 0.05 }}"
        )
    mortality = replace(base.mortality, **tables["mortality"])
    if mortality.pensioner_adjustment and mortality.is_gompertz:
        raise InputError(f"{place}, pensioner_adjustment: it applies only to a forecast")
    return replace(
        base,
        name=name,
        description=description,
        law=replace(base.law, **tables["law"]),
        economy=economy,
        mortality=mortality,
        civil_service=replace(base.civil_service, **tables["civil_service"]),
        fund=replace(base.fund, **tables["fund"]),
        members=replace(base.members, **tables["members"]),
        parent=base,
        label=None,
        file=None,
    )
