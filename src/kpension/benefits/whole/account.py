"""A funded account beside the old scheme, as Lee and Shin (KDI, 2024) propose."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.basis import curves_of
from kpension.benefits.whole.contributions import Contributions
from kpension.benefits.whole.course import Course
from kpension.law.national.contributions import funded_rates
from kpension.mortality.life_tables import LAST_AGE


@dataclass(frozen=True)
class Account:
    """Won a year, person by age, if they are alive."""

    # Over the ages `as_member`.
    paid: Floats
    pension: Floats
    # A month, over the wage level of the year before: one value a person.
    first_pension: Floats


def account_of(course: Course, contributions: Contributions) -> Account | None:
    """None in a scenario without accounts. A cohort gets back what it paid, with the fund's return.

        size = sum of paid * S / R, over the sum from the first payment of prices * S / R

    The pension is the size times prices. R is what the fund's return has grown one won to. S is the
    cohort's mean survival, so the accounts of those who die go to the others, and the sexes get the
    same terms.
    """
    basis, born, member = course.basis, course.cohort.birth_year, course.as_member
    if not basis.law.has_funded_accounts:
        return None
    paid = contributions.base * funded_rates(basis.law, course.years[member], born)
    mean_curves = curves_of(born, np.array([False, True]), 1, has_paid=False)
    alive = basis.rows_of(basis.alive, mean_curves, course.years).mean(axis=0)
    worth = alive / course.yearly(readings.return_index)

    first_age = course.pensions.first_payment_age
    prices = course.yearly(readings.price_index)
    has_begun = course.ages >= first_age[:, None]
    all_years = np.arange(course.years[0], born + LAST_AGE + 1)
    size = np.einsum("pa,a->p", paid, worth[member]) / _annuity(course, mean_curves, all_years)
    first_year = born + first_age
    first_payment = size * basis.yearly(readings.price_index, first_year) / 12
    return Account(
        paid=paid,
        pension=has_begun * np.outer(size, prices),
        first_pension=first_payment / basis.yearly(readings.wage_level, first_year - 1),
    )


def _annuity(course: Course, mean_curves: np.ndarray, years: np.ndarray) -> Floats:
    """For each person, over the whole of life, even where the course ends sooner."""
    basis = course.basis
    alive = basis.rows_of(basis.alive, mean_curves, years).mean(axis=0)
    yearly = (
        alive
        * basis.yearly(readings.price_index, years)
        / basis.yearly(readings.return_index, years)
    )
    from_each_age = np.cumsum(yearly[::-1])[::-1]
    return np.asarray(
        np.maximum(from_each_age[course.pensions.first_payment_age - course.ages[0]], 1e-300)
    )
