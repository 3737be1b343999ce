"""The built-in people, put together step by step."""

import math
from dataclasses import fields
from functools import cache, partial
from typing import Annotated

import numpy as np
import pyarrow as pa

from kpension.arrays import Integers
from kpension.files.arguments import Seed, Within, checked
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import Careers
from kpension.panel.details import NEVER, DetailedCareers
from kpension.panel.people import PAYING_AGES, People
from kpension.panel.provenance import KOREA_SOURCE, Provenance
from kpension.panel.streaming.partitions import Partitions
from kpension.population.ages import MEN, WOMEN
from kpension.population.figures import joined
from kpension.population.korea import KOREA_PEOPLE, KOREA_SEED
from kpension.population.korea.axes import COHORTS, all_residents, for_each_block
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
    everyone = _lives(basis, elders, of_each_sex)
    even_out_quintiles(everyone, basis.law)
    provenance = Provenance(KOREA_SOURCE, synthetic=True, seed=int(seed))
    return Careers(Partitions(everyone.batches(_PEOPLE_IN_A_PART)), provenance, all_of_korea=True)


def _lives(basis: Basis, elders: People, people: int) -> DetailedCareers:
    """The elders, and then `people` of each cohort and sex."""
    family = families(basis, people)
    job_rank = family.attachment_rank
    ranks = Ranks(job_rank, *even_ranks(basis.random, job_rank, len(fields(Ranks)) - 1))
    record = top_ups(basis, membership(basis, ranks), ranks)
    offsets = claim_offsets(basis, record.service_months, record.last_age_paid, ranks)
    income = incomes(basis, record, ranks)

    born, sex, _ = np.meshgrid(COHORTS, [MEN, WOMEN], np.arange(people), indexing="ij")
    ids = len(elders) + 1 + np.arange(born.size).reshape(born.shape)
    serves = (sex == MEN) & (ranks.serving < basis.families.serving)
    months_of_service = np.rint(joined(basis.families.military_months, born)).astype(np.int64)
    rows = partial(_rows_of_everyone, elders=len(elders))
    no_partners = pa.nulls(len(elders), pa.int64())
    return DetailedCareers.of(
        People.joined([elders, _weighted(ids.ravel(), born.ravel(), sex.ravel())]),
        quintile=None,
        density=rows(record.membership.months.swapaxes(2, 3)) / 12,
        relative_income=rows(income.swapaxes(2, 3)),
        member_type=rows(record.membership.member_type.swapaxes(2, 3)),
        refund_age=rows(record.refund_age),
        repayment_age=rows(record.repayment_age),
        buyback_age=rows(record.buyback_age),
        bought_years=rows(record.bought_months) / 12,
        claim_offset=rows(offsets),
        partner_ids=pa.concat_arrays([no_partners, _partner_ids(ids, family)]),
        children=rows((family.ages_at_births != NEVER).sum(axis=-1)),
        ages_at_births=rows(family.ages_at_births),
        military_months=rows(serves * months_of_service),
    )


def _elders(people: int) -> People:
    """Those who were too old ever to pay. They are given no families."""
    groups = np.sort(np.arange(people) % (2 * len(_ELDER_COHORTS)))
    return _weighted(1 + np.arange(people), _ELDER_COHORTS[groups // 2], groups % 2)


def _weighted(ids: Integers, born: Integers, sex: Integers) -> People:
    """Those of one birth year and sex share its residents equally."""
    year = np.maximum(born + PAYING_AGES[0], FIRST_YEAR)
    cohort_size = all_residents()[year - FIRST_YEAR, sex, year - born]
    group = 2 * born + sex
    weight = cohort_size / np.bincount(group)[group]
    return People(pa.array(ids), born, sex == WOMEN, weight)


def _rows_of_everyone(values: np.ndarray, elders: int) -> np.ndarray:
    """From cohort by sex by person, to a row for each person.

    The elders come first, with zeros. Those also stand for `NEVER` and `MemberType.NONE`.
    """
    rows = np.zeros((elders + math.prod(values.shape[:3]), *values.shape[3:]), values.dtype)
    of_the_others = rows[elders:].reshape(values.shape)
    for_each_block(lambda block: np.copyto(of_the_others[block], values[block]))
    return rows


def _partner_ids(ids: Integers, family: Families) -> pa.Array:
    """Ids run on evenly, so one past the last is that of someone in a repeated cohort."""
    people_in_a_cohort = ids[0].size
    of_the_other_sex = ids[:, ::-1]
    partners = of_the_other_sex + people_in_a_cohort * family.partner_born_later
    return pa.array(partners.ravel(), mask=~family.has_partner.ravel())
