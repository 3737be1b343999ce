"""A funded account beside the old scheme, as Lee and Shin (KDI, 2024) propose."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.benefits import readings
from kpension.benefits.whole.basis import curves_of, in_years
from kpension.benefits.whole.by_year import has_reached
from kpension.benefits.whole.course import Course
from kpension.benefits.whole.factored import Flow
from kpension.benefits.whole.history import History
from kpension.law.national.contributions import funded_rates
from kpension.mortality.life_tables import LAST_AGE


@dataclass(frozen=True)
class Account:
    """Won a year, if they are alive."""

    paid: Flow
    pension: Flow
    # A month, over the wage level of the year before: one value a person.
    first_pension: Floats


def account_of(course: Course, history: History) -> Account | None:
    """None in a scenario without accounts. A cohort gets back what it paid, with the fund's return.

        size = sum of paid * S / R, over the sum from the first payment of prices * S / R

    The pension is the size times prices. R is what the fund's return has grown one won to. S is the
    cohort's mean survival, so the accounts of those who die go to the others, and the sexes get the
    same terms.
    """
    basis, batch, member = course.basis, course.batch, course.as_member
    if not basis.law.has_funded_accounts:
        return None
    rates = course.of_each(funded_rates(basis.law, course.years[member, None], batch.birth_years))
    paid = history.earnings * (12 * course.yearly(readings.a_value, member) * rates)

    # Year by cohort, over the whole of life, even where the course ends sooner.
    years = np.arange(course.years[0], batch.birth_year[-1] + LAST_AGE + 1)
    curves = (curves_of(batch.birth_years, female, 1, has_paid=False) for female in (False, True))
    alive = np.mean([in_years(basis.alive, of_sex, years) for of_sex in curves], axis=0)
    worth = alive / basis.yearly(readings.return_index, years)[:, None]
    of_a_pension = worth * basis.yearly(readings.price_index, years)[:, None]
    from_each_year = np.cumsum(of_a_pension[::-1], axis=0)[::-1]
    first_year = course.people.first_payment_year
    annuity = np.maximum(from_each_year[first_year - years[0], batch.place], 1e-300)
    size = (paid * course.of_each(worth[member])).sum(axis=0) / annuity

    pensioner = course.as_pensioner
    has_begun = has_reached(course.years[pensioner], first_year)
    first_payment = size * basis.yearly(readings.price_index, first_year) / 12
    return Account(
        paid=Flow.of(paid),
        pension=Flow.of(has_begun, pensioner) * course.yearly(readings.price_index) * size,
        first_pension=first_payment / basis.yearly(readings.wage_level, first_year - 1),
    )
