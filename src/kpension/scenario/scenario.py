"""The scenario, and reforms of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from html import escape
from pathlib import Path
from typing import Annotated, Any

from kpension.arrays import Floats, Integers
from kpension.files.arguments import Named, checked
from kpension.files.errors import InputError
from kpension.files.messages import message, translated
from kpension.law.national.act import NationalLaw
from kpension.law.national.contributions import LIMIT_FACTORS
from kpension.law.national.indexation import pension_index
from kpension.scenario.changes import with_changes
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.description import differences
from kpension.scenario.economy import Economy
from kpension.scenario.financing import UNPAID, Financing
from kpension.scenario.following import with_what_follows
from kpension.scenario.fund_assumptions import FundAssumptions
from kpension.scenario.history import published
from kpension.scenario.keys import KEYS
from kpension.scenario.languages import Bilingual, Language, in_language
from kpension.scenario.longevity import Longevity
from kpension.scenario.members import Members
from kpension.scenario.national_pension import NationalPension
from kpension.scenario.uses import check_keys_exist, reject_idle_keys

# What a key takes depends on the key, and `with_changes` checks it.
Change = Any
_NO_PART_OF_THE_GAP = {"discount_rate", "lives", "basic_pension"}


def _beside(reference: str | Path, earlier: list["Scenario"]) -> "Scenario":
    # Loading makes Scenarios, so it cannot be imported before them.
    from kpension.scenario.loading import scenario_beside

    return scenario_beside(reference, earlier)


@dataclass(frozen=True, repr=False)
class Scenario:
    """Everything that a calculation assumes: the pension law, the economy and death rates.

    Get one from `load_scenario`, and change it with `reform`.

    Attributes:
        name: The scenario's name in tables.
        description: A sentence that says what the scenario is.
        base_year: The year at whose wage level lifetime values are stated.
    """

    name: str
    description: str
    base: str
    first_projected_year: int
    base_year: int
    scheme: NationalPension | CivilService
    economy: Economy
    mortality: Longevity
    fund: FundAssumptions
    financing: Financing | None = None
    parent: "Scenario | None" = field(default=None, compare=False)
    label: str | Bilingual | None = field(default=None, compare=False)
    file: Path | None = field(default=None, compare=False)
    # Keys of its file that its base has no use for.
    passed_over: tuple[str, ...] = field(default=(), compare=False)

    @checked
    def reform(self, name: str, **changes: Change) -> "Scenario":
        """Make a new scenario with some changes. This scenario stays as it is.

        For example, `reform("15%", contribution_rate={2035: 0.15})` raises the contribution rate to
        15% from 2035.

        Args:
            name: The name of the new scenario.
            **changes: The keys of a scenario file, with their new values. Most keys take values by
                year, one number, a shift such as `{"shift": 0.01}`, or steps such as
                `{"from": 2034, "step": 0.005, "to": 0.15}`. `formula` takes a built-in name or a
                function of `ServiceRecords`. A key that this base has no use for is an error.

        Returns:
            The new `Scenario`.
        """
        return reformed(self, name, "", changes, message("reform '{name}'", name=name))

    @checked
    def describe(
        self, against: Annotated["Scenario", Named(_beside)] | None = None, *, lang: Language = "en"
    ) -> str:
        """Say in words how this scenario differs from another.

        Args:
            against: The other scenario. By default it is the one that this scenario reforms.
            lang: "en" for English, or "ko" for Korean.

        Returns:
            Text with a line for each change. A base, which reforms nothing, gives its description.
        """
        other = against or self.parent
        if other is None:
            return translated(self.description, lang)
        return "\n".join(differences(self, other, lang))

    @property
    def law(self) -> NationalLaw:
        """Only a scenario of the National Pension has this."""
        return self._national_pension().law

    @property
    def members(self) -> Members:
        """Only a scenario of the National Pension has this."""
        return self._national_pension().members

    @property
    def civil_service(self) -> CivilService:
        """Only a scenario of the civil servants' scheme has this."""
        if not isinstance(self.scheme, CivilService):
            raise AttributeError(f"{self.name} is a scenario of the National Pension")
        return self.scheme

    @property
    def tables(self) -> tuple[str, ...]:
        """Those of a scenario file that it has settings for."""
        return (*self.scheme.tables, "economy", "mortality", "fund")

    @property
    def values_careers(self) -> bool:
        """The other bases are only for projections."""
        return self.fund.model in (None, "national")

    @property
    def financed_by(self) -> str:
        """What closes the gap once the fund has run out.

        It is "unpaid", unless `financed` has made it "contributions", "benefits" or "both".
        """
        return self.financing.way if self.financing else UNPAID

    def title(self, lang: Language) -> str:
        """Its label for charts and reports, or else its name."""
        return in_language(self.label or self.name, lang)

    def setting(self, key: str) -> Any:
        """What a key now holds."""
        table = KEYS[key].table
        if table in self.scheme.tables:
            return self.scheme.setting(key)
        return getattr(getattr(self, table), key)

    def pension_index(self, years: Integers) -> Floats:
        """What a pension in payment has grown to by each year. Only its ratios have meaning.

        An automatic adjustment follows the members of the fifth valuation.
        """
        members = published("insured_members").grown
        return pension_index(self.law, years, inflation=self.economy.inflation, members=members)

    def income_limit(self, rule: str, years: Integers) -> Floats:
        """Each year's mean "income_floor" or "income_ceiling", as a multiple of its A value."""
        by_month = self.economy.following_a_value(self.law.schedules[rule])
        statutory = by_month.yearly_mean(years) / self.economy.a_value(years)
        return statutory * self.law.at(LIMIT_FACTORS[rule], years)

    def _national_pension(self) -> NationalPension:
        if not isinstance(self.scheme, NationalPension):
            raise AttributeError(f"{self.name} is a scenario of the civil servants' scheme")
        return self.scheme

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
    """A reform of `base`. Numbers and shifts apply from `start`, or the first projected year."""
    if not name.strip():
        raise InputError(message("{place}: the name must be text, and not empty", place=place))
    check_keys_exist(changes, place, base)
    reject_idle_keys(base, changes, place)
    changed = with_changes(base, changes, start or base.first_projected_year, place)
    changed = with_what_follows(replace(changed, name=name, parent=base))
    if base.financing and changes.keys() - _NO_PART_OF_THE_GAP:
        changed = base.financing.applied_to(changed, base.financing.way)
    return replace(changed, name=name, description=description, parent=base, label=None, file=None)


def unfinanced(scenario: Scenario) -> Scenario:
    """With the gap of an empty fund left unpaid."""
    if not scenario.financing:
        return scenario
    law = replace(
        scenario.law,
        financing_rate=NationalLaw.financing_rate,
        financing_factor=NationalLaw.financing_factor,
    )
    return replace(scenario, scheme=NationalPension(law, scenario.members), financing=None)
