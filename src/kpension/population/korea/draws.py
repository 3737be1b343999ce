"""The chance in each life: evenly spread lifetime ranks, and the ups and downs around them."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kpension.arrays import Floats
from kpension.population.korea.axes import BLOCKS, for_each_block

# Scores are only ranked, and single precision halves the work.
Scores = NDArray[np.float32]

# The fractional parts of such a number's multiples fill the space from 0 to 1 far more evenly than
# random points do. The first is the golden ratio, which does it best.
_STEPS = ((1 + 5**0.5) / 2, 2**0.5, 3**0.5, (3 + 13**0.5) / 2, 7**0.5)


@dataclass(frozen=True)
class Ranks:
    """Those that a life starts with, from 0 to 1, cohort by sex by person."""

    job: Floats
    other_work: Floats
    refund: Floats
    claim: Floats
    other_scheme: Floats
    serving: Floats


def even_ranks(random: np.random.Generator, along: np.ndarray, kinds: int) -> list[Floats]:
    """Ranks of several kinds, which have nothing to do with `along` or with each other.

    People are the last axis. Any run of them in order of `along` has its even share of high and low
    ranks, which random ones would have only on average.
    """
    place = np.empty(along.shape)
    np.put_along_axis(place, along.argsort(kind="stable"), np.arange(along.shape[-1]), axis=-1)
    shifts = random.random((kinds, *along.shape[:-1], 1))
    return [
        rank_of((place * step + shift) % 1) for step, shift in zip(_STEPS, shifts, strict=False)
    ]


def rank_of(values: np.ndarray) -> Floats:
    """Along the last axis, from 0 for the lowest to 1, at the middle of each one's share."""
    ranks = np.empty(values.shape)
    people = values.shape[-1]
    np.put_along_axis(ranks, values.argsort(axis=-1), (np.arange(people) + 0.5) / people, axis=-1)
    return ranks


def normal(ranks: Floats) -> Floats:
    """The standard normal value at each of the ranks that `rank_of` gives."""
    people = ranks.shape[-1]
    values = np.array([NormalDist().inv_cdf((place + 0.5) / people) for place in range(people)])
    return np.asarray(values[(ranks * people).astype(np.int64)])


def score_paths(
    random: np.random.Generator,
    lifetime_score: Floats,
    weight: np.ndarray,
    *,
    lasting: ArrayLike,
    carried_on: ArrayLike,
) -> Scores:
    """A standard normal score at each age, cohort by sex by age by person.

        score(age) = sqrt(lasting) * own level + sqrt(1 - lasting) * shock(age)
        shock(age) = carried_on * shock(age - 1) + something new

    Each path is then moved up or down, so that its mean over the ages that have `weight` is as many
    standard deviations from zero as `lifetime_score` says. So evenly spread lifetime scores give
    evenly spread lives, whatever the seed. `lasting` may differ by sex, and `carried_on` by age.
    """
    cohorts, sexes, people = lifetime_score.shape
    ages = weight.shape[2]
    lasting_share = np.broadcast_to(lasting, sexes)[:, None]
    carried = np.broadcast_to(carried_on, ages).astype(np.float32)
    paths = np.empty((cohorts, sexes, ages, people), np.float32)
    streams = dict(zip((block.start for block in BLOCKS), random.spawn(len(BLOCKS)), strict=True))

    def draw(block: slice) -> None:
        shocks = streams[block.start].standard_normal(dtype=np.float32, out=paths[block])
        shocks[:, :, 1:] *= np.sqrt(1 - carried[1:, None] ** 2)
        for age in range(1, ages):
            shocks[:, :, age] += carried[age] * shocks[:, :, age - 1]
        shocks *= np.sqrt(1 - lasting_share[..., None]).astype(np.float32)

        own_weight = weight[block].astype(np.float32)
        total_weight = np.maximum(own_weight.sum(axis=2), 1e-9)
        mean_shock = np.einsum("csap,csap->csp", shocks, own_weight) / total_weight
        spread = np.sqrt(lasting_share + mean_shock.var(axis=-1, keepdims=True))
        shocks += (spread * lifetime_score[block] - mean_shock).astype(np.float32)[:, :, None]

    for_each_block(draw)
    return paths
