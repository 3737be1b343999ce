"""A few of Korea's cohorts, for tests that value whole lives many times."""

from dataclasses import replace
from functools import cache

import numpy as np

import kpension as kp
from kpension.panel.streaming.partitions import Partitions


@cache
def some_cohorts():
    """The time goes by cohort. These come in pairs, so that some are married to each other."""
    everyone = kp.korean_careers(people=20_000, seed=5)
    [part] = everyone.parts
    born = [1955, 1957, 1966, 1969, 1974, 1976, 1988, 1991, 2008, 2010, 2050]
    chosen = part.take(np.flatnonzero(np.isin(part.birth_year, born)))
    return replace(everyone, parts=Partitions([chosen]))
