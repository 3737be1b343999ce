"""The survivor pension (퇴직유족연금, Act arts. 54 and 55)."""

import numpy as np
from numpy.typing import ArrayLike

from kpension.arrays import Floats
from kpension.law.statute import DatedRules


def promised_to_survivor(law: DatedRules, hired: ArrayLike, *, pension: Floats | float) -> Floats:
    """By the year hired: 70% of the retirement pension, or 60% for those hired from 2010."""
    return law.at("survivor_rate", hired) * pension


def survivor_pension(
    law: DatedRules, death_year: ArrayLike, *, pension: Floats | float, promised: Floats | float
) -> Floats:
    """What was `promised_to_survivor`, but at most 60% of the pension after a death from 2016."""
    return np.asarray(np.minimum(promised, law.at("most_survivor_rate", death_year) * pension))
