"""A civil servant's lifetime, beside that of a National Pension member with the same pay."""

import logging
from collections.abc import Iterable
from itertools import product
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd

from kpension.arrays import Floats
from kpension.benefits.member.flows import AGES, survival
from kpension.benefits.member.money import todays_a_value, wage_growth_to_come
from kpension.benefits.member.person import Sex
from kpension.files.arguments import Within, checked
from kpension.files.errors import InputError
from kpension.fund.civil_service.inputs import INPUTS, pay_scale
from kpension.fund.civil_service.members import FINAL_YEARS
from kpension.fund.models import check_projectable
from kpension.fund.projection import ORIGIN
from kpension.law.civil.law import SECOND_PERIOD, CivilLaw
from kpension.law.national import FIRST_YEAR
from kpension.lifetime.comparable import reject_repeated_names
from kpension.lifetime.member.calculator import member_pension
from kpension.lifetime.member.worth import worth
from kpension.scenario.civil.settings import CivilService
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.loading import load_scenario
from kpension.scenario.naming import AnyScenario
from kpension.scenario.scenario import Scenario
from kpension.scenario.uses import changed_keys

BEFORE_2015 = "kdi2016_pre_reform"
_IN_WON = ("monthly_pension", "pv_contributions", "pv_benefits", "net_transfer")
_VALUES = (*_IN_WON, "benefit_cost_ratio", "irr")
_MEAN_PAY_YEAR, _LAST_HIRE = 2015, 2055
_MOST_CAREERS = 100_000

_HireYear = Annotated[int, Within(FIRST_YEAR, _LAST_HIRE, noun="a year")]
_PayLevel = Annotated[float, Within(0.2, 5, noun="a multiple of the mean pay")]
_WorkingAge = Annotated[int, Within(18, 60, noun="a whole age")]


class Career(NamedTuple):
    """`pay` is by year served, over all civil servants' mean of that year.

    The member is born in a December, so that years of age and of service are calendar years.
    """

    hired: int
    entry_age: int
    pay: Floats
    sex: Sex | None

    @property
    def birth_year(self) -> int:
        return self.hired - self.entry_age - 1

    @property
    def years(self) -> np.ndarray:
        return self.hired + np.arange(len(self.pay))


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
    """A row for each hiring year, pay level and scenario, by default before and after 2015.

    A pay level is career mean pay over all civil servants' mean. The scenarios give only their law.
    `national`, by default the current law, adds a National Pension member with the same pay, and
    gives everyone its wages, prices, discount rate and mortality. Employers' shares are counted.
    """
    scenarios = scenarios or (load_scenario(BEFORE_2015), load_scenario("kdi2016"))
    national = national or load_scenario("current")
    hired_in = list(hire_years) if isinstance(hire_years, Iterable) else [hire_years]
    levels = list(pay_levels) if isinstance(pay_levels, Iterable) else [pay_levels]
    _check_scenarios(scenarios, national)
    _check_careers(len(hired_in) * len(levels), entry_age, exit_age)
    served = np.arange(exit_age - entry_age)
    scale = pay_scale(CivilService())[0][:, entry_age + served, served].mean(axis=0)
    rows = []
    for hired, level in product(hired_in, levels):
        career = Career(hired, entry_age, level * scale / scale.mean(), sex)
        found = {national.name: _national(career, national)}
        found = {s.name: _civil(career, s.civil_service.law, national) for s in scenarios} | found
        rows += [
            {"scenario": name, "hire_year": hired, "pay_level": level} | values
            for name, values in found.items()
        ]
    names = {name: f"{name}_krw" for name in (*_IN_WON, "retirement_allowance")}
    table = pd.DataFrame(rows).rename(columns=names)
    table = table.assign(discounting=discounting([national], "en"), data_origin=ORIGIN)
    labels = frame_attrs([*scenarios, national])["labels"]
    table.attrs = frame_attrs([national]) | {"labels": labels, "national": national.name}
    return table


def _mean_pay(national: Scenario, years: np.ndarray | int) -> Floats:
    """Assumed to keep pace with the A value."""
    a_value = national.economy.a_value
    return np.asarray(INPUTS["mean_pay_2015"] * a_value(years) / a_value(_MEAN_PAY_YEAR))


def _civil(career: Career, law: CivilLaw, national: Scenario) -> dict[str, float]:
    hired, served, years = career.hired, len(career.pay), career.years
    pay, left, ages = law.capped(career.pay, 1, years), hired + served, years - career.birth_year
    paid, calendar = np.zeros(len(AGES)), career.birth_year + AGES
    rates = 2 * law.contribution_rate(years) * (np.arange(served) < law.service_cap(hired))
    paid[ages] = 12 * rates * pay * _mean_pay(national, years)

    last_pay, starts, monthly = pay[-1] * _mean_pay(national, left - 1), left, 0.0
    if served >= law.at("minimum_service", left):
        starts = max(left, career.birth_year + 1 + int(law.pension_age(hired, left)))
        relative = pay[years >= min(SECOND_PERIOD, years[-1])].mean()
        share = law.pension(hired, served, pay[-FINAL_YEARS:].mean(), pay.mean(), relative)
        monthly = float(share * _mean_pay(national, starts - 1))
        rises = national.economy.inflation.at(calendar - 1)
        index = np.cumprod(1 + rises * law.at("indexed", calendar) * (calendar > starts))
        alive = np.roll(survival(national, career.birth_year, career.sex, None), 1)
        drawn = 12 * monthly * index * (calendar >= starts) * alive
    else:
        drawn = np.where(calendar == left, law.lump_sum(hired, served, last_pay), 0)

    today = todays_a_value(national, national.first_projected_year)
    in_todays_won = today / national.economy.a_value([starts - 1, left - 1])
    return {
        "pension_age": starts - 1 - career.birth_year if monthly else np.nan,
        "monthly_pension": monthly * in_todays_won[0],
        **worth(national, career.birth_year, paid, drawn),
        "retirement_allowance": float(law.allowance(hired, served, last_pay) * in_todays_won[1]),
    }


def _national(career: Career, national: Scenario) -> dict[str, float]:
    years = career.years
    income = career.pay * _mean_pay(national, years) / wage_growth_to_come(national, years)
    spells = {"first_month": 100 * years + 1, "last_month": 100 * years + 12}
    statement = pd.DataFrame(spells | {"monthly_income": income.round(), "months_paid": 12})
    born = f"{career.birth_year}-12"
    [steps] = member_pension(born, national, statement=statement, sex=career.sex).steps_by_scenario
    age = int(national.law.at("pension_age", career.birth_year))
    today, then = todays_a_value(national, [national.first_projected_year, career.birth_year + age])
    values = {name: float(steps[name]) for name in _VALUES}
    values["monthly_pension"] *= today / then
    return {"pension_age": age if values["monthly_pension"] else np.nan, **values}


def _check_scenarios(scenarios: tuple[Scenario, ...], national: Scenario) -> None:
    if not national.values_careers:
        raise InputError("national: expected a scenario such as current")
    for scenario in scenarios:
        check_projectable(scenario)
        if scenario.fund.model != "civil_service":
            raise InputError(f"{scenario.name}: expected a scenario such as kdi2016")
        if unused := [k for k in changed_keys(scenario) if not k.startswith(("reform_", "civil_"))]:
            logging.getLogger("kpension").warning(
                f"{scenario.name}: a lifetime takes only its law, and not {', '.join(unused)}."
            )
    reject_repeated_names([*scenarios, national])


def _check_careers(count: int, entry_age: int, exit_age: int) -> None:
    if entry_age >= exit_age:
        raise InputError(f"entry_age and exit_age: {entry_age} and {exit_age} are not rising")
    if not count:
        raise InputError("give at least one hiring year and one pay level")
    if count > _MOST_CAREERS:
        raise InputError(
            f"hire_years and pay_levels: {count:,} pairs are over the limit of {_MOST_CAREERS:,}"
        )
