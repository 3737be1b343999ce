"""What a scenario can set in the Government Employees Pension."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, Self

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.law.civil.law import COMPONENTS, CivilLaw
from kpension.law.schedule import Schedule
from kpension.scenario.civil.tables import OwnInput
from kpension.scenario.longevity import UNCHANGED

NATIONAL, PUBLISHED, ESTIMATED = SCHEME_MORTALITY = "national", "published", "estimated"


@dataclass(frozen=True)
class CivilService:
    """`scenario.keys` names each. A table that is None is the built-in approximation."""

    tables: ClassVar = ("civil_service",)

    reform_contributions: bool = True
    reform_accrual: bool = True
    reform_survivor_rate: bool = True
    reform_pension_age: bool = True
    reform_freeze: bool = True
    reform_minimum_service: bool = True
    reform_service_cap: bool = True
    reform_income_cap: bool = True
    civil_contribution_rate: Schedule | None = None
    civil_accrual_rate: Schedule | None = None

    headcount: Schedule | None = None
    linked_share: Schedule | None = None
    short_service_take_up: Schedule | None = None
    pay_level: Schedule = UNCHANGED
    entry_ages: tuple[float, ...] | None = None

    headcount_growth_ratio: Schedule = UNCHANGED
    exit_rate_ratio: Schedule = UNCHANGED
    mortality_ratio: Schedule = UNCHANGED
    pay_growth_ratio: Schedule = UNCHANGED
    take_up_ratio: Schedule = UNCHANGED
    commutation_ratio: Schedule = UNCHANGED
    succession_ratio: Schedule = UNCHANGED

    scheme_mortality: OwnInput | str = NATIONAL
    active_members: OwnInput | None = None
    pensioners: OwnInput | None = None
    exit_rates: OwnInput | None = None
    pay_table: OwnInput | None = None
    take_up: OwnInput | None = None

    def setting(self, key: str) -> Any:
        return getattr(self, key)

    def reformed(self, by_table: Mapping[str, Mapping[str, Any]]) -> Self:
        """With the new settings of its own table of a scenario file."""
        return replace(self, **by_table["civil_service"])

    @property
    def law(self) -> CivilLaw:
        changes = {
            "contribution_rate": self.civil_contribution_rate,
            "accrual_rate": self.civil_accrual_rate,
        }
        return CivilLaw.of([part for part in COMPONENTS if getattr(self, part)], changes)


def mean_entry_ages(change: object, place: str) -> tuple[float, ...]:
    age = Annotated[float, Within(20, 45)]
    try:
        ages = accepted(place, change, tuple[age, age, age, age])
    except InputError:
        raise InputError(
            f"{place}: expected four ages from 20 to 45: men and women, general and then education"
        ) from None
    return tuple(map(float, ages))
