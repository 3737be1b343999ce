"""Who pays what: the rate, the limits on income, and the refund."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.old_age import revaluation_rate
from kpension.law.schedule import Schedule
from kpension.law.statute import Law, series

_LAST_YEAR = 2200


def contribution_rates(law: Law, years: ArrayLike, birth_years: ArrayLike) -> Floats:
    """With a phase-in, each cohort's rate follows the schedule by at most its own step a year."""
    rates = law.contribution_rate.at(years)
    if law.contribution_phase_in is None:
        return rates
    steps, cohort = np.unique(law.contribution_phase_in.at(birth_years), return_inverse=True)
    span = np.arange(law.phase_in_from - 1, max(np.max(years), law.phase_in_from) + 1)
    paths = np.outer(law.contribution_rate.at(span), np.ones(len(steps)))
    for before, now in pairwise(paths):
        np.clip(now, before - steps, before + steps, out=now)
    rows = np.asarray(years) - span[0]
    return np.where(
        rows > 0, paths[np.maximum(rows, 0), cohort.reshape(np.shape(birth_years))], rates
    )


def income_limits(a_value: Callable[[ArrayLike], Floats], last_known: int) -> list[Schedule]:
    """The floor and the ceiling by month. After July of `last_known` they follow the A value."""
    years = np.arange(last_known + 1, _LAST_YEAR)
    ratios, limits = revaluation_rate(a_value(years - 1), a_value(years - 2)), []
    for name in ("income_floor", "income_ceiling"):
        steps = list(series("income_limits", name).before(100 * (last_known + 1)).steps)
        for year, ratio in zip(years.tolist(), ratios.tolist(), strict=True):
            steps.append((100 * year + 7, (steps[-1][1] * ratio + 5000.001) // 10_000 * 10_000))
        limits.append(Schedule(tuple(steps)))
    return limits


def yearly_mean(by_month: Schedule, years: ArrayLike) -> Floats:
    distinct, places = np.unique(years, return_inverse=True)
    means = by_month.at(100 * distinct[:, None] + np.arange(1, 13)).mean(axis=1)
    return np.asarray(means[places].reshape(np.shape(years)))


def refund_factor(deposit_rate: Schedule, paid_in: ArrayLike, refunded_in: ArrayLike) -> Floats:
    """What a won of contributions comes back as, with simple interest (Decree art. 50)."""
    accrued = np.cumsum(deposit_rate.at(np.arange(int(np.max(refunded_in)) + 1)))
    return np.asarray(
        1 + accrued[np.asarray(refunded_in)] - accrued[np.minimum(paid_in, refunded_in)]
    )
