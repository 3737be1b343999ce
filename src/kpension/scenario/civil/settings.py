"""What a scenario can set in the Government Employees Pension."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Annotated, Any, ClassVar, Self

from kpension.files.arguments import Within, accepted
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.civil.act import STATUTE, civil_law
from kpension.law.schedule import Schedule
from kpension.law.statute import Law
from kpension.scenario.civil.tables import OwnInput
from kpension.scenario.longevity import UNCHANGED

NATIONAL = "national"
PUBLISHED = "published"
ESTIMATED = "estimated"
SCHEME_MORTALITY = (NATIONAL, PUBLISHED, ESTIMATED)
# The built-in scenario in which the law of 2009 goes on.
BEFORE_2015 = "kdi2016_pre_reform"


@dataclass(frozen=True)
class CivilService:
    """`scenario.keys` names each. A table that is None is the built-in approximation.

    Each `reform_` switch is a file of the law's amendments. `rule_changes` are a reform's own new
    values of rules. They are kept apart, so that they hold whichever amendments are switched on.
    """

    tables: ClassVar = ("civil_service",)

    reform_contributions: bool = True
    reform_accrual: bool = True
    reform_survivor_rate: bool = True
    reform_pension_age: bool = True
    reform_freeze: bool = True
    reform_minimum_service: bool = True
    reform_service_cap: bool = True
    reform_income_cap: bool = True
    rule_changes: Mapping[str, Schedule] = field(default_factory=dict, hash=False)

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
        """For a rule of law, only what a reform has set: None if the statute's values hold."""
        return self.rule_changes.get(key) if key in STATUTE.rules else getattr(self, key)

    def reformed(self, by_table: Mapping[str, Mapping[str, Any]]) -> Self:
        """With the new settings of its own table of a scenario file."""
        settings = by_table["civil_service"]
        rules = {key: value for key, value in settings.items() if key in STATUTE.rules}
        others = {key: value for key, value in settings.items() if key not in STATUTE.rules}
        return replace(self, rule_changes={**self.rule_changes, **rules}, **others)

    @cached_property
    def law(self) -> Law:
        """The law of 2009, then the amendments that are switched on, then `rule_changes`."""
        amended = civil_law(*(name for name in AMENDMENTS if getattr(self, name)))
        changed = {
            rule: amended.schedules[rule].replaced_by(later)
            for rule, later in self.rule_changes.items()
        }
        return amended.reformed(changed)


AMENDMENTS = tuple(each.name for each in fields(CivilService) if each.name.startswith("reform_"))


def mean_entry_ages(change: object, place: str) -> tuple[float, ...]:
    """The setting of `entry_ages`."""
    age = Annotated[float, Within(20, 45)]
    try:
        ages = accepted(place, change, tuple[age, age, age, age])
    except InputError:
        raise InputError(
            message(
                "{place}: expected four ages from 20 to 45: men and women, general and then "
                "education",
                place=place,
            )
        ) from None
    return tuple(map(float, ages))
