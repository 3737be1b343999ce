"""How much of the window each made-up person pays for, so that the fits give the study's years.

Activity counts half-years: two for a year paid in full, and one for a year paid in part. In the
folded logit a full year is +13.8, an empty one -13.8 and a part year near 0. So a person's density
effect, and with it the whole fitted career, follows from cohort, sex and activity alone.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national import FIRST_YEAR
from kpension.law.national.act import national_law
from kpension.law.national.old_age import years_needed_by_cohort
from kpension.panel.fitting.equations import FOLDED_LOGIT, age_profile
from kpension.panel.people import CAREER_AGES
from kpension.panel.synthetic.inputs import OTHERS, inputs, targets

_STEEPEST_TILT = 60.0
_BISECTIONS = 50


@dataclass(frozen=True)
class ActivityTable:
    """The last axis is activity, from 1. Men come before women."""

    # By cohort, group and sex: the share of people with at most this activity.
    cumulative: Floats
    # By cohort and sex: the log relative income of a career whose income effect is zero.
    log_income: Floats


def observed_ages(birth_year: Integers) -> Booleans:
    first, last = inputs().window
    years = birth_year[:, None] + CAREER_AGES
    return np.asarray((years >= first) & (years <= last))


@cache
def activity_table() -> ActivityTable:
    goal = targets()
    observed = observed_ages(goal.cohorts)
    span = observed.sum(axis=1)[:, None, None]
    # From -1 for no year paid to 1 for all of them.
    lean = np.arange(1, 2 * span.max() + 1) / span - 1

    profile = age_profile(np.array(inputs().density_slopes))
    mean_profile = np.einsum("ca,sa->cs", observed, profile)[..., None] / span
    logit = (FOLDED_LOGIT[-1] * lean - mean_profile)[..., None] + profile[:, None, :]
    in_scheme = goal.cohorts[:, None] + CAREER_AGES >= FIRST_YEAR
    density = in_scheme[:, None, None, :] / (1 + np.exp(-logit))
    years = density.sum(axis=-1)
    income = np.exp(age_profile(np.array(inputs().income_slopes)))

    needed = years_needed_by_cohort(national_law(), goal.cohorts)[:, None, None]
    shares = np.concatenate(
        [_of_members(lean, years, needed), _of_others(lean, years, needed)[:, None]], axis=1
    )
    log_income = np.log(np.einsum("csja,sa->csj", density, income) / years)
    return ActivityTable(np.cumsum(shares, axis=-1), log_income)


def _of_members(lean: Floats, years: Floats, needed: Floats) -> Floats:
    """The most even spread over qualifying activities that has each cell's mean years."""
    goal = targets()
    allowed = ((lean <= 1) & ((years >= needed) | (lean == 1)))[:, None]
    by_sex = np.stack([1 - goal.share_of_women, goal.share_of_women], axis=-1)
    high = np.full((len(goal.cohorts), OTHERS, 1, 1), _STEEPEST_TILT)
    low = -high
    for _ in range(_BISECTIONS):
        tilt = (low + high) / 2
        shares = _tilted(lean[:, None], tilt, allowed)
        mean_years = np.einsum("cqsj,csj,cqs->cq", shares, years, by_sex)
        too_few = (mean_years < goal.contribution_years)[..., None, None]
        low, high = np.where(too_few, tilt, low), np.where(too_few, high, tilt)
    return shares


def _of_others(lean: Floats, years: Floats, needed: Floats) -> Floats:
    """In a cohort that has cells, the others are those who fail to qualify."""
    goal = targets()
    young = goal.cohorts > goal.cohorts[goal.tabled][-1]
    allowed = (lean <= 1) & ((years < needed) | ~goal.tabled[:, None, None])
    allowed[..., 0] = True
    return _tilted(lean, np.where(young, inputs().young_tilt, 0.0)[:, None, None], allowed)


def _tilted(lean: Floats, tilt: Floats, allowed: Booleans) -> Floats:
    weight = np.exp(tilt * np.minimum(lean, 1)) * allowed
    return np.asarray(weight / weight.sum(axis=-1, keepdims=True))
