"""The months that a member paid: on what income, and how much."""

import math

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.benefits.member.money import as_yyyymm, notice_date, todays_a_value
from kpension.benefits.member.person import Person
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.files.months import spelled
from kpension.law.national import FIRST_YEAR
from kpension.law.national.b_value import revaluation_rate
from kpension.law.national.contributions import (
    compulsory_ages,
    contribution_rates,
    regional_rates,
    standard_income,
)
from kpension.law.national.rounding import cut_to
from kpension.panel.reading.statement import Statement
from kpension.scenario.scenario import Scenario

# Work is allowed from this age (Labor Standards Act art. 64).
_YOUNGEST_WORKER = 15


def steady_record(
    scenario: Scenario, person: Person, income: float, years: float, first_month: int | None
) -> Statement:
    """Unbroken years that end at 60 or at an earlier claim, unless they have a `first_month`.

    `income` is in today's won, and keeps its place beside the A value in past years too.
    """
    count = round(12 * years)
    if first_month is None:
        ages = compulsory_ages(scenario.law, scenario.first_projected_year)
        stopping_age = min(ages[-1] + 1, person.claim_age or math.inf)
        first_month = person.born + round(12 * stopping_age) - count
        first_month = max(first_month, 12 * FIRST_YEAR, person.born + 12 * int(ages[0]))
    months = first_month + np.arange(count)

    a_value_today = todays_a_value(scenario, scenario.first_projected_year)
    a_values_then = todays_a_value(scenario, months // 12)
    incomes = cut_to(1000, income) / revaluation_rate(a_value_today, a_values_then)
    name = message("{years:g} years from {month}", years=years, month=spelled(first_month))
    return Statement(name, months, incomes, regional=np.zeros(count, bool))


def checked_record(scenario: Scenario, paid: Statement, person: Person) -> Statement:
    """The record with its incomes held within the limits, if its months could have been paid."""
    first_month = int(paid.months[0])
    if first_month < max(12 * FIRST_YEAR, person.born + 12 * _YOUNGEST_WORKER):
        raise InputError(
            message(
                "{name}: {month} is before {first_year} or age {youngest_worker}",
                name=paid.name,
                month=spelled(first_month),
                first_year=FIRST_YEAR,
                youngest_worker=_YOUNGEST_WORKER,
            )
        )
    last_month = int(paid.months[-1])
    oldest = int(scenario.law.at("voluntary_until_age", last_month // 12))
    if last_month > person.born + 12 * oldest:
        raise InputError(
            message(
                "{name}: {month} is past age {oldest}, when contributions end",
                name=paid.name,
                month=spelled(last_month),
                oldest=oldest,
            )
        )
    return paid._replace(income=within_income_limits(scenario, paid.months, paid.income))


def record_up_to(paid: Statement, month: int) -> Statement:
    """Only what was paid in this month or before."""
    by_then = paid.months <= month
    return Statement(paid.name, paid.months[by_then], paid.income[by_then], paid.regional[by_then])


def within_income_limits(scenario: Scenario, months: ArrayLike, income: ArrayLike) -> Floats:
    """Between each month's floor and ceiling, if the scenario applies them."""
    if not scenario.law.statutory_limits:
        return np.asarray(income, float)
    dates = notice_date(scenario, months)
    floor = scenario.law.at("income_floor", dates)
    ceiling = scenario.law.at("income_ceiling", dates)
    return standard_income(income, floor=floor, ceiling=ceiling)


def monthly_contributions(scenario: Scenario, paid: Statement, birth_year: int) -> Floats:
    """Won for each month paid: both the member's and the employer's part."""
    general = contribution_rates(scenario.law, paid.months // 12, birth_year)
    regional = regional_rates(scenario.law, as_yyyymm(paid.months), general_rates=general)
    rates = np.where(paid.regional, regional, general)
    return np.array([cut_to(10, won) for won in rates * paid.income], float)
