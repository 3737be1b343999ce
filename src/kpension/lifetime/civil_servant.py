"""A civil servant's lifetime, beside that of a National Pension member with the same pay."""

import logging
from collections.abc import Iterable
from itertools import product
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from kpension.files.errors import InputError
from kpension.fund.civil_service.inputs import INPUTS, pay_scale
from kpension.fund.civil_service.members import FINAL_YEARS
from kpension.fund.models import changed_keys, check_projectable
from kpension.fund.projection import ORIGIN
from kpension.law.civil_service import SECOND_PERIOD, CivilLaw
from kpension.law.indexation import pension_rises
from kpension.law.old_age import Floats
from kpension.law.statute import FIRST_YEAR
from kpension.lifetime.member.amounts import todays_a_value, wage_growth_to_come
from kpension.lifetime.member.calculator import member_pension
from kpension.lifetime.member.worth import AGES, survival, worth
from kpension.lifetime.population import reject_repeated_names
from kpension.scenario.civil_service import CivilService
from kpension.scenario.description import discounting, frame_attrs
from kpension.scenario.loading import load_scenario
from kpension.scenario.scenario import Scenario

BEFORE_2015 = "kdi2016_pre_reform"
_IN_WON = ("monthly_pension", "pv_contributions", "pv_benefits", "net_transfer")
_VALUES = (*_IN_WON, "benefit_cost_ratio", "irr")
_MEAN_PAY_YEAR, _LAST_HIRE = 2015, 2055


class Career(NamedTuple):
    """`pay` is by year served, over all civil servants' mean of that year.

    The member is born in a December, so that years of age and of service are calendar years.
    """

    hired: int
    entry_age: int
    pay: Floats
    sex: str | None

    @property
    def birth_year(self) -> int:
        return self.hired - self.entry_age - 1

    @property
    def years(self) -> np.ndarray:
        return self.hired + np.arange(len(self.pay))


def civil_service_lifetime(
    *scenarios: Scenario,
    hire_years: int | Iterable[int] = (1996, 2006, 2016, 2026),
    pay_levels: float | Iterable[float] = (0.7, 1.0, 1.4),
    entry_age: int = 28,
    exit_age: int = 60,
    sex: str | None = None,
    national: Scenario | None = None,
) -> pd.DataFrame:
    """A row for each hiring year, pay level and scenario, by default before and after 2015.

    A pay level is career mean pay over all civil servants' mean. The scenarios give only their law.
    `national`, by default the current law, adds a National Pension member with the same pay, and
    gives everyone its wages, prices, discount rate and mortality. Employers' shares are counted.
    """
    scenarios = scenarios or (load_scenario(BEFORE_2015), load_scenario("kdi2016"))
    national = national or load_scenario("current")
    axes: list[Any] = [a if isinstance(a, Iterable) else [a] for a in (hire_years, pay_levels)]
    points: list[Any] = list(product(*axes))
    _check(scenarios, national, points, entry_age, exit_age)
    served = np.arange(exit_age - entry_age)
    scale = pay_scale(CivilService())[0][:, entry_age + served, served].mean(axis=0)
    rows = []
    for hired, level in points:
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
        rises = pension_rises(load_scenario("kdi2016").law, national.economy.inflation, calendar)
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
    [steps] = member_pension(born, national, statement=statement, sex=career.sex).found
    age = int(national.law.pension_age.at(career.birth_year))
    today, then = todays_a_value(national, [national.first_projected_year, career.birth_year + age])
    values = {name: float(steps[name]) for name in _VALUES}
    values["monthly_pension"] *= today / then
    return {"pension_age": age if values["monthly_pension"] else np.nan, **values}


def _check(
    scenarios: tuple[Scenario, ...],
    national: Scenario,
    points: list[tuple[int, float]],
    entry_age: int,
    exit_age: int,
) -> None:
    if not (isinstance(national, Scenario) and national.values_careers):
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
    whole = isinstance(entry_age, Integral) and isinstance(exit_age, Integral)
    if not (whole and 18 <= entry_age < exit_age <= 60):
        raise InputError("entry_age and exit_age: expected whole ages, rising, from 18 to 60")
    if not points:
        raise InputError("give at least one hiring year and one pay level")
    for hired, level in points:
        if not (isinstance(hired, Integral) and FIRST_YEAR <= hired <= _LAST_HIRE):
            raise InputError(f"hire_years: {hired!r} is not from {FIRST_YEAR} to {_LAST_HIRE}")
        if not (isinstance(level, Real) and 0.2 <= level <= 5):
            raise InputError(f"pay_levels: {level!r} is not from 0.2 to 5 times the mean pay")
