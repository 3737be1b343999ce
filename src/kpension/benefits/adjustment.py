"""An automatic adjustment that follows the scenario's own members and life expectancy."""

from collections import deque

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.cohorts import Cohorts
from kpension.benefits.late_years import has_late_years, with_late_years
from kpension.law.national import FIRST_YEAR
from kpension.law.national.indexation import pension_index
from kpension.panel.careers import Careers
from kpension.panel.details import MemberType, in_detail
from kpension.panel.people import PAYING_AGES
from kpension.population.korea.axes import COHORTS
from kpension.population.korea.people import korean_careers
from kpension.population.residents import residents
from kpension.population.survival import death_rates, life_expectancy_at_65
from kpension.scenario.keys import LATEST_YEAR
from kpension.scenario.scenario import Scenario

_YEARS = np.arange(FIRST_YEAR, LATEST_YEAR + 1)
_KEPT: deque[tuple[Careers, object, Floats]] = deque(maxlen=2)


def adjusted_index(scenario: Scenario, years: Integers) -> Floats:
    """What a pension has grown to."""
    # A population may die out, and the fall in its members must still be a number.
    members = np.maximum(_members(scenario, korean_careers()), 1)
    expectancy = life_expectancy_at_65(death_rates(scenario, _YEARS))
    return pension_index(
        scenario.law,
        years,
        inflation=scenario.economy.inflation,
        members=lambda some: members.take(some - FIRST_YEAR, mode="clip"),
        life_expectancy=lambda some: expectancy.take(some - FIRST_YEAR, mode="clip"),
    )


def _members(scenario: Scenario, koreans: Careers) -> Floats:
    """By year: residents times the share of their birth year and sex who are then members."""
    population = residents(scenario, LATEST_YEAR)
    shares = _kept_member_shares(scenario, koreans)
    return np.asarray(np.einsum("yas,ysa->y", shares, population[..., PAYING_AGES]))


def _kept_member_shares(scenario: Scenario, koreans: Careers) -> Floats:
    """A scenario moves them only if it adds years from 60, so most scenarios share one count."""
    late_years = (scenario.law, scenario.members) if has_late_years(scenario) else None
    for people, its_late_years, shares in list(_KEPT):
        if people is koreans and its_late_years == late_years:
            return shares
    shares = _member_shares(scenario, koreans)
    _KEPT.append((koreans, late_years, shares))
    return shares


def _member_shares(scenario: Scenario, koreans: Careers) -> Floats:
    """Year by age by sex."""
    cohorts = Cohorts.of(koreans)
    birth_years = range(COHORTS[0], LATEST_YEAR - PAYING_AGES[0] + 1)
    weight = np.zeros((len(birth_years), 2, 1))
    insured = np.zeros((len(birth_years), 2, len(PAYING_AGES)))
    for part in koreans.parts:
        for cohort in cohorts.within(part, birth_years):
            people = in_detail(with_late_years(scenario, cohort).careers)
            by_sex = np.array([~people.female, people.female]) * people.weight
            row = cohort.birth_year - birth_years[0]
            weight[row, :, 0] += by_sex.sum(axis=1)
            insured[row] += np.einsum("sp,pa->sa", by_sex, people.member_type != MemberType.NONE)

    rows = _YEARS[:, None] - PAYING_AGES - birth_years[0]
    return np.asarray((insured / np.maximum(weight, 1e-300))[rows, :, np.arange(len(PAYING_AGES))])
