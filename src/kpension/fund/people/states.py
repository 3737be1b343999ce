"""Who is alive in the middle of some years, what they pay on, and how many they stand for."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from kpension.arrays import Floats, Integers
from kpension.benefits import readings
from kpension.benefits.whole.basis import CURVES_OF_A_SEX, FIRST_COHORT, Basis
from kpension.benefits.whole.course import Course
from kpension.law.national.contributions import LIMIT_FACTORS, standard_income
from kpension.panel.details import MemberType, SmallIntegers, in_detail
from kpension.panel.people import People

_JULY = 7


@dataclass(frozen=True)
class States(People):
    """Money is nominal won a month. Age is the year less the birth year."""

    quintile: Integers
    partner_ids: pa.Array
    # All the rest are person by year.
    alive: Floats
    # How many they would stand for if nobody died.
    standing_for: Floats
    member_type: SmallIntegers
    months_paid: Floats
    service_years: Floats
    monthly_income: Floats

    @property
    def living(self) -> Floats:
        """How many living people each stands for."""
        return self.standing_for * self.alive


def states_of(course: Course, factors: Floats, years: Integers) -> States:
    """`factors` multiply the weights, as `headcount_factors` gives them."""
    people = in_detail(course.batch.careers)
    ages = years - course.batch.birth_year[:, None]
    rows, curve = years - FIRST_COHORT, course.people.curve[:, None]

    member_type = _at_ages(people.member_type, people.first_age, ages)
    declares = (member_type != MemberType.NONE) & (member_type != MemberType.EXEMPT)
    relative_income = _at_ages(people.relative_income, people.first_age, ages)
    return States(
        **people.identity(),
        quintile=course.batch.quintile,
        partner_ids=people.partner_ids,
        alive=course.basis.alive[rows, curve],
        standing_for=people.weight[:, None] * factors[rows, curve // CURVES_OF_A_SEX],
        member_type=member_type,
        months_paid=(12 * _at_ages(people.density, people.first_age, ages)).round(9),
        service_years=people.service_before(ages).round(9),
        monthly_income=_within_limits(course.basis, years, relative_income) * declares,
    )


def _at_ages(by_age: np.ndarray, first_age: int, ages: Integers) -> np.ndarray:
    """At each person's `ages`, with zeros for those that `by_age` lacks."""
    columns = ages - first_age
    is_there = (columns >= 0) & (columns < by_age.shape[1])
    return np.asarray(np.take_along_axis(by_age, columns * is_there, axis=1) * is_there)


def _within_limits(basis: Basis, years: Integers, relative_income: Floats) -> Floats:
    """In won, within the floor and the ceiling that take effect in July."""
    income = relative_income * basis.yearly(readings.wage_level, years)
    if not basis.law.statutory_limits:
        return np.asarray(income)
    floor, ceiling = (
        basis.scenario.economy.following_a_value(basis.law.schedules[rule]).at(100 * years + _JULY)
        * basis.law.at(LIMIT_FACTORS[rule], years)
        for rule in LIMIT_FACTORS
    )
    return standard_income(income, floor=floor, ceiling=ceiling)
