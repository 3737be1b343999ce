"""The pension service's table of expected pensions (예상연금월액표), for any income."""

import math
from typing import Annotated

import numpy as np

from kpension.files.arguments import Converted, Within, checked
from kpension.files.errors import InputError, nearest
from kpension.law.old_age import FULL_CAREER_YEARS, cut_to
from kpension.lifetime.member.amounts import Award, monthly_contributions, standard_income
from kpension.lifetime.member.person import MonthlyIncome
from kpension.panel.reading.statement import Statement
from kpension.scenario.loading import load_scenario

_BASE, _JANUARY = "law2026", 12 * 2026
# The fewest, usual and most years of each kind, and whether they end in 2026 instead of starting.
_KINDS = {
    "contribution": (0, 1, math.inf, False),
    "old_age": (10, FULL_CAREER_YEARS, 47, False),
    **{
        f"disability_grade_{grade}": (1 / 12, 1, 47, False)
        for grade in ("1", "2", "3", "4_lump_sum")
    },
    "survivor_under_10_years": (1 / 12, 1, 10 - 1 / 12, False),
    "survivor_10_to_19_years": (10, 15, 20 - 1 / 12, True),
    "survivor_20_years": (20, 20, 39, True),
}


def _blank_as_none(years: object) -> object:
    """The published table leaves some kinds' years blank, which pandas reads as NaN."""
    return None if isinstance(years, float) and math.isnan(years) else years


_Years = Annotated[float | None, Within(0, limit=100), Converted(_blank_as_none)]


@checked
def expected_pension(
    monthly_income: MonthlyIncome, years: _Years = None, kind: str = "old_age"
) -> int:
    """Won a month under the law of January 2026, without allowances, for a constant income.

    `kind` is "old_age" (by default 40 years from 2026), "contribution", "disability_grade_1" to
    "_3", "disability_grade_4_lump_sum" (paid once), "survivor_under_10_years", and, for years that
    end in 2026, "survivor_10_to_19_years" (by default 15) or "survivor_20_years".
    """
    if kind not in _KINDS:
        raise InputError(f"kind: '{kind}' is unknown; the nearest is '{nearest(kind, _KINDS)}'")
    fewest, usual, most, past = _KINDS[kind]
    years = usual if years is None else years
    if not fewest - 1e-9 <= years <= most + 1e-9:
        raise InputError(
            f"years: {kind} needs from {fewest:.3g} to {most:.3g} years, not {years!r}"
        )

    scenario, count = load_scenario(_BASE), max(round(12 * years), 1)
    income = standard_income(scenario, _JANUARY, cut_to(1000, monthly_income))
    months = _JANUARY + np.arange(count) + past * (12 - count)
    paid = Statement(kind, months, np.full(count, income), np.zeros(count, bool))
    if kind == "contribution":
        return int(monthly_contributions(scenario, paid, 2000)[0])
    award = Award(scenario, paid, int(months[-1]) + 1)
    if kind == "old_age":
        return cut_to(10, award.capped(award.earned))
    return cut_to(
        10, award.survivor() if "survivor" in kind else award.disability(int(kind.split("_")[2]))
    )
