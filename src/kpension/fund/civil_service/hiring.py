"""How many are hired, and at what ages."""

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.cells import AGE, by_occupation
from kpension.fund.civil_service.inputs import INPUTS
from kpension.scenario.civil.columns import YOUNGEST


def hires(*, members: Floats, members_before: Floats, exits: Floats) -> Floats:
    """Enough to reach `members` at the end of the year. Nobody is dismissed."""
    return np.maximum(members - members_before + exits, 0)


def sex_shares() -> Floats:
    """Each sex's share of its occupation, to broadcast against the cells."""
    men = by_occupation(INPUTS.members.share_of_men)
    return np.concatenate([men, 1 - men], axis=1)


def entry_age_shares(mean_ages: tuple[float, ...], shrunk_to: float = 1.0) -> Floats:
    """The share hired at each age, for each occupation and sex. The axis of service has length 1.

        entry age = 18 + a gamma variable, whose mean is `shrunk_to` * (mean age - 18)

    `mean_ages` are those of general men and women, and then of those in education.
    """
    from scipy.special import gammainc

    shape = INPUTS.members.entry_shape
    scale = shrunk_to * (np.reshape(mean_ages, (2, 2, 1, 1)) - YOUNGEST) / shape
    lower_edge = np.maximum(AGE - YOUNGEST - 0.5, 0)
    upper_edge = np.maximum(AGE - YOUNGEST + 0.5, 0)
    shares = gammainc(shape, upper_edge / scale) - gammainc(shape, lower_edge / scale)
    return scaled_to_one(shares * (INPUTS.members.last_entry_age >= AGE))


def scaled_to_one(by_age: Floats) -> Floats:
    """So that the ages of each occupation and sex add up to one."""
    return np.asarray(by_age / by_age.sum(axis=-2, keepdims=True))
