"""Benefit formulas that can take the Act's place, built in or a user's own."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.law.old_age import FULL_CAREER_YEARS
from kpension.law.statute import STATUTORY, parameters


@dataclass(frozen=True)
class ServiceRecords:
    """What a benefit formula is given: some members of one birth cohort.

    `years` are the calendar years of ages 18 to 59. `density` and `relative_income` are people by
    those years, and the rest have one value a person. Incomes and pensions are monthly, as
    multiples of the A value. `statutory_pension` is what the scenario's law would otherwise pay.
    """

    birth_year: int
    years: Integers
    density: Floats
    relative_income: Floats
    contribution_years: Floats
    mean_income: Floats
    statutory_pension: Floats


Formula = Callable[[ServiceRecords], ArrayLike]


def full_career(members: ServiceRecords) -> Floats:
    """The Act's formula without N/40, up to a replacement rate of 100%."""
    as_if_full = members.statutory_pension * FULL_CAREER_YEARS / members.contribution_years
    return np.asarray(np.minimum(as_if_full, members.mean_income))


def united_states(members: ServiceRecords) -> Floats:
    """The A value stands in for the average wage."""
    rule = {name: entry.values[-1].value for name, entry in parameters("united_states").items()}
    best = np.sort(members.density * members.relative_income)[:, -int(rule["averaging_years"]) :]
    earnings, first, second = best.mean(axis=1), rule["first_bend"], rule["second_bend"]
    return np.asarray(
        rule["low_rate"] * np.minimum(earnings, first)
        + rule["middle_rate"] * (np.clip(earnings, first, second) - first)
        + rule["high_rate"] * np.maximum(earnings - second, 0)
    )


BUILT_IN: dict[str, Formula] = {"full_career": full_career, "united_states": united_states}
NAMES = (STATUTORY, *BUILT_IN)
# No pension is this many A values; one that seems so was worked out in won.
_IN_WON = 1000


def formula_name(formula: str | Formula) -> str:
    return (
        formula
        if isinstance(formula, str)
        else getattr(formula, "__name__", type(formula).__name__)
    )


def pension_under(formula: str | Formula, members: ServiceRecords) -> Floats:
    # A user's formula may well change an array in place.
    own = deepcopy(members)
    pension = np.asarray((BUILT_IN[formula] if isinstance(formula, str) else formula)(own), float)
    place = f"formula '{formula_name(formula)}', birth year {members.birth_year}"
    if pension.shape not in ((), members.mean_income.shape):
        raise InputError(f"{place}: it gave shape {pension.shape}, and not one pension a person")
    if (wrong := ~((pension >= 0) & (pension < _IN_WON))).any():
        raise InputError(
            f"{place}: it gave {pension[wrong][0]:g}, which is not a monthly pension as a "
            "multiple of the A value"
        )
    return pension
