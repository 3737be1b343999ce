"""Each cohort's distribution of years of service. Arrays start with the cohort and the sex.

People differ in how attached they are to paid work. Each year a person of each of nine types pays
or does not, with a chance that follows the year's share of payers. A pension is linear in the
accrual rates, so it is enough to know who paid at each age, of those who end with each service.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.national.inputs import COMMON, CONTRIBUTION_AGES, Inputs, by_sex
from kpension.fund.national.members import shares
from kpension.law.national import FIRST_YEAR
from kpension.law.national.old_age import years_needed_by_cohort
from kpension.scenario.bases import load_base

_TYPES = 9
SERVICE = np.arange(len(CONTRIBUTION_AGES) + 1)


class Service(NamedTuple):
    """`distribution` is by years of service at 60, and the rest are by age.

    `paying` is the chance of paying. `eligible` is that of paying and ending with a pension.
    `eligible_income` and `short_income` weight it, and its opposite, by B over A.
    """

    cohorts: Integers
    distribution: Floats
    paying: Floats
    eligible: Floats
    eligible_income: Floats
    short_income: Floats


@lru_cache(maxsize=8)
def service(inputs: Inputs, last_year: int) -> Service:
    law = load_base(inputs.name).law
    cohorts = np.arange(FIRST_YEAR - CONTRIBUTION_AGES[-1], last_year - CONTRIBUTION_AGES[0] + 1)
    rows = cohorts[:, None] + CONTRIBUTION_AGES - FIRST_YEAR
    by_year = shares(inputs, last_year).earning_a_year
    paying = by_year[np.clip(rows, 0, len(by_year) - 1), :, SERVICE[:-1]] * (rows >= 0)[..., None]
    paying = np.minimum(paying.transpose(0, 2, 1), 0.999)

    # Only those who reach an early pension's age in time need the whole distribution.
    due = cohorts <= last_year - law.at("pension_age", cohorts[0]) + law.at(
        "claim_window", last_year
    )
    score = income_score(cohorts[due, None] + law.at("pension_age", cohorts[due, None]), SERVICE)
    enough = np.broadcast_to(
        years_needed_by_cohort(law, cohorts[due, None, None]) <= SERVICE, score.shape
    )
    outcomes = np.array([enough, enough * score, ~enough * score])
    distribution, weighted = _traced(_by_type(paying[due], inputs.persistence), outcomes)
    padding = [(0, int((~due).sum())), (0, 0), (0, 0)]
    return Service(
        cohorts, np.pad(distribution, padding), paying, *(np.pad(w, padding) for w in weighted)
    )


def income_score(award_year: Floats, years: np.ndarray) -> Floats:
    """B over A: award by sex by `years` of service."""
    (first, early), (last, late) = (
        (int(y), by_sex(s, years)) for y, s in COMMON["income_score"].items()
    )
    along = np.clip((award_year - first) / (last - first), 0, 1)[..., None]
    return np.asarray(early + along * (late - early))


def _by_type(paying: Floats, persistence: float) -> Floats:
    """Age by cohort by sex by type."""
    from scipy.special import ndtr, ndtri

    types = ndtri((np.arange(_TYPES) + 0.5) / _TYPES)
    lean = np.sqrt(persistence) * types / types.std()
    return np.asarray(
        ndtr((ndtri(np.moveaxis(paying, -1, 0))[..., None] + lean) / np.sqrt(1 - persistence))
    )


def _traced(chances: Floats, outcomes: Floats) -> tuple[Floats, Floats]:
    """The final distribution, and for each age the mean of each outcome times having paid then.

    A pass forward gives the chance of each service so far, and one backward the outcome to expect.
    """
    reached = [np.ones((1, *chances.shape[1:]))]
    for chance in chances:
        paid, now = reached[-1] * chance, np.zeros((len(reached) + 1, *chance.shape))
        now[:-1] = reached[-1] - paid
        now[1:] += paid
        reached.append(now)
    expected = np.repeat(np.moveaxis(outcomes, -1, 0)[..., None], _TYPES, axis=-1)
    weighted = []
    for chance, so_far in zip(chances[::-1], reached[-2::-1], strict=True):
        weighted.append(
            (np.einsum("dcst,docst->ocst", so_far, expected[1:]) * chance).mean(axis=-1)
        )
        expected = expected[:-1] + chance * (expected[1:] - expected[:-1])
    return np.moveaxis(reached[-1].mean(axis=-1), 0, -1), np.stack(weighted[::-1], axis=-1)
