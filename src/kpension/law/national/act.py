"""The law of one National Pension scenario. It includes the Basic Pension, which is tied to it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.national import FIRST_YEAR
from kpension.law.schedule import Schedule
from kpension.law.statute import Law, Statute

_FOLDER = Path(__file__).parent
STATUTE = Statute((_FOLDER, _FOLDER.parent / "basic"))
STATUTORY = "statutory"
_NOTHING_ADDED = Schedule.of({FIRST_YEAR: 0})
_PAID_IN_FULL = Schedule.of({FIRST_YEAR: 1})


@dataclass(frozen=True)
class NationalLaw(Law):
    """The dated rules, and the options that switch a whole part of the law on or off."""

    # The name of a built-in benefit formula, or a user's function.
    formula: Any = STATUTORY
    # Whether the income limits, the benefit cap and the refund apply. Choi (2021) has none.
    statutory_limits: bool = False
    # Two proposals, which are None until a scenario adopts them.
    adjustment_start: int | None = None
    adjusts_at_first_deficit: bool = False
    contribution_phase_in: Schedule | None = None
    phase_in_from: int = FIRST_YEAR
    # Won a month in each year given, and indexed from then on. Until the first, the notices hold.
    basic_pension_amount: Schedule | None = None
    basic_pension_poorest_amount: Schedule | None = None
    # By calendar year, what a financed scenario adds to everyone's rate, and multiplies every
    # payment by. No Act provides for either.
    financing_rate: Schedule = _NOTHING_ADDED
    financing_factor: Schedule = _PAID_IN_FULL
    # By birth year, what `pension_age_link` comes to. It is None without a link.
    added_pension_age: Schedule | None = None

    def at(self, rule: str, dates: ArrayLike) -> Floats:
        """The rule's value at each date. The pension age includes what follows life expectancy."""
        values = super().at(rule, dates)
        if rule == "pension_age" and self.added_pension_age:
            return values + self.added_pension_age.at(dates)
        return values

    @property
    def has_funded_accounts(self) -> bool:
        """Whether any year's contributions go to one."""
        return any(share for _, share in self.schedules["funded_share"].steps)


def national_law(*amendments: str) -> NationalLaw:
    """The Act with these files of `amendments`, in order."""
    return NationalLaw(amendments, STATUTE.amended_by(amendments))
