"""Pensions in waiting and in payment, from each year's awards. Arrays are year by sex by age."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.civil_service.leavers import Awards
from kpension.fund.civil_service.opening_pensioners import OpeningPensioners
from kpension.fund.civil_service.pensioner_rates import paid_share, succession_rate
from kpension.fund.civil_service.pensions import NO_PENSIONS, Pensions, by_year, carried
from kpension.fund.stocks import Stock, aged, the_year_before, widowed
from kpension.law.civil.indexation import pension_rises
from kpension.law.civil.survivor import survivor_pension
from kpension.population.ages import AGES
from kpension.scenario.scenario import Scenario


@dataclass(frozen=True)
class Pensioners:
    """Stocks at the end of each year, with that year's won as paid; and the rest in people."""

    retired: Stock
    survivors: Stock
    waiting: Floats
    newly_retired: Floats
    deaths_of_retired: Floats


@dataclass(frozen=True)
class _Deferred:
    """The people who are still `waiting`, and the pensions that are `starting` in each year."""

    waiting: Floats
    starting: Pensions


def pensioners(
    scenario: Scenario,
    years: Integers,
    awards: Sequence[Awards],
    *,
    opening: OpeningPensioners,
    dying: Floats,
    pay_growth: Floats,
) -> Pensioners:
    """Pensions age, rise with prices and pass to spouses. A new one is paid for a whole year.

        retired(t)   = retired(t - 1) who live + immediate awards + deferred ones that start
        survivors(t) = survivors(t - 1) who live + those of members + those of the retired

    `dying` is a probability, and `pay_growth` one fraction a year.
    """
    settings = scenario.civil_service
    survival = 1 - dying
    rises = pension_rises(settings.law, years, inflation=scenario.economy.inflation)

    deferred = _deferred(awards, survival=survival, pay_growth=pay_growth)
    starting = by_year([award.immediate for award in awards]) + deferred.starting
    retired = carried(opening.retired, starting, survival=survival, rises=rises)
    retired_before = the_year_before(opening.retired.people, retired.people)

    # As in KDI (2016), deaths fall on the pensions that go on from last year, after their rise.
    continuing_won = retired.won - starting.won
    promised_won = retired.promised_won - starting.promised_won
    passing_won = survivor_pension(
        settings.law, years[:, None, None], pension=continuing_won, promised=promised_won
    )
    succession_ratio = settings.succession_ratio.at(years)[:, None, None]
    succession = np.minimum(succession_rate() * succession_ratio, 1)
    of_the_retired = Stock(
        people=left_behind(retired_before, dying=dying, succession=succession),
        won=left_behind(passing_won, dying=dying, succession=succession),
    )
    of_members = Stock(
        people=np.array([award.survivors.people for award in awards]),
        won=np.array([award.survivors.won for award in awards]),
    )
    new_survivors = of_members + of_the_retired

    return Pensioners(
        retired=Stock(people=retired.people, won=retired.won * paid_share()),
        survivors=Stock(
            people=aged(opening.survivors.people, new_survivors.people, survival),
            won=aged(opening.survivors.won, new_survivors.won, survival, rises),
        ),
        waiting=deferred.waiting,
        newly_retired=starting.people,
        deaths_of_retired=retired_before * dying,
    )


def left_behind(stock: Floats, *, dying: Floats, succession: Floats) -> Floats:
    """New survivors, or their won, at their own sex and age: stock * dying * succession."""
    return widowed(stock * dying * succession)


def _deferred(awards: Sequence[Awards], *, survival: Floats, pay_growth: Floats) -> _Deferred:
    """A deferred pension follows pay until its starting age. A death before then leaves nothing."""
    starting = by_year([NO_PENSIONS] * len(awards))
    waiting = np.zeros(survival.shape)
    for starting_age in sorted({age for award in awards for age in award.deferred}):
        new = by_year([award.deferred.get(starting_age, NO_PENSIONS) for award in awards])
        stock = carried(NO_PENSIONS, new, survival=survival, rises=pay_growth)
        starting += stock.share(np.equal(AGES, starting_age))
        waiting += stock.people * (starting_age > AGES)
    return _Deferred(waiting=waiting, starting=starting)
