"""Who is a member of which type at each age up to 59, and for how many months they pay."""

from functools import partial

import numpy as np

from kpension.arrays import Booleans, Integers
from kpension.panel.details import MemberType
from kpension.panel.people import CAREER_AGES, PAYING_AGES
from kpension.population.korea.axes import COHORTS, by_cohort, for_each_block
from kpension.population.korea.basis import Basis
from kpension.population.korea.choices import ages_of_leaving
from kpension.population.korea.draws import Ranks, Scores, normal, score_paths
from kpension.population.korea.places import Membership, places

# It takes a score beyond all others.
_FAR = np.float32(20)


def membership(basis: Basis, ranks: Ranks) -> Membership:
    """Each cohort, sex and age stands in a queue, and the published shares are dealt along it.

    The best placed for a job are the workplace members. The rest queue by their attachment to work
    of any kind. Scores change slowly, so most people keep their place from year to year. Those in
    other schemes go to the back, and so do those who claim their pension before 60.
    """
    job, other_work = _scores(basis, ranks)
    along_the_queue = places(basis, job.shape[-1])
    dealt = Membership(*np.zeros((2, *along_the_queue.months.shape), np.int8))

    def deal(block: slice, ages: slice) -> None:
        cells = block, slice(None), ages
        types = along_the_queue.member_type[cells]
        if types.any():
            jobs = np.count_nonzero(types == MemberType.WORKPLACE, axis=-1, keepdims=True)
            queue = _queue(job[cells], other_work[cells], jobs)
            place = _place_of_each(queue)
            dealt.member_type[cells] = types.take(place)
            dealt.months[cells] = along_the_queue.months[cells].take(place)

    first_claim_ages = basis.law.at("pension_age", COHORTS) - basis.law.at("claim_window", COHORTS)
    young = slice(0, int(first_claim_ages.min()) - PAYING_AGES[0])
    old = slice(young.stop, len(CAREER_AGES))
    _stand_back(job, other_work, _is_in_other_scheme(basis, ranks))
    for_each_block(partial(deal, ages=young))
    leaving_age = ages_of_leaving(
        basis, dealt.member_type[:, :, young], dealt.months[:, :, young], ranks
    )
    has_left = PAYING_AGES[old, None] >= leaving_age[:, :, None]
    _stand_back(job[:, :, old], other_work[:, :, old], has_left)
    for_each_block(partial(deal, ages=old))
    return dealt


def _stand_back(job: Scores, other_work: Scores, is_out: Booleans) -> None:
    """Sends them to the back of both queues."""
    np.subtract(job, _FAR, out=job, where=is_out)
    np.subtract(other_work, _FAR, out=other_work, where=is_out)


def _is_in_other_scheme(basis: Basis, ranks: Ranks) -> Booleans:
    """Civil servants, teachers and soldiers have their own (Act art. 6)."""
    joins = ranks.other_scheme < basis.behaviour.in_other_schemes.joined(COHORTS).T[..., None]
    is_old_enough = basis.behaviour.other_scheme_age <= CAREER_AGES
    return np.asarray(joins[:, :, None] & is_old_enough[:, None])


def _scores(basis: Basis, ranks: Ranks) -> tuple[Scores, Scores]:
    """For a job in a workplace, and for work of any kind."""
    shares = basis.shares
    paths = partial(
        score_paths,
        basis.random,
        lasting=basis.behaviour.lasting_attachment.values,
        carried_on=basis.behaviour.attachment_carried_on,
        weight=by_cohort(shares.workplace + shares.regional)[:, :, : len(CAREER_AGES), None],
    )
    job = paths(normal(ranks.job))
    other_work = paths(normal(ranks.other_work))
    link = basis.behaviour.job_and_other_work
    other_work *= np.float32(np.sqrt(1 - link**2))
    other_work += np.float32(link) * job
    return job, other_work


def _queue(job: Scores, other_work: Scores, jobs: Integers) -> Integers:
    """The people of each cell in order. The first `jobs` of them are the best by `job`."""
    from_the_top = np.sort(job, axis=-1)[..., ::-1]
    best_without_a_job = np.take_along_axis(from_the_top, np.minimum(jobs, job.shape[-1] - 1), -1)
    return np.argsort(-np.where(job > best_without_a_job, job + _FAR, other_work), axis=-1)


def _place_of_each(queue: Integers) -> Integers:
    """Where each person stands, with the places numbered on through all the cells."""
    place_numbers = np.arange(queue.size).reshape(queue.shape)
    first_of_cell = place_numbers[..., :1]
    place = np.empty(queue.size, np.int64)
    place[first_of_cell + queue] = place_numbers
    return place.reshape(queue.shape)
