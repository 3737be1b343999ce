"""Choi (2021) for one person, in plain loops. It shares no code with the package.

The numbers are typed from the study: tables III-1 and III-2, and its life expectancies.
"""

import math
import tomllib
from dataclasses import dataclass
from importlib.resources import files

from scipy.optimize import brentq

_A_VALUES = tomllib.loads((files("kpension.law") / "national/a_value.toml").read_text("utf-8"))
ACTUAL_A = {entry["from"]: entry["value"] for entry in _A_VALUES["a_value"]["values"]}
RATES = {1988: 0.03, 1993: 0.06, 1995: 0.053, 1998: 0.075, 1999: 0.06, 2000: 0.064}
RATES |= {2001: 0.07, 2002: 0.076, 2003: 0.081, 2004: 0.086, 2005: 0.09}
LIFE_EXPECTANCY = {"male": [20.8, 22.1, 23.1, 23.7, 26.0], "female": [27.2, 28.9, 29.4, 29.7, 30.5]}
SLOPE = {"male": 0.10, "female": 0.12}


@dataclass
class Rules:
    """The first three, where given, hold from 2020."""

    rate: float | None = None
    replacement: float | None = None
    weight: float | None = None
    highest_age: int = 65
    discount: float = 0.04
    inflation: float = 0.02
    growth: float = 0.035

    def a_value(self, year):
        return (
            ACTUAL_A[year] if year <= 2018 else ACTUAL_A[2018] * (1 + self.growth) ** (year - 2018)
        )

    def contribution_rate(self, year):
        if year >= 2020 and self.rate is not None:
            return self.rate
        return RATES[max(start for start in RATES if start <= year)]

    def yearly_accrual(self, year, income):
        """The Act's c (1 + weight x b) / 20."""
        replacement = 0.7 if year < 1999 else 0.6
        if year >= 2008:
            replacement = max(0.5 - 0.005 * (year - 2008), 0.4)
        weight = 0.75 if year < 1999 else 1
        if year >= 2020:
            replacement = replacement if self.replacement is None else self.replacement
            weight = weight if self.weight is None else self.weight
        if weight == math.inf:
            return 6 * replacement * income / 20
        return 6 * replacement / (1 + weight) * (1 + weight * income) / 20

    def pension_age(self, born):
        return 60 if born <= 1952 else min(61 + (born - 1953) // 4, self.highest_age)


def survival(sex, quintile):
    def curve(level):
        return [math.exp(-level * (math.exp(SLOPE[sex] * t) - 1) / SLOPE[sex]) for t in range(40)]

    goal = LIFE_EXPECTANCY[sex][quintile - 1]
    return curve(brentq(lambda level: sum(curve(level)) - goal, 1e-6, 1, xtol=1e-16))


def cash_flows(rules, born, sex, quintile, career):
    """Contributions and expected pensions by age. `career` is {age: (density, income)}."""
    years = sum(n for n, _ in career.values())
    income = sum(n * z for n, z in career.values()) / years
    paid = {
        age: 12 * n * z * rules.a_value(born + age) * rules.contribution_rate(born + age)
        for age, (n, z) in career.items()
    }
    claim = rules.pension_age(born)
    accrued = sum(n * rules.yearly_accrual(born + age, income) for age, (n, _) in career.items())
    pension = rules.a_value(born + claim - 1) * accrued
    alive = survival(sex, quintile)
    drawn = {
        age: pension * (1 + rules.inflation) ** (age - claim) * alive[age - 60]
        for age in range(claim, 100)
    }
    return paid, drawn, years, income, pension


def at_60(flows, rate):
    return sum(amount * (1 + rate) ** (60 - age) for age, amount in flows.items())


def measures(rules, born, sex, quintile, career):
    paid, drawn, years, income, pension = cash_flows(rules, born, sex, quintile, career)
    cost, benefit = at_60(paid, rules.discount), at_60(drawn, rules.discount)
    deflator = rules.a_value(2020) / rules.a_value(born + 60)
    a_at_claim = rules.a_value(born + rules.pension_age(born) - 1)
    return {
        "relative_income": income,
        "contribution_years": years,
        "monthly_pension_krw": pension / 12 * rules.a_value(2020) / a_at_claim,
        "pv_contributions_krw": cost * deflator,
        "pv_benefits_krw": benefit * deflator,
        "net_transfer_krw": (benefit - cost) * deflator,
        "net_transfer_nominal_krw": benefit - cost,
        "benefit_cost_ratio": benefit / cost,
        "irr": brentq(lambda r: at_60(drawn, r) - at_60(paid, r), -0.5, 10, xtol=1e-15),
        "replacement_rate": pension / 12 / (income * a_at_claim),
    }


def career_of(rows):
    return {row.age: (row.density, row.relative_income) for row in rows.itertuples()}
