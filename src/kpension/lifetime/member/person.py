"""Who the member is, checked, and which months they paid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from kpension.files.cells import tidy
from kpension.files.errors import InputError
from kpension.files.facets import sex_in
from kpension.files.months import month_number, spelled
from kpension.law.old_age import cut_to, revaluation_rate
from kpension.law.statute import CONTRIBUTION_AGES, FIRST_YEAR
from kpension.lifetime.member.amounts import standard_income, todays_a_value
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario

# Work is allowed from this age (Labor Standards Act art. 64).
_YOUNGEST_WORKER = 15
_LEAST_INCOME = 10_000


@dataclass(frozen=True)
class Person:
    """`member_pension` explains each. Months are counted as 12 x year + month - 1."""

    born: int
    sex: str | None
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
        year = self.born // 12
        for name, good, wanted in (
            ("sex", self.sex is None or sex_in(self.sex) in ("male", "female"), "male or female"),
            ("quintile", self.quintile in (None, 1, 2, 3, 4, 5), "from 1 to 5"),
            (
                "deferred_share",
                self.deferred_share in (0.5, 0.6, 0.7, 0.8, 0.9, 1),
                "0.5, 0.6, ... or 1",
            ),
            ("claim_age", _between(self.claim_age or 0, 0, 120), "an age"),
            (
                "children",
                all(_whole(c, year + 12, year + 90) for c in self.children),
                "their birth years",
            ),
            ("military_months", _whole(self.military_months or 0, 0, 60), "from 0 to 60"),
            (
                "military_end",
                _whole(self.military_end or year + 22, year + 18, year + 60),
                "a year",
            ),
            ("dependants", _whole(self.dependants, 0, 20), "a number of people"),
            ("earnings", _between(self.earnings, 0, math.inf), "won a month, from 0"),
        ):
            if not good:
                raise InputError(f"{name}: expected {wanted}, but found {getattr(self, name)!r}")

    @property
    def birth_year(self) -> int:
        return self.born // 12


def month_of(date: object, name: str) -> int:
    if math.isnan(month := month_number(tidy(str(date)), math.nan)):
        raise InputError(
            f"{name}: '{date}' is not a date or a month, such as 1975-03-21 or 1975-03"
        )
    return int(month)


def steady_career(
    scenario: Scenario, person: Person, income: float, years: float, first: int | None
) -> Statement:
    """`income` is in today's won, and keeps its place beside the A value in past years too."""
    if not _between(income, _LEAST_INCOME, math.inf):
        raise InputError(
            f"monthly_income: expected won a month, such as 3000000, but found {income!r}"
        )
    if not _between(years, 1 / 12, 50):
        raise InputError(f"years: expected a number from 1/12 to 50, but found {years!r}")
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


def _between(value: object, low: float, high: float) -> bool:
    return isinstance(value, Real) and math.isfinite(value) and low <= float(value) <= high


def _whole(value: object, low: int, high: int) -> bool:
    return isinstance(value, Integral) and low <= int(value) <= high
