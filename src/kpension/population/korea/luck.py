"""Each person's own luck in income, dealt so that the income quintiles owe little to the seed.

Arrays are cohort by sex by person.
"""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Booleans, Floats, Integers
from kpension.law.national.old_age import years_needed_by_cohort
from kpension.panel.ranking import QUINTILES
from kpension.population.korea.axes import COHORTS
from kpension.population.korea.basis import Basis
from kpension.population.korea.draws import even_deals, normal, rank_of

# It only says who is alike.
_MONTHS_IN_A_BAND = 60
_DEALS = 16


@dataclass(frozen=True)
class Prospects:
    """log lifetime income is close to without_luck + worth_of_luck * luck"""

    ever_pays: Booleans
    without_luck: Floats
    worth_of_luck: Floats


def dealt_luck(basis: Basis, service_months: Integers, prospects: Prospects) -> Floats:
    """Standard normal scores, spread evenly among people of like service and prospects.

    They are dealt several times. Each cohort keeps its most typical deal: that whose quintiles
    have the service nearest to the mean of all the deals.
    """
    order = _alike_in_turn(service_months, prospects)
    needed_months = 12 * years_needed_by_cohort(basis.law, COHORTS)[:, None, None]
    pensionable_months = service_months * (service_months >= needed_months)

    deals, service = [], []
    for ranks in even_deals(basis.random, order, _DEALS):
        luck = normal(ranks)
        log_income = prospects.without_luck + prospects.worth_of_luck * luck
        deals.append(luck)
        service.append(_by_quintile(pensionable_months, log_income, prospects.ever_pays))

    typical = np.mean(service, axis=0)
    distance = np.square((service - typical) / np.maximum(typical, 1)).sum(axis=-1)
    return np.asarray(np.array(deals)[distance.argmin(axis=0), np.arange(len(COHORTS))])


def _alike_in_turn(service_months: Integers, prospects: Prospects) -> Floats:
    """Up one band of service and down the next, so that neighbours are alike in both."""
    band = service_months // _MONTHS_IN_A_BAND
    rank = rank_of(prospects.without_luck)
    return np.asarray(band + np.where(band % 2, rank, 1 - rank))


def _by_quintile(months: Integers, income: Floats, ever_pays: Booleans) -> Integers:
    """Their sum over each fifth of those who ever pay: cohort by quintile."""
    by_cohort = len(COHORTS), -1
    poorest_first = np.where(ever_pays, income, np.inf).reshape(by_cohort).argsort(axis=1)
    months_in_turn = np.take_along_axis(months.reshape(by_cohort), poorest_first, axis=1)
    before_each = np.pad(np.cumsum(months_in_turn, axis=1), ((0, 0), (1, 0)))
    payers = ever_pays.sum(axis=(1, 2))
    cuts = np.ceil(np.outer(payers, np.arange(QUINTILES + 1)) / QUINTILES).astype(np.int64)
    return np.diff(np.take_along_axis(before_each, cuts, axis=1), axis=1)
