"""The years from 60 that a later end to compulsory membership adds to a career (Act art. 6)."""

from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from kpension.arrays import Booleans, Floats
from kpension.benefits.cohort import Cohort
from kpension.benefits.service import Service
from kpension.law.national.old_age import has_enough_years, years_needed_by_cohort
from kpension.panel.careers import CareerPart, GivenCareers
from kpension.panel.details import DetailedCareers, MemberType
from kpension.panel.people import CAREER_AGES, PAYING_AGES
from kpension.population.figures import PointsBySex, read_study_data
from kpension.scenario.scenario import Scenario

SomeCohort = TypeVar("SomeCohort", bound=Cohort)

_EMPLOYED = read_study_data(Path(__file__).with_suffix(".toml"), PointsBySex)
_AT_59 = len(CAREER_AGES) - 1
_LATE = slice(_AT_59 + 1, None)
_LATE_AGES = PAYING_AGES[_LATE]


def has_late_years(scenario: Scenario) -> bool:
    """Whether membership is compulsory past 59 in any year."""
    return any(
        age > CAREER_AGES[-1] for _, age in scenario.law.schedules["last_contribution_age"].steps
    )


def with_late_years(scenario: Scenario, cohort: SomeCohort) -> SomeCohort:
    """Those who had to pay at 59 go on, on that income, for fewer months as employment falls.

        share of the year = that at 59 * employed(age) / employed(59) * late_employment_ratio

    They stop at the pension age, or at an early claim. Someone who already pays more keeps that.
    """
    if not has_late_years(scenario):
        return cohort
    people = cohort.careers
    years_paid = _to_64(cohort.service.years_paid)
    income = _to_64(cohort.service.income[0])
    ratio = scenario.members.late_employment_ratio.at(cohort.birth_year + _LATE_AGES)
    working = ratio * _employed_over_59()[people.female.astype(np.int64)]
    at_59 = (
        people.density[:, [_AT_59]] if isinstance(people, GivenCareers) else years_paid[:, [_AT_59]]
    )
    due = np.minimum(at_59 * working, 1) * _must_pay(scenario, cohort)

    paid = _to_64(people.density) if isinstance(people, GivenCareers) else years_paid.copy()
    added = np.maximum(due - paid[:, _LATE], 0)
    if not added.any():
        return cohort
    paid[:, _LATE] += added
    years_paid[:, _LATE] += added
    income[:, _LATE] = np.where(added > 0, income[:, [_AT_59]], income[:, _LATE])
    careers = _paying(people, paid, income, is_added=added > 0)
    return replace(cohort, careers=careers, service=Service.of(years_paid, income[None]))


def _employed_over_59() -> Floats:
    """Sex by age from 60, over the share at 59."""
    by_sex = []
    for (younger, of_younger), (older, of_older) in (line.steps for line in _EMPLOYED.schedules):
        slope = (of_older - of_younger) / (older - younger)
        employed = of_younger + slope * (PAYING_AGES[_AT_59:] - younger)
        by_sex.append(employed[1:] / employed[0])
    return np.array(by_sex)


def _must_pay(scenario: Scenario, cohort: Cohort) -> Booleans:
    """Person by age from 60. A record that was refunded before the change is not opened again."""
    law, people = scenario.law, cohort.careers
    is_liable = law.at("last_contribution_age", cohort.birth_year + _LATE_AGES) >= _LATE_AGES
    offset = people.claim_offset
    if offset is None:
        offset = np.full(len(people), scenario.members.claim_offset.at(cohort.birth_year))
    claim_age = law.at("pension_age", cohort.birth_year) + np.minimum(offset, 0)

    needed = years_needed_by_cohort(law, cohort.birth_year)
    is_open = is_liable[0] | has_enough_years(cohort.service.total_years, needed)
    if isinstance(people, DetailedCareers):
        is_open &= people.member_type[:, _AT_59] != MemberType.VOLUNTARY
    return np.asarray(is_liable & (claim_age[:, None] > _LATE_AGES) & is_open[:, None])


def _paying(people: CareerPart, paid: Floats, income: Floats, is_added: Booleans) -> GivenCareers:
    """They keep their lifetime averages, and so their quintiles."""
    if not isinstance(people, DetailedCareers):
        own = {name: getattr(people, name) for name in CareerPart.field_names()}
        return GivenCareers(**own, density=paid, relative_income=income)
    member_type = _to_64(people.member_type)
    member_type[:, _LATE] = np.where(is_added, member_type[:, [_AT_59]], member_type[:, _LATE])
    return replace(people, density=paid, relative_income=income, member_type=member_type)


def _to_64(by_age: np.ndarray) -> np.ndarray:
    """A copy, with zeros at any ages that it lacks."""
    return np.pad(by_age, ((0, 0), (0, len(PAYING_AGES) - by_age.shape[1])))
