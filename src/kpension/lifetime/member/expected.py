"""The pension service's table of expected pensions (예상연금월액표), for any income."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from kpension.benefits.member.award import award_of
from kpension.benefits.member.disability_and_death import (
    disability_payment,
    grade_4_payment,
    survivor_of_member,
)
from kpension.benefits.member.person import MonthlyIncome
from kpension.benefits.member.record import monthly_contributions, within_income_limits
from kpension.files.arguments import Converted, Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.suggestions import advice
from kpension.law.national.cap import monthly_payment
from kpension.law.national.old_age import FULL_CAREER_YEARS
from kpension.law.national.rounding import cut_to
from kpension.panel.reading.statement import Statement
from kpension.scenario.loading import load_scenario
from kpension.scenario.scenario import Scenario

_BASE = "law2026"
_JANUARY = 12 * 2026
# The base has the same rate for every cohort.
_ANY_BIRTH_YEAR = 2000
_ONE_MONTH = 1 / 12


@dataclass(frozen=True)
class _Column:
    """The years that a kind of benefit can have. They start in 2026, unless they end then."""

    fewest: float
    usual: float
    most: float
    end_in_2026: bool = False


_DISABILITY = _Column(fewest=_ONE_MONTH, usual=1, most=47)
_KINDS = {
    "contribution": _Column(fewest=0, usual=1, most=math.inf),
    "old_age": _Column(fewest=10, usual=FULL_CAREER_YEARS, most=47),
    "disability_grade_1": _DISABILITY,
    "disability_grade_2": _DISABILITY,
    "disability_grade_3": _DISABILITY,
    "disability_grade_4_lump_sum": _DISABILITY,
    "survivor_under_10_years": _Column(fewest=_ONE_MONTH, usual=1, most=10 - _ONE_MONTH),
    "survivor_10_to_19_years": _Column(fewest=10, usual=15, most=20 - _ONE_MONTH, end_in_2026=True),
    "survivor_20_years": _Column(fewest=20, usual=20, most=39, end_in_2026=True),
}


def _blank_as_none(years: object) -> object:
    """The published table leaves some kinds' years blank, which pandas reads as NaN."""
    return None if isinstance(years, float) and math.isnan(years) else years


_Years = Annotated[float | None, Within(0, limit=100), Converted(_blank_as_none)]


@checked
def expected_pension(
    monthly_income: MonthlyIncome, years: _Years = None, kind: str = "old_age"
) -> int:
    """Work out an entry of the National Pension Service's table of expected pensions.

    The table is that of January 2026. It assumes a constant income, and leaves out allowances for
    dependants. For any other case, use `member_pension`.

    Args:
        monthly_income: The member's income, in won a month.
        years: The years of contributions. They start in 2026, except that they end in 2026 for the
            two longer kinds of survivor pension. The default suits the kind: for example, it is 40
            for "old_age" and 15 for "survivor_10_to_19_years".
        kind: "old_age", "contribution", "disability_grade_1", "disability_grade_2",
            "disability_grade_3", "disability_grade_4_lump_sum", "survivor_under_10_years",
            "survivor_10_to_19_years" or "survivor_20_years".

    Returns:
        The amount in won a month. The lump sum of grade 4 is paid only once.
    """
    if kind not in _KINDS:
        raise InputError(
            message(
                "kind: '{kind}' is unknown; {hint}", kind=kind, hint=advice(kind, _KINDS, "kind")
            )
        )
    column = _KINDS[kind]
    years = column.usual if years is None else years
    if not column.fewest - 1e-9 <= years <= column.most + 1e-9:
        raise InputError(
            message(
                "years: {kind} needs from {fewest:.3g} to {most:.3g} years, not {years!r}",
                kind=kind,
                fewest=column.fewest,
                most=column.most,
                years=years,
            )
        )

    scenario = load_scenario(_BASE)
    count = max(round(12 * years), 1)
    first_month = _JANUARY + 12 - count if column.end_in_2026 else _JANUARY
    income = within_income_limits(scenario, _JANUARY, cut_to(1000, monthly_income))
    paid = Statement(
        name=kind,
        months=first_month + np.arange(count),
        income=np.full(count, income),
        regional=np.zeros(count, bool),
    )
    return cut_to(10, _amount(scenario, paid, kind))


def _amount(scenario: Scenario, paid: Statement, kind: str) -> float:
    if kind == "contribution":
        return float(monthly_contributions(scenario, paid, _ANY_BIRTH_YEAR)[0])
    last_month = int(paid.months[-1])
    award = award_of(scenario, paid, start=last_month + 1)
    if kind == "old_age":
        return float(monthly_payment(award.earned, cap=award.cap))
    if kind.startswith("survivor"):
        return survivor_of_member(scenario, award, last_month, dependants=0).payment
    if kind.endswith("lump_sum"):
        return grade_4_payment(scenario, award, last_month)
    grade = int(kind.removeprefix("disability_grade_"))
    return disability_payment(scenario, award, last_month, grade=grade, allowances=0)
