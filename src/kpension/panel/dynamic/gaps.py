"""Refitting the logits for a survey that skips many years.

A survey of every second year never shows one year after another. Its first fit takes the step from
year to year from the prior, and a second fit, with the gaps drawn, brings it in line with the data.
"""

from dataclasses import replace
from functools import partial, reduce
from operator import add

import numpy as np

from kpension.arrays import Floats
from kpension.files.messages import message
from kpension.panel.dynamic.chance import Chance
from kpension.panel.dynamic.estimation import ESTIMATION_SEED, Estimates, Prior
from kpension.panel.dynamic.lives import Lives, ever_so_far
from kpension.panel.dynamic.months import Paying, whole_months
from kpension.panel.dynamic.paying import fit_chain
from kpension.panel.dynamic.record import outcome_counts
from kpension.panel.register import UNOBSERVED, Histories, Register


def refitted(register: Register, estimates: Estimates, paying: Paying, prior: Prior) -> Estimates:
    count = partial(_counts, paying=paying)
    counts = reduce(add, register.parts.map(count, message("Filling in gaps")))
    counts /= estimates.overview.mean_weight
    chains = {
        direction: fit_chain(of_direction, chain.usual, direction, prior.chains[direction])
        for (direction, chain), of_direction in zip(paying.own.items(), counts, strict=True)
    }
    return replace(estimates, chains=chains)


def _counts(people: Histories, paying: Paying) -> Floats:
    """For each direction, of the years from each person's first seen to their last."""
    lives = Lives.of(people)
    months = whole_months(lives, paying, Chance.of(people.ids, ESTIMATION_SEED))
    is_seen = lives.months != UNOBSERVED
    has_begun = ever_so_far(is_seen)
    goes_on = ever_so_far(is_seen[::-1])[::-1]
    without_gaps = Lives(people, np.where(has_begun & goes_on, months, lives.months))
    chains = paying.own.values()
    return np.array([outcome_counts(without_gaps, c.usual, c.direction) for c in chains])
