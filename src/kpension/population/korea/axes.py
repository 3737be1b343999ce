"""The axes of the arrays here.

What varies over a life is cohort by sex by age by person, and what does not is cohort by sex by
person. A published figure is year by sex by age, which `by_cohort` rearranges.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.panel.people import CAREER_AGES, PAYING_AGES
from kpension.panel.streaming.computing import on_threads
from kpension.population.figures import joined
from kpension.population.korea.inputs import Patterns
from kpension.population.residents import KOREA_BASE, residents
from kpension.scenario.bases import load_base

# Nobody born earlier ever paid, and anyone born later repeats the lives of the last.
COHORTS = np.arange(1920, 2051)
YEARS = np.arange(FIRST_YEAR, COHORTS[-1] + PAYING_AGES[-1] + 1)
# Cohort by age.
YEAR_AT_AGE = COHORTS[:, None] + PAYING_AGES
BLOCKS = [slice(first, first + 6) for first in range(0, len(COHORTS), 6)]
IS_COMPULSORY = np.isin(PAYING_AGES, CAREER_AGES)


def for_each_block(work: Callable[[slice], None]) -> None:
    """Works on a few cohorts at a time, which fit the processor's cache, and on every core."""
    for _ in on_threads(work, BLOCKS):
        pass


def by_cohort(by_year: Floats) -> Floats:
    """From year by sex by age, to cohort by sex by age. It is zero before the scheme began."""
    rows = np.maximum(YEAR_AT_AGE - FIRST_YEAR, 0)
    values = by_year[rows, :, np.arange(len(PAYING_AGES))].swapaxes(1, 2)
    return np.asarray(values * (YEAR_AT_AGE >= FIRST_YEAR)[:, None])


@cache
def all_residents() -> Floats:
    """Year by sex by every age from 0."""
    return residents(load_base(KOREA_BASE), int(YEARS[-1]))


def residents_of_age() -> Floats:
    """Year by sex by the ages at which people can pay."""
    return np.asarray(all_residents()[..., PAYING_AGES])


def through_the_years(patterns: Patterns) -> Floats:
    """Year by sex by age, moving in straight lines from each year's pattern to the next."""
    shapes = np.zeros((len(YEARS), 2, len(PAYING_AGES)))
    for year, pattern in patterns.items():
        weight = joined({other: float(other == year) for other in patterns}, YEARS)
        shapes += weight[:, None, None] * pattern.joined(PAYING_AGES)
    return shapes


def with_mean_of_one(pattern: Floats, heads: Floats, axes: tuple[int, ...]) -> Floats:
    """The pattern over its mean among these `heads`, or as it is where there is nobody."""
    total = (heads * pattern).sum(axes, keepdims=True)
    mean = np.divide(
        total, heads.sum(axes, keepdims=True), out=np.ones_like(total), where=total > 0
    )
    return np.asarray(pattern / mean)


def last_age_of(happens: np.ndarray) -> Integers:
    """The last age at which it is true for each person, or 0."""
    return np.asarray(
        (happens * PAYING_AGES[: happens.shape[2], None].astype(np.int8)).max(axis=2), np.int64
    )


def months_before(age: Integers, months: np.ndarray) -> Integers:
    """Those that each person paid before that age of theirs."""
    is_before = PAYING_AGES[: months.shape[2], None] < age[:, :, None]
    return np.asarray((months * is_before).sum(axis=2, dtype=np.int64))
