"""Who is a member of which type at each age up to 59, and for how many months they pay."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national.act import NationalLaw
from kpension.panel.details import MemberType, SmallIntegers
from kpension.panel.people import CAREER_AGES, PAYING_AGES
from kpension.population.ages import yearly_total
from kpension.population.figures import joined
from kpension.population.korea.axes import COHORTS, YEARS, by_cohort, residents_of_age
from kpension.population.korea.choices import ages_of_leaving
from kpension.population.korea.draws import Ranks, Scores, normal, score_paths
from kpension.population.korea.inputs import MEMBERS, Behaviour
from kpension.population.korea.member_shares import member_shares
from kpension.population.official import official_projection

# It takes a score beyond all others.
_FAR = np.float32(20)
_SCALING_ROUNDS = 10


@dataclass(frozen=True)
class Membership:
    """Cohort by sex by age by person."""

    member_type: SmallIntegers
    months: SmallIntegers


def membership(
    random: np.random.Generator, law: NationalLaw, ranks: Ranks, behaviour: Behaviour
) -> Membership:
    """Each cohort, sex and age stands in a queue, and the published shares are dealt along it.

    The best placed for a job are the workplace members. The rest queue by their attachment to work
    of any kind. Scores change slowly, so most people keep their place from year to year. Those in
    other schemes go to the back, and so do those who claim their pension before 60.
    """
    job, other_work = _scores(random, ranks, behaviour)
    along_the_queue = _along_the_queue(job.shape[-1], behaviour)
    dealt = Membership(*np.zeros((2, *along_the_queue.months.shape), np.int8))

    def deal(ages: slice) -> None:
        types = along_the_queue.member_type[:, :, ages]
        jobs = (types == MemberType.WORKPLACE).sum(axis=-1, keepdims=True)
        queue = _queue(job[:, :, ages], other_work[:, :, ages], jobs)
        np.put_along_axis(dealt.member_type[:, :, ages], queue, types, axis=-1)
        np.put_along_axis(dealt.months[:, :, ages], queue, along_the_queue.months[:, :, ages], -1)

    first_claim_age = int((law.at("pension_age", COHORTS) - law.at("claim_window", COHORTS)).min())
    young = slice(0, first_claim_age - PAYING_AGES[0])
    old = slice(young.stop, len(CAREER_AGES))
    _stand_back(job, other_work, _is_in_other_scheme(ranks, behaviour))
    deal(young)
    leaving_age = ages_of_leaving(
        law, dealt.member_type[:, :, young], dealt.months[:, :, young], ranks, behaviour
    )
    _stand_back(
        job[:, :, old], other_work[:, :, old], PAYING_AGES[old, None] >= leaving_age[:, :, None]
    )
    deal(old)
    return dealt


def _stand_back(job: Scores, other_work: Scores, is_out: Booleans) -> None:
    """Sends them to the back of both queues."""
    np.subtract(job, _FAR, out=job, where=is_out)
    np.subtract(other_work, _FAR, out=other_work, where=is_out)


def _is_in_other_scheme(ranks: Ranks, behaviour: Behaviour) -> Booleans:
    """Civil servants, teachers and soldiers have their own (Act art. 6)."""
    joins = ranks.other_scheme < behaviour.in_other_schemes.joined(COHORTS).T[..., None]
    return np.asarray(joins[:, :, None] & (CAREER_AGES[:, None] >= behaviour.other_scheme_age))


def _scores(
    random: np.random.Generator, ranks: Ranks, behaviour: Behaviour
) -> tuple[Scores, Scores]:
    """For a job in a workplace, and for work of any kind."""
    shares = member_shares()
    paths = partial(
        score_paths,
        random,
        lasting=behaviour.lasting_attachment.values,
        carried_on=behaviour.attachment_carried_on,
        weight=by_cohort(shares.workplace + shares.regional)[:, :, : len(CAREER_AGES), None],
    )
    job = paths(normal(ranks.job))
    other_work = paths(normal(ranks.other_work))
    link = behaviour.job_and_other_work
    other_work *= np.float32(np.sqrt(1 - link**2))
    other_work += np.float32(link) * job
    return job, other_work


def _queue(job: Scores, other_work: Scores, jobs: Integers) -> Integers:
    """The people of each cell in order. The first `jobs` of them are the best by `job`."""
    from_the_top = np.sort(job, axis=-1)[..., ::-1]
    best_without_a_job = np.take_along_axis(from_the_top, np.minimum(jobs, job.shape[-1] - 1), -1)
    return np.argsort(-np.where(job > best_without_a_job, job + _FAR, other_work), axis=-1)


def _along_the_queue(people: int, behaviour: Behaviour) -> Membership:
    """By place in the queue: workplace, voluntary, regional and exempt members, then the rest."""
    shares = member_shares()
    sizes = {
        MemberType.WORKPLACE: _headcount(shares.workplace, people),
        MemberType.VOLUNTARY: _headcount(shares.voluntary, people),
        MemberType.REGIONAL: _headcount(shares.regional, people),
        MemberType.EXEMPT: _headcount(shares.exempt, people),
    }
    ends = np.minimum(np.cumsum(list(sizes.values()), axis=0), people)
    in_turn = np.diff(np.moveaxis(ends, 0, -1), prepend=0, append=people)
    kinds = np.array([*sizes, MemberType.NONE], np.int8)
    member_type = np.repeat(np.resize(kinds, in_turn.size), in_turn.ravel())
    member_type = member_type.reshape(*in_turn.shape[:-1], people)

    collection = MEMBERS.collection
    covered = np.array([collection.regional_part_years.get(year, 1) for year in YEARS.tolist()])
    months = np.int8(12) * (member_type == MemberType.VOLUNTARY)
    months[member_type == MemberType.WORKPLACE] = _months_paid(
        in_turn[..., 0], collection.workplace, collection.workplace_part_year
    )
    months[member_type == MemberType.REGIONAL] = _months_paid(
        in_turn[..., 2],
        by_cohort(_regional_collection(behaviour)),
        collection.regional_part_year,
        by_cohort(np.broadcast_to(covered[:, None, None], shares.regional.shape)),
    )
    return Membership(member_type, months)


def _regional_collection(behaviour: Behaviour) -> Floats:
    """The share of regional members' months that are paid, year by sex by age.

    The odds of paying rise with age, and are scaled to each year's overall share.
    """
    later = official_projection(MEMBERS.valuation).paths.collection
    overall = joined({MEMBERS.collection.early_until: behaviour.early_collection} | later, YEARS)
    members = member_shares().regional * residents_of_age() + 1e-9
    odds = np.exp(behaviour.collection_with_age * (PAYING_AGES - 39) / 20) * np.ones(members.shape)
    for _ in range(_SCALING_ROUNDS):
        paid = yearly_total(members * odds / (1 + odds)) / yearly_total(members)
        odds *= (overall / (1 - overall) * (1 - paid) / paid)[:, None, None]
    return np.asarray(odds / (1 + odds))


def _months_paid(
    members: Integers, collected: Floats | float, paying_in_part: float, covered: Floats | float = 1
) -> Floats:
    """For each cell's members in turn: the first pay all year, and the last not at all.

    A band between them pays for part of it, so that the share `collected` is paid in all. `covered`
    is the share of the year in which they could pay.
    """
    sizes = members.ravel()

    def each(by_cell: Floats | float) -> Floats | float:
        return by_cell if np.isscalar(by_cell) else np.repeat(by_cell, sizes)  # type: ignore[return-value]

    place = np.arange(0.5, sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    position = place / np.repeat(sizes, sizes)
    band = np.minimum(paying_in_part, 2 * (1 - collected))
    share_of_year = np.clip(0.5 + (each(collected) - position) / each(band), 0, 1)
    return np.asarray(np.rint(12 * each(covered) * share_of_year))


def _headcount(share: Floats, people: int) -> Integers:
    """How many of a cell's people make up its share: cohort by sex by age.

    Each rounding makes up for those before it, so that a year's weighted total is right.
    """
    residents = residents_of_age().reshape(len(YEARS), -1)
    wanted = people * share.reshape(residents.shape)
    counts = np.zeros(residents.shape)
    owed = np.zeros(len(YEARS))
    for cell in np.flatnonzero(wanted.any(axis=0)):
        due = wanted[:, cell] + owed / residents[:, cell]
        counts[:, cell] = np.maximum(np.rint(due), 0)
        owed = (due - counts[:, cell]) * residents[:, cell]
    return by_cohort(counts.reshape(share.shape)).astype(np.int64)
