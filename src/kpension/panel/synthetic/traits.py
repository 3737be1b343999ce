"""Who the made-up people are: cohort, sex, activity and income level.

They are dealt out evenly and not drawn independently, so that even a small cell has the study's
means. Any range of people can be made without the rest.
"""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.panel.synthetic.activity import activity_table
from kpension.panel.synthetic.inputs import OTHERS, QUINTILES, targets

# Multiples of these fill the unit interval evenly, and independently of each other.
_GOLDEN, _ROOT_2, _ROOT_3 = (5**0.5 - 1) / 2, 2**0.5, 3**0.5
# How far the outer quintiles reach beyond their means, against the distance to their inner edges.
_BOTTOM_REACH, _TOP_REACH = 1.5, 2.0


@dataclass(frozen=True)
class Traits:
    birth_year: Integers
    female: Booleans
    activity: Integers
    income_effect: Floats


def traits(numbers: Integers, people: int, seed: int) -> Traits:
    """The people with these `numbers`, from 0, in a register of `people`."""
    goal, table = targets(), activity_table()
    start, sex_start, activity_start = np.random.default_rng(seed).random(3)
    stride = next(n for n in count(round(people * _GOLDEN)) if math.gcd(n, people) == 1)
    seat = (numbers * stride + int(start * people)) % people

    sizes = goal.people.ravel()
    ends = np.cumsum(sizes)
    position = (seat + 0.5) / people * ends[-1]
    cell = np.searchsorted(ends, position)
    cohort, group = np.divmod(cell, QUINTILES + 1)
    within = 1 - (ends[cell] - position) / sizes[cell]
    # The others have the same spread of incomes as their cohort's members.
    rank = np.clip(
        np.where(group == OTHERS, within * QUINTILES, group + within), 0, QUINTILES - 1e-9
    )
    quintile = rank.astype(np.int64)

    female = (seat * _ROOT_2 + sex_start) % 1 < goal.share_of_women[cohort, quintile]
    sex = female.view(np.int8)
    draw = (seat * _ROOT_3 + activity_start) % 1 * table.cumulative[cohort, group, sex, -1]
    level = np.count_nonzero(table.cumulative[cohort, group, sex] < draw[:, None], axis=1)
    income = _relative_income(cohort, quintile, rank - quintile)
    effect = np.log(income) - table.log_income[cohort, sex, level]
    return Traits(goal.cohorts[cohort], female, level + 1, effect)


def _relative_income(cohort: Integers, quintile: Integers, within: Floats) -> Floats:
    """A curve that rises through each cohort, and has the study's mean in each quintile."""
    means = targets().relative_income
    inner = np.sqrt(means[:, :-1] * means[:, 1:])
    bottom = means[:, 0] - _BOTTOM_REACH * (inner[:, 0] - means[:, 0])
    top = means[:, -1] + _TOP_REACH * (means[:, -1] - inner[:, -1])
    edges = np.column_stack([bottom, inner, top])
    low, high = edges[cohort, quintile], edges[cohort, quintile + 1]
    power = (high - low) / (means[cohort, quintile] - low) - 1
    return np.asarray(low + (high - low) * within**power)
