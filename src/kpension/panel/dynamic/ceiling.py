"""Incomes at the ceiling, which say only that the true income was at least that."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from kpension.arrays import Booleans, Floats
from kpension.law.national.a_value import ACTUAL_A_VALUES
from kpension.law.national.act import national_law
from kpension.law.national.contributions import limit_following_a_value
from kpension.law.schedule import Schedule
from kpension.panel.dynamic.chance import Chance, Purpose
from kpension.panel.dynamic.income import Income, Spread, log_income
from kpension.panel.dynamic.lives import AGES, YEARS, Lives
from kpension.panel.dynamic.residuals import Bridge, Known
from kpension.panel.register import register_a_values

# A yearly mean may have been rounded to the won.
_ROUNDING = 1.0
_ROUNDS = 8


def at_the_ceiling(lives: Lives) -> Booleans:
    """The years with an income from that year's mean ceiling, which the engine applies, upwards.

    The ceiling rises within a year, so the months paid may all have had the higher one.
    """
    return np.asarray(lives.income >= _lowest_capped().take(lives.cohort, axis=1)) & ~over_it(lives)


def over_it(lives: Lives) -> Booleans:
    """The years with an income that no ceiling of that year allows."""
    return np.asarray(lives.income > _highest_capped().take(lives.cohort, axis=1))


def uncapped(lives: Lives, income: Income, chance: Chance) -> Lives:
    """With a higher income drawn for each year at the ceiling, given the person's other years."""
    is_capped = at_the_ceiling(lives)
    people = np.flatnonzero(is_capped.any(axis=0))
    capped_lives = lives.take(people)
    values = log_income(capped_lives) - income.expected(capped_lives)
    drawn = _drawn_above(
        values, capped_lives.paid, is_capped.take(people, axis=1), income.spread, chance.of(people)
    )
    incomes = lives.income.copy()
    incomes[:, people] *= np.exp(drawn - values)
    return replace(lives, income=incomes)


def _drawn_above(
    values: Floats, paid: Booleans, is_capped: Booleans, spread: Spread, chance: Chance
) -> Floats:
    """First the person's effect, and then the residuals in order of age, each above its limit."""
    guessed = Known.of(_guessed(values, paid, is_capped, spread), paid).effect(spread)
    effect = guessed.mean + guessed.sd * chance.normal(Purpose.EFFECT_AT_CEILING, 1)[0]
    is_exact = paid & ~is_capped
    bridge = Bridge(Known.of(values, is_exact), spread, effect)
    luck = chance.uniform(Purpose.SHOCK_AT_CEILING, AGES)
    shocks = chance.normal(Purpose.SHOCK_AT_CEILING, AGES)

    drawn = values.copy()
    last_value = effect
    for age in range(AGES):
        year = bridge.at(age, last_value)
        capped = np.flatnonzero(is_capped[age])
        limit = (values[age, capped] - year.mean[capped]) / year.sd[capped]
        shocks[age, capped] = -ndtri_exp(log_ndtr(-limit) + np.log(luck[age, capped]))
        last_value = np.where(is_exact[age], values[age], year.mean + year.sd * shocks[age])
        drawn[age, capped] = last_value[capped]
    return drawn


def _guessed(values: Floats, paid: Booleans, is_capped: Booleans, spread: Spread) -> Floats:
    """With each capped year at its mean above the limit, about a level that follows from these."""
    capped = np.flatnonzero(is_capped)
    person = capped % values.shape[1]
    limit = values.take(capped)
    years = paid.sum(axis=0) + spread.residual_variance / spread.effect_variance
    exact_total = (values * (paid & ~is_capped)).sum(axis=0)
    sd = spread.residual_variance**0.5

    guess = limit
    for _ in range(_ROUNDS):
        level = ((exact_total + np.bincount(person, guess, len(years))) / years)[person]
        gap = (limit - level) / sd
        guess = level + sd * np.exp(-(gap**2) / 2 - log_ndtr(-gap)) / np.sqrt(2 * np.pi)
    guessed = values.copy()
    guessed.put(capped, guess)
    return guessed


@cache
def _lowest_capped() -> Floats:
    """Age by cohort, as a multiple of the A value."""
    return (_ceilings().yearly_mean(YEARS) - _ROUNDING) / register_a_values(YEARS)


@cache
def _highest_capped() -> Floats:
    return (_ceilings().at(100 * YEARS + 12) + _ROUNDING) / register_a_values(YEARS)


def _ceilings() -> Schedule:
    def a_values(years: object) -> Floats:
        return register_a_values(np.asarray(years))

    notices = national_law().schedules["income_ceiling"]
    return limit_following_a_value(notices, a_values, ACTUAL_A_VALUES.last_year + 1)
