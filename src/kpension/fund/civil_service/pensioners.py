"""Pensions in waiting and in payment, from each year's awards. Arrays end with sex and age."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kpension.arrays import Floats, Integers
from kpension.fund.civil_service.inputs import paid_share, succession
from kpension.fund.civil_service.leavers import START_AGES, Awards
from kpension.fund.stocks import aged, the_year_before, widowed
from kpension.law.civil.law import CivilLaw
from kpension.population.ages import AGES


def left_behind(stock: Any, dying: Any, succession_rate: Any) -> Any:
    """Survivors, or their part of a pension, at their own sex and age."""
    return widowed(stock * dying * succession_rate)


def pension_columns(
    law: CivilLaw,
    years: Integers,
    yearly: Sequence[Awards],
    opening: Floats,
    dying: Floats,
    rises: Floats,
    pay_growth: Floats,
    succession_ratio: Floats,
) -> dict[str, Floats]:
    starting, waiting, bereaved = (
        np.array(values) for values in list(zip(*yearly, strict=True))[:3]
    )
    alive, due = 1 - dying, (START_AGES[:, None] == AGES)[:, None]
    # Once at its starting age, a waiting pension is carried no further. Until then it follows pay.
    staying = alive[:, None] * (START_AGES[:, None] >= AGES)[:, None]
    deferred = [
        aged(0 * waiting[0, at], waiting[:, at], staying, pay_growth if at else None)
        for at in range(3)
    ]
    starting = starting + np.stack([(layer * due).sum(axis=1) for layer in deferred], axis=1)

    first = *opening[0], opening[0, 1] * law.rules["survivor_rate"].steps[0][1]
    retired, won, weighted = (
        aged(first[at], starting[:, at], alive, rises if at else None) for at in range(3)
    )
    rate = np.minimum(succession() * succession_ratio[:, None, None], 1)
    continuing, by_hire = won - starting[:, 1], weighted - starting[:, 2]
    share = by_hire / np.maximum(continuing, 1e-9)
    passed_on = np.array(
        [
            won_now * law.survivor_rate(year, its)
            for year, won_now, its in zip(years, continuing, share, strict=True)
        ]
    )
    before = the_year_before(first[0], retired)
    new = (
        bereaved[:, 0] + left_behind(before, dying, rate),
        bereaved[:, 1] + left_behind(passed_on, dying, rate),
    )
    survivors, survivor_won = (
        aged(opening[1, at], new[at], alive, rises if at else None) for at in range(2)
    )
    totals = {
        "retirement_pensioners": retired,
        "survivor_pensioners": survivors,
        "waiting": (deferred[0] * ~due).sum(axis=1),
        "new_pensioners": starting[:, 0],
        "pensioner_deaths": before * dying,
        "retirement_pensions_krw": won * paid_share(),
        "survivor_pensions_krw": survivor_won,
    }
    return {name: values.sum(axis=(1, 2)) for name, values in totals.items()}
