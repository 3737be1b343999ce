"""The built-in people, put together step by step."""

from dataclasses import fields, replace
from functools import cache
from typing import Annotated

import numpy as np
import pyarrow as pa

from kpension.arrays import Floats, Integers
from kpension.files.arguments import Seed, Within, checked
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import Careers, GivenCareers
from kpension.panel.details import NEVER, DetailedCareers, in_detail
from kpension.panel.people import PAYING_AGES, People
from kpension.panel.provenance import KOREA_SOURCE, Provenance
from kpension.panel.streaming.partitions import Partitions
from kpension.population.ages import MEN, WOMEN
from kpension.population.figures import joined
from kpension.population.korea import KOREA_PEOPLE, KOREA_SEED
from kpension.population.korea.axes import COHORTS, all_residents
from kpension.population.korea.basis import Basis
from kpension.population.korea.choices import claim_offsets
from kpension.population.korea.draws import Ranks, even_ranks
from kpension.population.korea.families import Families, families
from kpension.population.korea.incomes import incomes
from kpension.population.korea.inputs import Inputs, inputs_with
from kpension.population.korea.membership import membership
from kpension.population.korea.quintiles import even_out_quintiles
from kpension.population.korea.top_ups import top_ups
from kpension.population.schedules import OPEN_AGE

# They were over 68 when the scheme began, so a man and a woman of each birth year are enough.
_ELDER_COHORTS = np.arange(FIRST_YEAR - OPEN_AGE, COHORTS[0])
_PEOPLE_IN_A_PART = 150_000

# The fewest give each birth year a few men and women, and the most need about 4 GiB.
HowMany = Annotated[int, Within(1000, limit=1_000_000)]


@checked
def korean_careers(*, people: HowMany = KOREA_PEOPLE, seed: Seed = KOREA_SEED) -> Careers:
    """Make the built-in people, who stand for everyone in Korea born from 1888 to 2050.

    They are synthetic: they are made up to match published statistics of members and pensioners,
    and are not real people. They include those who never pay. Each person's weight is the number of
    people that they stand for at age 18, or in 1988 if that is later.

    Args:
        people: How many people to make. More give smoother results, and take longer.
        seed: The same seed always gives the same people.

    Returns:
        `Careers`, to use with the scenario "current" and its reforms.
    """
    if (people, seed) == (KOREA_PEOPLE, KOREA_SEED):
        return _usual_people()
    return built_with(inputs_with({}), people, seed)


@cache
def _usual_people() -> Careers:
    """They are kept, since the fund and every valuation of whole lives needs them."""
    return built_with(inputs_with({}))


def built_with(inputs: Inputs, people: int = KOREA_PEOPLE, seed: int = KOREA_SEED) -> Careers:
    """As `korean_careers`, from these figures."""
    of_each_sex = (people - 2 * len(_ELDER_COHORTS)) // (2 * len(COHORTS))
    elders = _elders(people - 2 * len(COHORTS) * of_each_sex)
    basis = Basis.of(inputs, seed)
    others = _lives(basis, of_each_sex, first_id=len(elders) + 1)
    even_out_quintiles(others, basis.law)
    everyone = DetailedCareers.joined([elders, others])
    provenance = Provenance(KOREA_SOURCE, synthetic=True, seed=int(seed))
    return Careers(Partitions(everyone.batches(_PEOPLE_IN_A_PART)), provenance, all_of_korea=True)


def _lives(basis: Basis, people: int, first_id: int) -> DetailedCareers:
    """`people` of each cohort and sex."""
    family = families(basis, people)
    job_rank = family.attachment_rank
    ranks = Ranks(job_rank, *even_ranks(basis.random, job_rank, len(fields(Ranks)) - 1))
    record = top_ups(basis, membership(basis, ranks), ranks)
    offsets = claim_offsets(basis, record.service_months, record.last_age_paid, ranks)
    income = incomes(basis, record, ranks)

    born, sex, _ = np.meshgrid(COHORTS, [MEN, WOMEN], np.arange(people), indexing="ij")
    ids = first_id + np.arange(born.size).reshape(born.shape)
    serves = (sex == MEN) & (ranks.serving < basis.families.serving)
    months_of_service = np.rint(joined(basis.families.military_months, born)).astype(np.int64)
    return DetailedCareers.of(
        _weighted(ids.ravel(), born.ravel(), sex.ravel()),
        quintile=None,
        density=_by_person(record.membership.months) / 12,
        relative_income=_by_person(income),
        member_type=_by_person(record.membership.member_type),
        refund_age=record.refund_age.ravel(),
        repayment_age=record.repayment_age.ravel(),
        buyback_age=record.buyback_age.ravel(),
        bought_years=record.bought_months.ravel() / 12,
        claim_offset=offsets.ravel(),
        partner_ids=_partner_ids(ids, family),
        children=(family.ages_at_births != NEVER).sum(axis=-1).ravel(),
        ages_at_births=family.ages_at_births.reshape(born.size, -1),
        military_months=(serves * months_of_service).ravel(),
    )


def _elders(people: int) -> DetailedCareers:
    """Those who were too old ever to pay. They are given no families."""
    groups = np.sort(np.arange(people) % (2 * len(_ELDER_COHORTS)))
    who = _weighted(1 + np.arange(people), _ELDER_COHORTS[groups // 2], groups % 2)
    nothing = np.zeros((people, len(PAYING_AGES)))
    careers = GivenCareers.of(who, quintile=None, density=nothing, relative_income=nothing)
    none = np.zeros(people, np.int64)
    return replace(in_detail(careers), claim_offset=none, children=none, military_months=none)


def _weighted(ids: Integers, born: Integers, sex: Integers) -> People:
    """Those of one birth year and sex share its residents equally."""
    year = np.maximum(born + PAYING_AGES[0], FIRST_YEAR)
    cohort_size = all_residents()[year - FIRST_YEAR, sex, year - born]
    group = 2 * born + sex
    weight = cohort_size / np.bincount(group)[group]
    return People(pa.array(ids), born, sex == WOMEN, weight)


def _by_person(by_age: np.ndarray) -> Floats:
    """From cohort by sex by age by person, to person by age."""
    return by_age.swapaxes(2, 3).reshape(-1, len(PAYING_AGES))


def _partner_ids(ids: Integers, family: Families) -> pa.Array:
    """Ids run on evenly, so one past the last is that of someone in a repeated cohort."""
    people_in_a_cohort = ids[0].size
    of_the_other_sex = ids[:, ::-1]
    partners = of_the_other_sex + people_in_a_cohort * family.partner_born_later
    return pa.array(partners.ravel(), mask=~family.has_partner.ravel())
