"""Benefit formulas that can take the Act's place, built in or a user's own."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.national.act import STATUTORY
from kpension.law.national.old_age import FULL_CAREER_YEARS
from kpension.law.rules import read_rules

_UNITED_STATES = Path(__file__).parent / "comparisons" / "united_states.toml"


@dataclass(frozen=True)
class ServiceRecords:
    """Some members of one birth year, as a benefit formula of your own receives them.

    Your function takes these records, and returns an array with each member's monthly pension. Give
    the function to `Scenario.reform` as `formula`. All incomes and pensions are monthly, and are
    multiples of the A value, which is the mean income of all members.

    Attributes:
        birth_year: The members' year of birth.
        years: The calendar year of each age of the careers.
        density: The share of each year paid, with a row for each member and a column for each year.
        relative_income: The income in each year, with the same rows and columns.
        contribution_years: Each member's years of contributions.
        mean_income: Each member's mean income over the career.
        statutory_pension: What the scenario's law would pay each member at the pension age.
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
    """Social Security's primary insurance amount. The A value stands in for the average wage.

    It is 90%, 32% and 15% of three bands of the mean earnings of the best 35 years.
    """

    def rule(name: str) -> float:
        return float(read_rules(_UNITED_STATES)[name].schedule.at(members.years[-1]))

    ascending = np.sort(members.density * members.relative_income)
    earnings = ascending[:, -int(rule("averaging_years")) :].mean(axis=1)
    first_bend = rule("first_bend")
    second_bend = rule("second_bend")
    low_band = np.minimum(earnings, first_bend)
    middle_band = np.clip(earnings, first_bend, second_bend) - first_bend
    high_band = np.maximum(earnings - second_bend, 0)
    return np.asarray(
        rule("low_rate") * low_band
        + rule("middle_rate") * middle_band
        + rule("high_rate") * high_band
    )


BUILT_IN: dict[str, Formula] = {"full_career": full_career, "united_states": united_states}
NAMES = (STATUTORY, *BUILT_IN)
# No pension is this many A values; one that seems so was worked out in won.
_IN_WON = 1000


def formula_name(formula: str | Formula) -> str:
    """A built-in formula's name, or that of a user's function."""
    if isinstance(formula, str):
        return formula
    return getattr(formula, "__name__", type(formula).__name__)


def pension_under(formula: str | Formula, members: ServiceRecords) -> Floats:
    """The formula's monthly pensions, checked to be one multiple of the A value a person."""
    function = BUILT_IN[formula] if isinstance(formula, str) else formula
    # A user's formula may well change an array in place.
    pension = np.asarray(function(deepcopy(members)), float)
    place = message(
        "formula '{name}', birth year {birth_year}",
        name=formula_name(formula),
        birth_year=members.birth_year,
    )
    if pension.shape not in ((), members.mean_income.shape):
        raise InputError(
            message(
                "{place}: it gave shape {shape}, and not one pension a person",
                place=place,
                shape=pension.shape,
            )
        )
    if (wrong := ~((pension >= 0) & (pension < _IN_WON))).any():
        raise InputError(
            message(
                "{place}: it gave {amount:g}, which is not a monthly pension as a multiple "
                "of the A value",
                place=place,
                amount=pension[wrong][0],
            )
        )
    return pension
