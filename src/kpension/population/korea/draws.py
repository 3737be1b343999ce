"""The chance in each life: evenly spread lifetime ranks, and the ups and downs around them."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kpension.arrays import Floats
from kpension.panel.people import PAYING_AGES
from kpension.population.korea.axes import COHORTS

# Scores are only ranked, and single precision halves the work.
Scores = NDArray[np.float32]

# Multiples of these, less their whole parts, fill a cube more evenly than random points do. The
# first two are powers of the plastic number, which is best for a square; the rest are of the
# square roots of primes.
_STEPS = (0.7548776662, 0.5698402910, *np.sqrt([2, 3, 7, 11, 13]))


@dataclass(frozen=True)
class Ranks:
    """From 0 to 1, cohort by sex by person. Each cohort and sex has every rank once."""

    job: Floats
    income: Floats
    other_work: Floats
    topping_up: Floats
    refund: Floats
    buying_back: Floats
    claim: Floats
    serving: Floats


def even_ranks(random: np.random.Generator, people: int, kinds: int) -> list[Floats]:
    """Cohort by sex by person, for each kind. The first rises with the person's place.

    Every stretch of one kind's ranks has its even share of every other kind's.
    """
    places = np.arange(people)
    ranks = [np.broadcast_to((places + 0.5) / people, (len(COHORTS), 2, people))]
    for step in _STEPS[: kinds - 1]:
        shift = random.random((len(COHORTS), 2, 1))
        ranks.append(rank_of((places * step + shift) % 1))
    return ranks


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
    *,
    lasting: ArrayLike,
    carried_on: ArrayLike,
    weight_of_age: Floats,
) -> Scores:
    """A standard normal score at each age, cohort by sex by age by person.

        score(age) = sqrt(lasting) * own level + sqrt(1 - lasting) * shock(age)
        shock(age) = carried_on * shock(age - 1) + something new

    Each path is drawn given its weighted mean over ages, which in standard units is
    `lifetime_score`. So evenly spread lifetime scores give evenly spread lives, whatever the seed.
    `lasting` may differ by sex and `carried_on` by age. `weight_of_age` is cohort by sex by age.
    """
    cohorts, sexes, people = lifetime_score.shape
    lasting_share = np.broadcast_to(lasting, sexes)[:, None, None]
    carried = np.broadcast_to(carried_on, len(PAYING_AGES))

    paths = random.standard_normal((cohorts, sexes, len(PAYING_AGES), people), np.float32)
    for age in range(1, len(PAYING_AGES)):
        paths[:, :, age] *= np.float32(np.sqrt(1 - carried[age] ** 2))
        paths[:, :, age] += np.float32(carried[age]) * paths[:, :, age - 1]
    paths *= np.sqrt(1 - lasting_share).astype(np.float32)
    own_level = random.standard_normal((cohorts, sexes, 1, people))
    paths += (np.sqrt(lasting_share) * own_level).astype(np.float32)

    fading = np.cumsum(np.log(carried))
    covariance = lasting_share + (1 - lasting_share) * np.exp(-np.abs(fading[:, None] - fading))
    weight = weight_of_age + 1e-9
    with_the_mean = np.einsum("sab,csb->csa", covariance, weight)
    spread_of_mean = np.sqrt(np.einsum("csa,csa->cs", with_the_mean, weight))[..., None]
    drawn_score = np.einsum("csap,csa->csp", paths, weight.astype(np.float32)) / spread_of_mean
    loading = (with_the_mean / spread_of_mean).astype(np.float32)
    paths += loading[..., None] * (lifetime_score - drawn_score).astype(np.float32)[:, :, None]
    return paths
