"""Stocks that grow a year older each year. Arrays have the year first and the age last."""

import numpy as np

from kpension.arrays import Floats


def older(values: Floats, years: int = 1) -> Floats:
    """The same people, this many years of age on. Those who pass either end are gone."""
    moved = np.zeros(values.shape)
    if years >= 0:
        moved[..., years:] = values[..., : values.shape[-1] - years]
    else:
        moved[..., :years] = values[..., -years:]
    return moved


def aged(opening: Floats, awards: Floats, survival: Floats, rises: Floats | None = None) -> Floats:
    """Each year's stock: last year's who survive, with any `rises`, and the new `awards`."""
    carried = (
        survival
        if rises is None
        else survival * (1 + rises).reshape(-1, *[1] * (survival.ndim - 1))
    )
    stocks, last = np.array(awards, float), opening
    for stock, kept in zip(stocks, carried, strict=True):
        stock[..., 1:] += last[..., :-1] * kept[..., 1:]
        last = stock
    return stocks


def the_year_before(opening: Floats, stocks: Floats) -> Floats:
    """Last year's stock at this year's ages."""
    return older(np.concatenate([opening[None], stocks[:-1]]))


def widowed(deaths: Floats) -> Floats:
    """Their spouses, where sex is the last axis but one. A husband is three years older."""
    return np.stack([older(deaths[..., 1, :], 3), older(deaths[..., 0, :], -3)], axis=-2)
