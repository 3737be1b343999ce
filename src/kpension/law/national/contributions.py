"""What members pay: the rate, and the limits on the income that it is charged on."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats, Integers
from kpension.law.national.act import NationalLaw
from kpension.law.national.b_value import revaluation_rate
from kpension.law.schedule import Schedule
from kpension.law.statute import DatedRules

_LAST_YEAR = 2200
_JULY = 7
_LIMITS_ROUNDED_TO = 10_000
# The rule of each limit, and the rule that a reform multiplies it by.
LIMIT_FACTORS = {"income_floor": "income_floor_factor", "income_ceiling": "income_ceiling_factor"}


def compulsory_ages(law: DatedRules, year: int) -> Integers:
    """The ages at which membership is compulsory: 18 to 59 (Act art. 6)."""
    first_age = int(law.at("first_contribution_age", year))
    last_age = int(law.at("last_contribution_age", year))
    return np.arange(first_age, last_age + 1)


def paying_ages(law: DatedRules, year: int) -> Integers:
    """With those at which a member may choose to go on: 18 to 64 (Act art. 13)."""
    first_age = int(law.at("first_contribution_age", year))
    return np.arange(first_age, int(law.at("voluntary_until_age", year)))


def contribution_rates(law: NationalLaw, years: ArrayLike, birth_years: ArrayLike) -> Floats:
    """The share of income paid in each year, the employer's half included (Act art. 88).

    Any part that goes to a funded account is left out. A financed scenario adds to it once the fund
    has run out.
    """
    to_the_fund = _statutory_rates(law, years, birth_years) * (1 - law.at("funded_share", years))
    return to_the_fund + law.financing_rate.at(years)


def funded_rates(law: NationalLaw, years: ArrayLike, birth_years: ArrayLike) -> Floats:
    """The share of income that is paid into a funded account."""
    return _statutory_rates(law, years, birth_years) * law.at("funded_share", years)


def _statutory_rates(law: NationalLaw, years: ArrayLike, birth_years: ArrayLike) -> Floats:
    """Under a phase-in, a cohort's rate follows the general one by at most its own step a year."""
    general_rates = law.at("contribution_rate", years)
    if law.contribution_phase_in is None:
        return general_rates

    steps, step_of_cohort = np.unique(
        law.contribution_phase_in.at(birth_years), return_inverse=True
    )
    year_before = law.phase_in_from - 1
    path_years = np.arange(year_before, max(np.max(years), law.phase_in_from) + 1)
    paths = np.outer(law.at("contribution_rate", path_years), np.ones(len(steps)))
    for last_years_rates, rates in pairwise(paths):
        np.clip(rates, last_years_rates - steps, last_years_rates + steps, out=rates)

    years_since = np.maximum(np.asarray(years) - year_before, 0)
    phased_rates = paths[years_since, step_of_cohort.reshape(np.shape(birth_years))]
    return np.where(years_since > 0, phased_rates, general_rates)


def regional_rates(law: NationalLaw, months: ArrayLike, *, general_rates: Floats) -> Floats:
    """What regional members paid in each month, as YYYYMM: less, from July 1995 to June 2005."""
    lower_rates = law.schedules["regional_rate"]
    had_begun = np.asarray(months) >= lower_rates.first_year
    had_caught_up = np.asarray(months) >= lower_rates.last_year
    return np.where(had_begun & ~had_caught_up, lower_rates.at(months), general_rates)


def subsidised_share(law: DatedRules, year: ArrayLike, *, income: Floats) -> Floats:
    """The part of a contribution that the state pays. `income` is a multiple of the A value."""
    is_low_paid = income <= law.at("contribution_subsidy_limit", year)
    return np.asarray(law.at("contribution_subsidy", year) * is_low_paid)


def standard_income(income: ArrayLike, *, floor: ArrayLike, ceiling: ArrayLike) -> Floats:
    """The income that counts for contributions and for benefits (기준소득월액, Decree art. 5)."""
    return np.asarray(np.clip(income, floor, ceiling))


def limit_following_a_value(
    notices: Schedule, a_value: Callable[[ArrayLike], Floats], last_notice_year: int
) -> Schedule:
    """The floor or the ceiling by month, carried on after the last notice (Decree art. 5).

    limit from July of t = limit before * A(t - 1) / A(t - 2), to the nearest 10,000 won
    """
    years = np.arange(last_notice_year + 1, _LAST_YEAR)
    ratios = revaluation_rate(a_value(years - 1), a_value(years - 2))
    limits = dict(notices.before(100 * (last_notice_year + 1)).steps)
    limit = limits[max(limits)]
    for year, ratio in zip(years.tolist(), ratios.tolist(), strict=True):
        # The thousandth of a won keeps binary fractions from rounding an exact half down.
        limit = (limit * ratio + _LIMITS_ROUNDED_TO / 2 + 0.001) // _LIMITS_ROUNDED_TO
        limit *= _LIMITS_ROUNDED_TO
        limits[100 * year + _JULY] = limit
    return Schedule.of(limits)
