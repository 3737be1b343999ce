"""Turning figures by calendar year into figures by birth cohort, and back: year = birth + age.

Years and cohorts are consecutive. Before the first of them the figures are zero, and after the
last they are held.
"""

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.population.ages import AGES


def by_cohort(yearly: Floats, *, first_year: int, cohorts: Integers) -> Floats:
    """Cohort by sex by age, from year by sex by age."""
    return _along_diagonals(yearly, rows=cohorts[:, None] + AGES - first_year)


def by_year(
    of_cohorts: Floats, *, first_cohort: int, years: Integers, ages: Integers = AGES
) -> Floats:
    """Year by sex by age, from cohort by sex by age. Both have these `ages`."""
    return _along_diagonals(of_cohorts, rows=years[:, None] - ages - first_cohort)


def _along_diagonals(values: Floats, rows: Integers) -> Floats:
    """result(i, sex, age) = values(rows(i, age), sex, age)"""
    row_count, sex_count, age_count = values.shape
    known_rows = np.clip(rows, 0, row_count - 1)[:, None]
    place_in_row = np.arange(sex_count * age_count).reshape(sex_count, age_count)
    picked = values.take(known_rows * place_in_row.size + place_in_row)
    return np.asarray(picked * (rows >= 0)[:, None])
