"""What each person pays and draws in the middle of some years, and how many they stand for."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pyarrow as pa

from kpension.arrays import Booleans, Floats, Integers
from kpension.benefits import readings
from kpension.benefits.by_age import flows_by_age
from kpension.benefits.cohort import Cohort
from kpension.benefits.service import Service
from kpension.benefits.side_by_side import SideBySide
from kpension.benefits.survival import Survival, survival_of
from kpension.fund.people.cohorts import Born, Cohorts
from kpension.law.national import FIRST_YEAR
from kpension.law.national.contributions import standard_income
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.careers import CareerPart, Careers
from kpension.panel.details import MemberType, SmallIntegers
from kpension.panel.people import People
from kpension.panel.ranking import QUINTILES
from kpension.panel.streaming.computing import on_workers
from kpension.population.residents import residents
from kpension.scenario.own_mortality import SEXES
from kpension.scenario.scenario import Scenario

_JULY = 7


@dataclass(frozen=True)
class States(People):
    """Money is nominal won a month. Age is the year less the birth year."""

    quintile: Integers
    partner_ids: pa.Array
    # All the rest are person by year.
    # The chance of being alive, for someone who lives to 60.
    survival: Floats
    living: Floats
    member_type: SmallIntegers
    months_paid: Floats
    service_years: Floats
    monthly_income: Floats
    old_age: Floats


def states_in(careers: Careers, scenario: Scenario, years: Integers) -> States | None:
    """Of everyone who may be alive in any of these rising years, or None if nobody is."""
    work = partial(_of_part, cohorts=Cohorts.of(careers), scenario=scenario, years=years)
    by_part = on_workers(work, careers.parts.merged(), "Counting")
    pieces = [states for part in by_part for states in part]
    if not pieces:
        return None
    states = States.joined(pieces)
    return _as_many_as_residents(states, scenario, years) if careers.all_of_korea else states


def _of_part(
    part: CareerPart, cohorts: Cohorts, scenario: Scenario, years: Integers
) -> list[States]:
    birth_years = range(years[0] - LAST_AGE, years[-1] + 1)
    alone = SideBySide([scenario], np.array(birth_years))
    return [_of_cohort(alone, born, years) for born in cohorts.within(part, birth_years)]


def _of_cohort(scenario: SideBySide, born: Born, years: Integers) -> States:
    people = born.details
    ages = years - born.birth_year
    density, relative_income = born.careers.paths()
    cohort = Cohort(
        born.birth_year, born.careers, born.quintile, Service.of(density, relative_income[None])
    )
    survival = survival_of(scenario, cohort)
    can_be_alive = (ages >= 0) & (ages <= survival.ages[-1])
    has_service = cohort.service.total_years > 0
    chance_alive = _by_income(survival, has_service, ages) * can_be_alive

    def this_year(by_age: np.ndarray) -> np.ndarray:
        column = np.clip(ages - people.first_age, 0, len(people.ages) - 1)
        return np.asarray(by_age[:, column] * np.isin(ages, people.ages))

    member_type = this_year(people.member_type)
    declares = (member_type != MemberType.NONE) & (member_type != MemberType.EXEMPT)
    income = _within_limits(scenario, years, this_year(relative_income))
    return States(
        **people.identity(),
        quintile=born.quintile,
        partner_ids=people.partner_ids,
        survival=chance_alive,
        living=people.weight[:, None] * chance_alive,
        member_type=member_type,
        months_paid=(12 * this_year(people.density)).round(9),
        service_years=people.service_before(ages[None]).round(9),
        monthly_income=income * declares,
        old_age=_old_age(scenario, cohort, ages),
    )


def _by_income(survival: Survival, has_service: Booleans, ages: Integers) -> Floats:
    """The chance of being alive, person by age. Without any service it is the mean of their sex."""
    ages = np.minimum(ages, survival.ages[-1])
    by_sex = survival.curves.reshape(len(SEXES), QUINTILES, -1).mean(axis=1)
    of_their_sex = replace(survival, curves=by_sex[None], group=survival.group // QUINTILES)
    [chance] = np.where(has_service[:, None], survival.chance(ages), of_their_sex.chance(ages))
    return np.asarray(chance)


def _within_limits(scenario: SideBySide, years: Integers, relative_income: Floats) -> Floats:
    """In won, within the floor and the ceiling that take effect in July."""
    income = relative_income * scenario.yearly(readings.a_value, years)
    [only] = scenario.scenarios
    if not only.law.statutory_limits:
        return np.asarray(income)
    floor, ceiling = (
        only.economy.following_a_value(only.law.schedules[rule]).at(100 * years + _JULY)
        for rule in ("income_floor", "income_ceiling")
    )
    return standard_income(income, floor=floor, ceiling=ceiling)


def _old_age(scenario: SideBySide, everyone: Cohort, ages: Integers) -> Floats:
    """Person by age, if they are alive."""
    monthly = np.zeros((len(everyone.careers), len(ages)))
    rows = np.flatnonzero(everyone.service.total_years > 0)
    if not len(rows) or ages[-1] < survival_of(scenario, everyone).first_age:
        return monthly
    members = Cohort(
        everyone.birth_year,
        everyone.careers.take(rows),
        everyone.quintile[rows],
        Service.of(everyone.service.years_paid[rows], everyone.service.income[:, rows]),
    )
    pension = flows_by_age(scenario, members, survival_of(scenario, members)).old_age
    is_payable = np.isin(ages, pension.ages)
    yearly = pension.if_alive()[0][:, ages[is_payable] - pension.ages[0]]
    monthly[np.ix_(rows, is_payable)] = yearly / 12
    return monthly


def _as_many_as_residents(states: States, scenario: Scenario, years: Integers) -> States:
    """One factor for each cohort, sex and year allows for migration, and for deaths before 60."""
    population = residents(scenario, int(years[-1]))
    sex = states.female.astype(np.int64)
    group = 2 * (states.birth_year - states.birth_year.min()) + sex
    living = np.zeros(states.living.shape)
    for column, year in enumerate(years.tolist()):
        unscaled = states.living[:, column]
        in_all = np.bincount(group, unscaled)[group]
        wanted = population[year - FIRST_YEAR, sex, np.clip(year - states.birth_year, 0, LAST_AGE)]
        np.divide(wanted * unscaled, in_all, out=living[:, column], where=in_all > 0)
    return replace(states, living=living)
