"""Who passes the Basic Pension's means test: the households with the least income.

Income is a household's National Pensions plus an assumed other income. That has a log-logistic
spread around its quintile's median, so passing is a chance and moves smoothly under a reform.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.benefits.whole.assumptions import ASSUMED
from kpension.benefits.whole.basis import FIRST_COHORT, Basis, in_years
from kpension.benefits.whole.by_year import has_reached, row_by_row
from kpension.benefits.whole.census import Census
from kpension.benefits.whole.headcounts import headcount_factors, standing_for
from kpension.benefits.whole.households import households_of
from kpension.benefits.whole.marriages import Marriages
from kpension.law.schedule import Schedule
from kpension.mortality.life_tables import LAST_AGE
from kpension.panel.ranking import QUINTILES
from kpension.panel.streaming.computing import on_threads
from kpension.population.korea.axes import COHORTS

MEDIAN_OTHER_INCOME = np.array(ASSUMED.means_test.other_income)
# Households are counted by their pensions, to the nearest hundredth of the A value.
_STEP = 0.01
_PENSIONS: Floats = _STEP * np.arange(200.0)
# A year has some thirty cohorts, so a sample of each gives the covered share to 0.1 points.
_ENOUGH_OF_A_COHORT = 256
_COHORTS_AT_A_TIME = 6
_HIGHEST_THRESHOLD = 1e6
_BISECTIONS = 30


def passing_chance(threshold: Floats, pensions: Floats, median: Floats) -> Floats:
    """All are monthly multiples of the A value.

    chance = room / (room + median other income), where room = max(threshold - pensions, 0)
    """
    room = np.maximum(threshold - pensions, 0)
    room /= room + median
    return np.asarray(room)


@dataclass(frozen=True)
class Thresholds:
    """Monthly multiples of the A value: for the Basic Pension, and for its poorest band."""

    covered: Schedule
    poorest: Schedule

    @classmethod
    def of(cls, basis: Basis, korea: Census) -> Self:
        """At which the law's shares of the elderly pass."""
        elderly = _elderly_by_income(basis, korea)
        return cls(
            covered=_threshold(basis, elderly, "basic_pension_coverage"),
            poorest=_threshold(basis, elderly, "basic_pension_poorest_share"),
        )


def _threshold(basis: Basis, elderly: Floats, share: str) -> Schedule:
    """After the last year that the `elderly` are counted in, their incomes stay as they are."""
    shares = basis.law.schedules[share]
    counted_years = _first_year(basis) + np.arange(len(elderly))
    years = np.union1d(counted_years, [year for year, _ in shares.steps])
    rows = np.clip(years - counted_years[0], 0, len(elderly) - 1)
    return Schedule.of(dict(zip(years, _solved(elderly[rows], shares.at(years)), strict=True)))


def _elderly_by_income(basis: Basis, korea: Census) -> Floats:
    """How many are of age: year by household's quintile by its pensions.

    The years run from the Basic Pension's first until the last of the built-in cohorts is of age.
    """
    youngest = youngest_age(basis)
    years = np.arange(_first_year(basis), COHORTS[-1] + youngest + 1)
    factors = headcount_factors(basis, korea, int(years[-1]))
    birth_years = np.arange(max(years[0] - LAST_AGE, FIRST_COHORT), COHORTS[-1] + 1)
    groups = np.array_split(birth_years, len(birth_years) // _COHORTS_AT_A_TIME)
    counts = np.zeros((len(years), QUINTILES, len(_PENSIONS)))

    @row_by_row()
    def counted(some: Integers) -> tuple[slice, Floats]:
        is_old = slice(*np.searchsorted(years, [some[0] + youngest, some[-1] + LAST_AGE + 1]))
        return is_old, _by_income(basis, korea, factors, some, years[is_old])

    for is_old, of_some in on_threads(counted, groups):
        counts[is_old] += of_some
    return counts


def _by_income(
    basis: Basis, korea: Census, factors: Floats, birth_years: Integers, years: Integers
) -> Floats:
    """The same for some birth years."""
    samples = [_sample(korea, birth_year) for birth_year in birth_years]
    rows, multiple = map(np.concatenate, zip(*samples, strict=True))
    people = korea.people.take(rows)
    spouses = korea.spouses_at(rows)
    marriages = Marriages.of(basis, people, spouses, years)
    households = households_of(basis, people, spouses, marriages, slice(None))

    last_born_of_age = years - basis.law.at("basic_pension_age", years)
    weight = standing_for(people, factors, years) * multiple
    weight *= has_reached(last_born_of_age, people.birth_year)
    weight *= in_years(basis.alive, people.curve, years)
    in_couples = weight * households.couple_chance

    counts = np.zeros(len(years) * QUINTILES * len(_PENSIONS))
    year_and_quintile = QUINTILES * np.arange(len(years))[:, None] + households.quintile - 1
    first_cell = len(_PENSIONS) * year_and_quintile
    for count, pensions in (
        (in_couples, households.pensions_as_couple),
        (weight - in_couples, households.pensions_alone),
    ):
        step = np.minimum(pensions / _STEP + 0.5, len(_PENSIONS) - 1).astype(np.int64)
        counts += np.bincount((first_cell + step).ravel(), count.ravel(), len(counts))
    return counts.reshape(len(years), QUINTILES, len(_PENSIONS))


def _sample(korea: Census, birth_year: int) -> tuple[Integers, Floats]:
    """The rows of some of a cohort, and how many of it each stands in for."""
    born = korea.born_in(birth_year, birth_year)
    size = born.stop - born.start
    one_in = max(size // _ENOUGH_OF_A_COHORT, 1)
    rows = np.arange(born.start + birth_year % one_in, born.stop, one_in)
    return rows, np.full(len(rows), size / len(rows))


def youngest_age(basis: Basis) -> int:
    """At which the Basic Pension is paid in any year."""
    return int(min(age for _, age in basis.law.schedules["basic_pension_age"].steps))


def _first_year(basis: Basis) -> int:
    return basis.law.schedules["basic_pension_standard"].first_year // 100


def _solved(elderly: Floats, coverage: Floats) -> Floats:
    """By bisection on the threshold's log."""
    if not coverage.any():
        return coverage
    wanted = coverage * elderly.sum(axis=(1, 2))
    # Most of the higher pensions are nobody's.
    is_drawn = elderly.any(axis=(0, 1))
    elderly = elderly.compress(is_drawn, axis=2)
    pensions = np.broadcast_to(_PENSIONS[is_drawn], elderly.shape[1:])
    high = np.full(len(wanted), _HIGHEST_THRESHOLD)
    low = 1 / high
    for _ in range(_BISECTIONS):
        middle = np.sqrt(low * high)
        chance = passing_chance(middle[:, None, None], pensions, MEDIAN_OTHER_INCOME[:, None])
        is_too_low = np.einsum("yqp,yqp->y", chance, elderly) < wanted
        low = np.where(is_too_low, middle, low)
        high = np.where(is_too_low, high, middle)
    return np.asarray(np.sqrt(low * high) * (coverage > 0))
