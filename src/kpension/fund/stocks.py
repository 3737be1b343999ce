"""Stocks that grow a year older each year. Arrays have the year first and the age last."""

from dataclasses import dataclass

import numpy as np

from kpension.arrays import Floats
from kpension.population.ages import MEN, WOMEN, older
from kpension.population.assumptions import ASSUMED


@dataclass(frozen=True)
class Stock:
    """Pensions in payment, or new awards: how many, and their nominal won a year."""

    people: Floats
    won: Floats

    def __add__(self, other: "Stock") -> "Stock":
        return Stock(people=self.people + other.people, won=self.won + other.won)


def aged(opening: Floats, awards: Floats, survival: Floats, rises: Floats | None = None) -> Floats:
    """The stock in each year of `awards`. `opening` is that of the year before the first.

        stock(t, age) = stock(t - 1, age - 1) * survival(t, age) * (1 + rises(t)) + awards(t, age)

    A stock of won has `rises`, one fraction a year. A stock of people has none.
    """
    carried_share = survival
    if rises is not None:
        other_axes = tuple(range(1, survival.ndim))
        carried_share = survival * np.expand_dims(1 + rises, other_axes)

    stocks = np.array(awards, float)
    last_stock = opening
    for stock, carried in zip(stocks, carried_share, strict=True):
        stock[..., 1:] += last_stock[..., :-1] * carried[..., 1:]
        last_stock = stock
    return stocks


def starting_from(
    first: Floats, awards: Floats, survival: Floats, rises: Floats | None = None
) -> Floats:
    """As `aged`, where the first year's stock is known and already has that year's awards."""
    later_rises = None if rises is None else rises[1:]
    later = aged(first, awards[1:], survival[1:], later_rises)
    return np.concatenate([first[None], later])


def the_year_before(opening: Floats, stocks: Floats) -> Floats:
    """Last year's stock at this year's ages: stocks(t - 1, age - 1), starting from `opening`."""
    return older(np.concatenate([opening[None], stocks[:-1]]))


def widowed(deaths: Floats) -> Floats:
    """The same numbers at the sex and age of the spouses, where sex is the last axis but one."""
    spouses = np.zeros(deaths.shape)
    spouses[..., MEN, :] = older(deaths[..., WOMEN, :], ASSUMED.husband_older_by)
    spouses[..., WOMEN, :] = older(deaths[..., MEN, :], -ASSUMED.husband_older_by)
    return spouses
