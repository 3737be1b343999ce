"""A funded account beside the old scheme, as Lee and Shin (KDI, 2024) propose."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.ages import has_reached
from kpension.benefits.whole.basis import curves_of, in_years
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.records import History
from kpension.law.national.contributions import funded_rates
from kpension.mortality.life_tables import LAST_AGE


@dataclass(frozen=True)
class Account:
    """Won a year, age by person, if they are alive."""

    # Over the ages `as_member`.
    paid: Floats
    # Over the ages `as_pensioner`.
    pension: Floats
    # A month, over the wage level of the year before: one value a person.
    first_pension: Floats


def account_of(course: Course, history: History) -> Account | None:
    """None in a scenario without accounts. A cohort gets back what it paid, with the fund's return.

        size = sum of paid * S / R, over the sum from the first payment of prices * S / R

    The pension is the size times prices. R is what the fund's return has grown one won to. S is the
    cohort's mean survival, so the accounts of those who die go to the others, and the sexes get the
    same terms.
    """
    basis, born, member = course.basis, course.cohort.birth_year, course.as_member
    if not basis.law.has_funded_accounts:
        return None
    rates = funded_rates(basis.law, course.years[member, None], born)
    paid = history.earnings * (12 * course.yearly(readings.a_value, member) * rates)

    # Over the whole of life, even where the course ends sooner.
    years = np.arange(course.years[0], born + LAST_AGE + 1)
    mean_curves = curves_of(born, np.array([False, True]), 1, has_paid=False)
    alive = in_years(basis.alive, mean_curves, years).mean(axis=1)
    worth = alive / basis.yearly(readings.return_index, years)
    from_each_age = np.cumsum((worth * basis.yearly(readings.price_index, years))[::-1])[::-1]
    first_age = course.pensions.first_payment_age
    annuity = np.maximum(from_each_age[first_age - course.ages[0]], 1e-300)
    size = np.einsum("ap,a->p", paid, worth[member]) / annuity

    pensioner = course.as_pensioner
    has_begun = has_reached(course.ages[pensioner], first_age)
    first_year = born + first_age
    first_payment = size * basis.yearly(readings.price_index, first_year) / 12
    return Account(
        paid=paid,
        pension=has_begun * course.yearly(readings.price_index, pensioner) * size,
        first_pension=first_payment / basis.yearly(readings.wage_level, first_year - 1),
    )
