"""From a member's paid months to A, B and the pension that they earn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.law.contributions import contribution_rates
from kpension.law.old_age import (
    FULL_CAREER_YEARS,
    accrual_rates,
    basic_amount,
    benefit_cap,
    cut_to,
    earned_pension,
    revaluation_rate,
)
from kpension.law.statute import series
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario

# Until then, each year's new amounts took effect in April (MOHW notices).
_FIRST_JANUARY_RISE = 2019


def todays_a_value(scenario: Scenario, years: ArrayLike) -> Floats:
    """The A value, held at its latest actual figure, as the pension service does in estimates."""
    return scenario.economy.a_value(np.minimum(years, scenario.first_projected_year - 1))


def wage_growth_to_come(scenario: Scenario, years: ArrayLike) -> Floats:
    """What turns an amount at today's A value into the won of its own year."""
    return scenario.economy.a_value(years) / todays_a_value(scenario, years)


def applied_year(month: int) -> int:
    """The year whose amounts are in force in this month."""
    year, month_of_year = divmod(month, 12)
    return year - (year < _FIRST_JANUARY_RISE and month_of_year < 3)


def as_yyyymm(months: ArrayLike) -> Integers:
    years, rest = np.divmod(months, 12)
    return np.asarray(100 * years + rest + 1)


def in_force(scenario: Scenario, file: str, name: str, months: ArrayLike) -> Floats:
    """An amount that is dated by month, held at its figure of the first projected year."""
    return series(file, name).at(
        np.minimum(as_yyyymm(months), 100 * scenario.first_projected_year + 12)
    )


def standard_income(scenario: Scenario, months: ArrayLike, income: ArrayLike) -> Floats:
    """Held between the floor and the ceiling (Decree art. 5)."""
    if not scenario.law.statutory_limits:
        return np.asarray(income, float)
    limits = (
        in_force(scenario, "income_limits", name, months)
        for name in ("income_floor", "income_ceiling")
    )
    return np.asarray(np.clip(income, *limits))


def monthly_contributions(scenario: Scenario, paid: Statement, birth_year: int) -> Floats:
    """Both the member's and the employer's part."""
    regional, dates = scenario.law.rule("regional_rate"), as_yyyymm(paid.months)
    lower = paid.regional & (dates >= regional.first_year) & (dates < regional.last_year)
    rates = np.where(
        lower, regional.at(dates), contribution_rates(scenario.law, paid.months // 12, birth_year)
    )
    return np.array([cut_to(10, won) for won in rates * paid.income], float)


@dataclass(frozen=True)
class Award:
    """A pension first paid in the month `start`. Credits accrue by the constants of that year."""

    scenario: Scenario
    paid: Statement
    start: int
    child_months: float = 0
    military_months: float = 0

    @property
    def a_value(self) -> float:
        return float(todays_a_value(self.scenario, applied_year(self.start) - 1))

    @property
    def months(self) -> float:
        return len(self.paid.months) + self.child_months + self.military_months

    @cached_property
    def revaluation(self) -> Floats:
        earned_in = np.minimum(self.paid.months // 12, applied_year(self.start) - 1)
        return revaluation_rate(self.a_value, todays_a_value(self.scenario, earned_in))

    @property
    def b_value(self) -> float:
        credited = (
            self.child_months + self.scenario.law.constant("military_income") * self.military_months
        )
        return float((self.paid.income @ self.revaluation + credited * self.a_value) / self.months)

    @cached_property
    def accruals(self) -> tuple[float, float]:
        """The shares of A and of B."""
        years = np.append(self.paid.months // 12, self.start // 12)
        weights = (
            np.append(np.ones(len(self.paid.months)), self.child_months + self.military_months) / 12
        )
        flat, own = accrual_rates(self.scenario.law, years)
        return float(weights @ flat), float(weights @ own)

    @property
    def earned(self) -> float:
        return float(earned_pension(*self.accruals, self.a_value, self.b_value))

    @property
    def basic(self) -> float:
        return float(basic_amount(self.scenario.law, self.earned, self.months / 12))

    @property
    def cap(self) -> float:
        twelfths = np.full(len(self.paid.months), 1 / 12)
        return float(benefit_cap(self.scenario.law, twelfths, self.paid.income * self.revaluation))

    def capped(self, amount: float) -> float:
        return min(amount, self.cap) if self.scenario.law.statutory_limits else amount

    def disability(self, grade: int) -> float:
        """Monthly, but for grade 4 a lump sum."""
        share = float(self.scenario.law.rule("disability_rate").at(grade))
        return 12 * share * self.basic if grade == 4 else self.capped(share * self.basic)

    def survivor(self) -> float:
        return self.capped(
            float(self.scenario.law.rule("survivor_rate").at(self.months / 12)) * self.basic
        )

    def by_year(self, birth_year: int) -> pd.DataFrame:
        """`constant` and `earnings_weight` are the Act's c and w."""
        paid, law = self.paid, self.scenario.law
        months = pd.DataFrame(
            {
                "year": paid.months // 12,
                "monthly_income_krw": paid.income,
                "revaluation_rate": self.revaluation,
                "revalued_income_krw": paid.income * self.revaluation,
            }
        ).groupby("year")
        rows = months.mean()
        rows.insert(0, "months", months.size())
        flat, _ = accrual_rates(law, rows.index.to_numpy())
        contributions = pd.Series(monthly_contributions(self.scenario, paid, birth_year))
        return rows.assign(
            constant=6 * FULL_CAREER_YEARS * flat,
            earnings_weight=law.earnings_weight.at(rows.index),
            contributions_krw=contributions.groupby(paid.months // 12).sum(),
        ).reset_index()
