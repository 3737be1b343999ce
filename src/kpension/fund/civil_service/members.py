"""One year of active members: who leaves, who is hired, and what they are paid."""

from typing import Any, NamedTuple

import numpy as np

from kpension.arrays import Floats
from kpension.fund.civil_service.inputs import SERVICE

FINAL_YEARS = 3


class Turnover(NamedTuple):
    """`exits` include `deaths`, `mean` is over the year, and `hires` are by occupation."""

    stock: Floats
    mean: Floats
    exits: Floats
    deaths: Floats
    hires: Floats


def hires(members: Any, members_before: Any, exits: Any) -> Any:
    return np.maximum(members - members_before + exits, 0)


def contributions(mean_stock: Any, pay: Any, rate: Any) -> float:
    """Members' own, in a year."""
    return float(12 * rate * np.sum(mean_stock * pay))


def turnover(
    before: Floats, totals: Floats, leaving: Floats, entering: Floats, dying: Floats
) -> Turnover:
    """`totals` are each occupation's members at the end of the year."""
    arrived = _a_year_on(before)
    # Anyone who was already at the last age or service leaves from there.
    arrived[..., -1, :] += before[..., -1, :]
    arrived[..., :-1, -1] += before[..., :-1, -1]
    exits = arrived * leaving
    hired = hires(totals, before.sum(axis=(1, 2, 3)), exits.sum(axis=(1, 2, 3)))
    stock = arrived - exits
    stock[..., 0] += hired[:, None, None] * entering
    mean = (arrived + stock) / 2
    return Turnover(
        stock, mean, exits, np.minimum(mean * dying[:, : mean.shape[2], None], exits), hired
    )


def pay_means(pay: Floats) -> tuple[Floats, Floats]:
    """Of the last three years and of the whole career, read back along today's table."""
    career = np.array(pay)
    for served in SERVICE[1:]:
        career[..., 1:, served] += career[..., :-1, served - 1]
    final = pay + _a_year_on(pay + _a_year_on(pay))
    return final / np.minimum(SERVICE + 1, FINAL_YEARS), career / (SERVICE + 1)


def _a_year_on(values: Floats) -> Floats:
    moved = np.zeros(values.shape)
    moved[..., 1:, 1:] = values[..., :-1, :-1]
    return moved
