"""Who the member is, checked, and which months they paid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.files.arguments import Within
from kpension.files.cells import tidy
from kpension.files.errors import InputError
from kpension.files.facets import sex_in
from kpension.files.months import month_number, spelled
from kpension.files.quoting import briefly
from kpension.law.old_age import cut_to, revaluation_rate
from kpension.law.statute import CONTRIBUTION_AGES, FIRST_YEAR
from kpension.lifetime.member.amounts import standard_income, todays_a_value
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario

# Work is allowed from this age (Labor Standards Act art. 64).
_YOUNGEST_WORKER = 15

# As 1975-03-21 or 197503, in any type whose text is that.
Month = str | date | int | float | np.datetime64 | pd.Period
# A word in English or Korean, or a code such as 1 or 2.
Sex = str | int
MonthlyIncome = Annotated[
    float, Within(10_000, noun="won a month, a number", hint="such as 3000000")
]


@dataclass(frozen=True)
class Person:
    """`member_pension` explains each. Months are counted as 12 x year + month - 1."""

    born: int
    sex: Sex | None
    quintile: int | None
    claim_age: float | None
    deferred_share: float
    children: Sequence[int]
    military_months: int | None
    military_end: int | None
    spouse: bool
    dependants: int
    earnings: float
    event: int | None

    def __post_init__(self) -> None:
        year = self.birth_year
        if self.sex is not None and sex_in(self.sex) not in ("male", "female"):
            raise InputError(f"sex: expected male or female, but found {briefly(self.sex)}")
        if self.deferred_share not in (0.5, 0.6, 0.7, 0.8, 0.9, 1):
            raise InputError(
                f"deferred_share: expected 0.5, 0.6, ... or 1, but found {self.deferred_share}"
            )
        for child in self.children:
            if not year + 12 <= child <= year + 90:
                raise InputError(f"children: expected their birth years, but found {child}")
        if self.military_end is not None and not year + 18 <= self.military_end <= year + 60:
            raise InputError(
                f"military_end: expected a year from {year + 18} to {year + 60}, "
                f"but found {self.military_end}"
            )

    @property
    def birth_year(self) -> int:
        return self.born // 12


def month_of(given: Month, name: str) -> int:
    if math.isnan(month := month_number(tidy(str(given)), math.nan)):
        raise InputError(
            f"{name}: {briefly(str(given))} is not a date or a month, such as 1975-03-21 or 1975-03"
        )
    return int(month)


def steady_career(
    scenario: Scenario, person: Person, income: float, years: float, first: int | None
) -> Statement:
    """`income` is in today's won, and keeps its place beside the A value in past years too."""
    count, born = round(12 * years), person.born
    if first is None:
        first = (
            born + round(12 * min(CONTRIBUTION_AGES[-1] + 1, person.claim_age or math.inf)) - count
        )
        first = max(first, 12 * FIRST_YEAR, born + 12 * int(CONTRIBUTION_AGES[0]))
    months = first + np.arange(count)
    today, then = (
        todays_a_value(scenario, y) for y in (scenario.first_projected_year, months // 12)
    )
    incomes = cut_to(1000, income) / revaluation_rate(today, then)
    return Statement(
        f"{years:g} years from {spelled(first)}", months, incomes, np.zeros(count, bool)
    )


def checked_career(scenario: Scenario, paid: Statement, born: int) -> Statement:
    """With its incomes held within the limits."""
    first, last = paid.months[[0, -1]].tolist()
    oldest = int(scenario.law.constant("last_contribution_age"))
    if first < max(12 * FIRST_YEAR, born + 12 * _YOUNGEST_WORKER):
        raise InputError(
            f"{paid.name}: {spelled(first)} is before {FIRST_YEAR} or age {_YOUNGEST_WORKER}"
        )
    if last > born + 12 * oldest:
        raise InputError(
            f"{paid.name}: {spelled(last)} is past age {oldest}, when contributions end"
        )
    return paid._replace(income=standard_income(scenario, paid.months, paid.income))
