"""A civil servant's lifetime, beside that of a National Pension member with the same pay."""

import logging
from collections.abc import Iterable
from itertools import product
from typing import Annotated

import numpy as np
import pandas as pd

from kpension.benefits.civil_servant import Career, civil_flows, members_mean_pay
from kpension.benefits.member.money import todays_a_value, wage_growth_to_come
from kpension.benefits.member.person import Sex
from kpension.files.arguments import Within, checked
from kpension.files.errors import InputError
from kpension.files.messages import message
from kpension.law.civil.act import STATUTE
from kpension.law.national import FIRST_YEAR
from kpension.law.statute import Law
from kpension.lifetime.comparable import reject_repeated_names
from kpension.lifetime.member.calculator import member_pension
from kpension.lifetime.member.worth import worth
from kpension.scenario.civil.settings import AMENDMENTS, BEFORE_2015, CivilService
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.keys import KEYS
from kpension.scenario.loading import load_scenario
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import OF_CAREERS, changed_keys, why_idle

# The pay scale is tuned, and comes from no register.
_ORIGIN = "approximation"
_LIFETIME_VALUES = ("pv_contributions", "pv_benefits", "net_transfer", "benefit_cost_ratio", "irr")
_IN_WON = (
    "monthly_pension",
    "pv_contributions",
    "pv_benefits",
    "net_transfer",
    "retirement_allowance",
)
_LAST_HIRE = 2055
_MOST_CAREERS = 100_000

_HireYear = Annotated[int, Within(FIRST_YEAR, _LAST_HIRE, noun=message("a year"))]
_PayLevel = Annotated[float, Within(0.2, 5, noun=message("a multiple of the mean pay"))]
_WorkingAge = Annotated[int, Within(18, 60, noun=message("a whole age"))]


@checked
def civil_service_lifetime(
    *scenarios: AnyScenario,
    hire_years: _HireYear | Iterable[_HireYear] = (1996, 2006, 2016, 2026),
    pay_levels: _PayLevel | Iterable[_PayLevel] = (0.7, 1.0, 1.4),
    entry_age: _WorkingAge = 28,
    exit_age: _WorkingAge = 60,
    sex: Sex | None = None,
    national: AnyScenario | None = None,
) -> pd.DataFrame:
    """Compare what a civil servant pays and draws over a lifetime with a National Pension member.

    Both have the same pay. Their contributions include the employer's share.

    Args:
        *scenarios: Scenarios of the civil servants' scheme, of which only the law is used. By
            default they are the laws before and after the reform of 2015.
        hire_years: The years in which the civil servant is hired.
        pay_levels: The mean pay over the career, as multiples of all civil servants' mean pay.
        entry_age: The age at hiring.
        exit_age: The age at leaving.
        sex: "male" or "female", which chooses the death rates.
        national: The scenario of the National Pension member, by default "current". Its wages,
            prices, discount rate and death rates apply to the civil servant too.

    Returns:
        A DataFrame with a row for each hiring year, pay level and scenario.
    """
    scenarios = scenarios or (load_scenario(BEFORE_2015), load_scenario("kdi2016"))
    national = national or load_scenario("current")
    years_hired = list(hire_years) if isinstance(hire_years, Iterable) else [hire_years]
    levels = list(pay_levels) if isinstance(pay_levels, Iterable) else [pay_levels]
    _check_scenarios(scenarios, national)
    _check_careers(len(years_hired) * len(levels), entry_age, exit_age)

    rows = []
    for hired, level in product(years_hired, levels):
        career = Career(hired, entry_age, exit_age, pay_level=level, sex=sex)
        labels = {"hire_year": hired, "pay_level": level}
        for scenario in scenarios:
            values = _as_civil_servant(career, scenario.civil_service.law, national)
            rows.append({"scenario": scenario.name, **labels, **values})
        rows.append({"scenario": national.name, **labels, **_as_national_member(career, national)})

    table = pd.DataFrame(rows).rename(columns={name: f"{name}_krw" for name in _IN_WON})
    table = table.assign(discounting=discounting([national], "en"), data_origin=_ORIGIN)
    titles = frame_attrs([*scenarios, national])["labels"]
    table.attrs = frame_attrs([national]) | {"labels": titles, "national": national.name}
    return table


def _as_civil_servant(career: Career, law: Law, national: Scenario) -> dict[str, float]:
    """Present values at 60, and the first pension and the allowance, all at today's A value."""
    flows = civil_flows(career, law, national)
    today = todays_a_value(national, national.first_projected_year)
    at_award = national.economy.a_value(flows.first_benefit_year - 1)
    at_exit = national.economy.a_value(career.exit_year - 1)
    first_age = flows.first_benefit_year - career.first_year_aged(0)
    return {
        "pension_age": first_age if flows.monthly_pension else np.nan,
        "monthly_pension": float(flows.monthly_pension * today / at_award),
        **worth(national, career.birth_year, flows.paid, flows.drawn),
        "retirement_allowance": float(flows.retirement_allowance * today / at_exit),
    }


def _as_national_member(career: Career, national: Scenario) -> dict[str, float]:
    """The same figures from the calculator, for a statement with the same pay."""
    years = career.years
    pay = career.relative_pay * members_mean_pay(national, years)
    statement = pd.DataFrame(
        {
            "first_month": 100 * years + 1,
            "last_month": 100 * years + 12,
            "monthly_income": (pay / wage_growth_to_come(national, years)).round(),
            "months_paid": 12,
        }
    )
    born = f"{career.birth_year}-12"
    [steps] = member_pension(born, national, statement=statement, sex=career.sex).steps_by_scenario

    age = int(national.law.at("pension_age", career.birth_year))
    today = todays_a_value(national, national.first_projected_year)
    at_award = todays_a_value(national, career.birth_year + age)
    monthly_pension = float(steps["monthly_pension"] * today / at_award)
    return {
        "pension_age": age if monthly_pension else np.nan,
        "monthly_pension": monthly_pension,
        **{name: float(steps[name]) for name in _LIFETIME_VALUES},
    }


def _check_scenarios(scenarios: tuple[Scenario, ...], national: Scenario) -> None:
    if not national.values_careers:
        raise InputError(message("national: expected a scenario such as current"))
    for scenario in scenarios:
        if not isinstance(scenario.scheme, CivilService):
            raise InputError(
                message("{name}: expected a scenario such as kdi2016", name=scenario.name)
            )
        # A file with the National Pension's contribution_rate was meant to change something.
        for key in scenario.passed_over:
            if not set(KEYS[key].read_by) <= set(OF_CAREERS):
                raise InputError(
                    message(
                        "{place}, {cause}",
                        place=scenario.file or scenario.name,
                        cause=why_idle(scenario, key),
                    )
                )
        keys_of_law = {*AMENDMENTS, *STATUTE.rules}
        if unused := [key for key in changed_keys(scenario) if key not in keys_of_law]:
            logging.getLogger("kpension").warning(
                message(
                    "{name}: a lifetime takes only its law, and not {keys}.",
                    name=scenario.name,
                    keys=", ".join(unused),
                )
            )
    reject_repeated_names([*scenarios, national])


def _check_careers(count: int, entry_age: int, exit_age: int) -> None:
    if entry_age >= exit_age:
        raise InputError(
            message(
                "entry_age and exit_age: {entry_age} and {exit_age} are not rising",
                entry_age=entry_age,
                exit_age=exit_age,
            )
        )
    if not count:
        raise InputError(message("give at least one hiring year and one pay level"))
    if count > _MOST_CAREERS:
        raise InputError(
            message(
                "hire_years and pay_levels: {count:,} pairs are over the limit of {most_careers:,}",
                count=count,
                most_careers=_MOST_CAREERS,
            )
        )
