"""What one year's leavers choose, and what each choice costs."""

from typing import Any, NamedTuple

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.inputs import AGE, INPUTS, SERVICE
from kpension.fund.civil_service.members import Turnover, pay_means
from kpension.fund.stocks import widowed
from kpension.law.civil.law import CivilLaw
from kpension.population.ages import AGES
from kpension.scenario.civil.settings import CivilService

START_AGES = np.arange(50, 66)
_CHOICES = INPUTS["choices"]
# Take-up is known only from this service, which was the least for a pension until 2015.
_LONG_SERVICE, _EARLIEST = 20, 5


class Awards(NamedTuple):
    """Pensions have three layers: people, won a year, and won times the 2009 law's survivor rate.

    Then come sex and age, and for those `waiting` the age at which they start comes before those.
    """

    starting: Floats
    waiting: Floats
    survivors: Floats
    lump_sums: float
    lump_sum_cases: float
    allowances: float


def commuting(choosers: Any, rate: Any) -> tuple[Any, Any]:
    """Those who take part as a lump sum, and those who keep the whole pension."""
    return choosers * rate, choosers * (1 - rate)


def awards(
    law: CivilLaw,
    settings: CivilService,
    year: int,
    flow: Turnover,
    pay: Floats,
    own_take_up: Floats | None,
) -> Awards:
    """`pay` is after the income cap."""
    hired, living = year - SERVICE, flow.exits - flow.deaths
    qualified, long = law.at("minimum_service", year) <= SERVICE, SERVICE >= _LONG_SERVICE
    assert settings.linked_share
    linked = settings.linked_share.at(year)
    short = (settings.short_service_take_up or settings.linked_share).at(year)
    usual = np.where(long, _CHOICES["pension"], short)
    if own_take_up is not None:
        given = ~np.isnan(own_take_up) & (long | (settings.short_service_take_up is None))
        usual = np.where(given, own_take_up, usual)
    chosen = np.where(
        qualified,
        np.minimum(usual * settings.take_up_ratio.at(year), 1),
        linked * np.reshape(_CHOICES["linked_eligible"], (2, 1, 1)),
    )
    choosers, means = living * chosen, pay_means(pay)
    commuted_sum, left = law.commutation(hired, SERVICE, pay)
    pension, smaller = (12 * law.pension(hired, SERVICE, *means, kept=kept) for kept in (1, left))
    rate = np.minimum(_CHOICES["commutation"] * settings.commutation_ratio.at(year), 1)
    partial, full = commuting(choosers, rate)
    won, survivor_rate = full * pension + partial * smaller, law.at("survivor_rate", hired)
    start = np.where(qualified, law.pension_age(hired, year), law.at("linked_pension_age"))
    years_early = start - AGE
    now = np.where(
        years_early <= 0, 1, _CHOICES["early"] * (qualified & (years_early <= _EARLIEST))
    )
    reduced = won * (1 - law.at("early_cut") * np.maximum(years_early, 0))
    starting = now * np.array([choosers, reduced, reduced * survivor_rate]).sum(axis=1)
    deferred = (1 - now) * np.array([choosers, won, won * survivor_rate]).sum(axis=1)
    waiting = np.moveaxis(deferred @ (start[:, None] == START_AGES), -1, 1)

    bereaved = flow.deaths * _CHOICES["survivor_pension"] * (long & qualified)
    survivors = np.array([bereaved, bereaved * pension * law.survivor_rate(year, survivor_rate)])
    cashing = flow.exits - choosers - bereaved
    return Awards(
        _all_ages(starting.sum(axis=-1)),
        _all_ages(waiting),
        widowed(_all_ages(survivors.sum(axis=(1, -1)))),
        float((cashing * law.lump_sum(hired, SERVICE, pay) + partial * commuted_sum).sum()),
        float(cashing.sum()),
        float((flow.exits * law.allowance(hired, SERVICE, pay)).sum()),
    )


def _all_ages(values: Floats) -> Floats:
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(0, len(AGES) - values.shape[-1])])
